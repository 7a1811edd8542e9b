package io.tridex.internal.host;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Has a caller that is nearly out of stack overflow before the store has done anything. Any call
 * can throw {@code StackOverflowError}, also the one in a {@code finally} that lets go of a lock,
 * and also inside the JDK and Caffeine, so no care in the store's own code could make up for it.
 *
 * <p>The probe is a method with thousands of unused local variables. The JVM checks for room for
 * them on entry, even in compiled code, which might have to fall back to the interpreter. There it
 * is one store to each page, where recursing as deep would take microseconds. Java source would
 * have to name each variable, so the class is assembled here.
 */
public final class StackRoom {
  /** Far more than the deepest path through the store, with room for loading a class on it. */
  private static final int BYTES = 32 << 10;

  private static final IntUnaryOperator PROBE = defineProbe();

  /** Not final, so that the compiler has to keep the probe's check for a division by zero. */
  @SuppressWarnings("FieldCanBeFinal")
  private static int divisor = 1;

  private StackRoom() {}

  /**
   * Call it on the way into the store. Never call it between the steps of a change or in a
   * clean-up: from deeper down it can fail where the first call did not.
   */
  public static void ensure() {
    var unused = PROBE.applyAsInt(divisor);
  }

  private static IntUnaryOperator defineProbe() {
    try {
      Class<?> probe = MethodHandles.lookup().defineHiddenClass(probeClass(), true).lookupClass();
      return (IntUnaryOperator) probe.getConstructor().newInstance();
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      Warnings.log("This JVM cannot define classes, so a stack overflow may stop a store", e);
      return IntUnaryOperator.identity();
    }
  }

  /** Returns {@code class StackProbe implements IntUnaryOperator}, which computes {@code 1 / x}. */
  private static byte[] probeClass() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(0xCAFEBABE);
    shorts(out, 0, 61, 14); // Java 17, and constants 1 to 13.
    for (String text :
        List.of(
            StackRoom.class.getPackageName().replace('.', '/').concat("/StackProbe"),
            "java/lang/Object",
            "java/util/function/IntUnaryOperator",
            "<init>",
            "()V",
            "applyAsInt",
            "(I)I",
            "Code")) {
      out.writeByte(1);
      out.writeUTF(text);
    }
    for (int name = 1; name <= 3; name++) {
      out.writeByte(7); // 9 to 11: the three classes.
      out.writeShort(name);
    }
    out.writeByte(12); // 12: the name and type of a constructor.
    shorts(out, 4, 5);
    out.writeByte(10); // 13: that of Object.
    shorts(out, 10, 12);
    shorts(out, 0x31, 9, 10, 1, 11, 0, 2); // Public and final, one interface, two methods.
    method(out, 4, 1, 0x2A, 0xB7, 0, 13, 0xB1); // aload_0, invokespecial 13, return
    method(out, 6, BYTES / Long.BYTES, 0x04, 0x1B, 0x6C, 0xAC); // iconst_1, iload_1, idiv, ireturn
    out.writeShort(0);
    return bytes.toByteArray();
  }

  /** Writes a public method whose type is the constant after its name. */
  private static void method(DataOutputStream out, int name, int locals, int... code)
      throws IOException {
    shorts(out, 1, name, name + 1, 1, 8);
    out.writeInt(12 + code.length);
    shorts(out, 2, locals);
    out.writeInt(code.length);
    for (int next : code) {
      out.writeByte(next);
    }
    shorts(out, 0, 0);
  }

  private static void shorts(DataOutputStream out, int... values) throws IOException {
    for (int value : values) {
      out.writeShort(value);
    }
  }
}
