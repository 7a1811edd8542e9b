package io.tridex.host;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Loads a second copy of the store and its tests. In the store's code it puts a call of {@link
 * Chaos#point} at each allocation, and at each call into another library that is not known to
 * allocate nothing.
 */
final class ChaosLoader extends ClassLoader {
  /** All that the store assumes of the JDK when the heap is full. */
  private static final Pattern NEEDS_NO_HEAP =
      Pattern.compile(
          String.join(
              "|",
              ".*\\.(<init>|equals|size|isEmpty|getCause|addSuppressed|notifyAll|ordinal|close)\\(.*",
              "java/lang/(Math|invoke/VarHandle|Runnable)\\..*",
              "java/util/(function|concurrent/atomic)/.*",
              "java/lang/(Long|Integer|Boolean|Comparable)\\.(?!valueOf|toString).*",
              "java/lang/Boolean\\.valueOf.*",
              "java/lang/System\\.(nanoTime|arraycopy).*",
              "java/lang/Thread\\.(currentThread|interrupt|isAlive|getId|onSpinWait).*",
              "java/util/Objects\\.requireNonNull.*",
              "java/util/Arrays\\.equals.*",
              "java/util/List\\.of\\(\\).*",
              "java/util/\\w*(List|Map|Queue|Deque)\\.(get|remove|clear|pop|peek|poll|lastKey|trim).*",
              ".*(Lock|Owned)\\.(unlock\\(|tryLock\\(\\)|isHeldBy|getHoldCount|hasQueued).*",
              ".*LockSupport\\.unpark.*",
              "java/nio/ByteBuffer\\.(get|put).*",
              "java/io/(File\\.exists|RandomAccessFile\\.(seek|read|write|length|setLength)).*",
              ".*FileChannel\\.force.*"));

  ChaosLoader() {
    super(ChaosLoader.class.getClassLoader());
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    URL source = getParent().getResource(name.replace('.', '/') + ".class");
    if (source == null || !name.startsWith("io.tridex.")) {
      return super.loadClass(name, resolve);
    }
    try (InputStream in = source.openStream()) {
      byte[] bytes = in.readAllBytes();
      bytes = source.getPath().contains("/test-classes/") ? bytes : withPoints(bytes);
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  private static byte[] withPoints(byte[] original) {
    ClassWriter writer = new ClassWriter(0);
    ClassVisitor methods =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String type, String signature, String[] thrown) {
            return new Points(super.visitMethod(access, name, type, signature, thrown));
          }
        };
    new ClassReader(original).accept(methods, 0);
    return writer.toByteArray();
  }

  private static final class Points extends MethodVisitor {
    Points(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    private void pointIf(boolean allocates) {
      if (allocates) {
        super.visitMethodInsn(Opcodes.INVOKESTATIC, "io/tridex/host/Chaos", "point", "()V", false);
      }
    }

    /** After the instruction, since stack maps know a new object by the place of its NEW. */
    @Override
    public void visitTypeInsn(int opcode, String type) {
      super.visitTypeInsn(opcode, type);
      pointIf(opcode == Opcodes.NEW || opcode == Opcodes.ANEWARRAY);
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
      pointIf(opcode == Opcodes.NEWARRAY);
      super.visitIntInsn(opcode, operand);
    }

    /** Even a lambda that captures nothing allocates when it is first linked. */
    @Override
    public void visitInvokeDynamicInsn(String name, String type, Handle link, Object... arguments) {
      pointIf(true);
      super.visitInvokeDynamicInsn(name, type, link, arguments);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String type, boolean isInterface) {
      boolean foreign = !owner.startsWith("io/tridex/") || owner.endsWith("$Owned");
      pointIf(foreign && !NEEDS_NO_HEAP.matcher(owner + "." + name + type).matches());
      super.visitMethodInsn(opcode, owner, name, type, isInterface);
    }
  }
}
