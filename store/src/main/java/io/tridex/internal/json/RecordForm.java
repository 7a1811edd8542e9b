package io.tridex.internal.json;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;

/**
 * A plain record: all its components, in their order. It starts with reflection, which is ready at
 * once but boxes, and moves to {@link RecordHandles} when it has been used enough to pay for them.
 */
final class RecordForm extends Form {
  /** The first handles of a JVM take tens of milliseconds, which a short program is spared. */
  static final int USES_BEFORE_HANDLES = 10_000;

  private final Class<?> type;
  private final Constructor<?> constructor;

  /** Filled in before the form is used, but after it is made, since a record may contain itself. */
  private final Component[] components;

  // Races only change when the handles are made, or make equal ones.
  private int reads;
  private int writes;
  private volatile @Nullable MethodHandle reader;
  private volatile MethodHandle @Nullable [] getters;

  RecordForm(Constructor<?> constructor, Component[] components) {
    this.type = constructor.getDeclaringClass();
    this.constructor = constructor;
    this.components = components;
  }

  @Override
  int end(byte[] json, int from, int limit, int depth) {
    int at = depth == DEEPEST ? SURPRISE : from;
    for (Component component : components) {
      at = component.end(at, limit, json, depth + 1);
    }
    return at != SURPRISE && at < limit && json[at] == '}' ? at + 1 : SURPRISE;
  }

  /** Returns whether the last component, which ends at {@code at}, is followed by just a brace. */
  static boolean closes(int at, int limit, byte[] json) {
    return at != SURPRISE && at == limit - 1 && json[at] == '}';
  }

  @Override
  Object value(byte[] json, int from, int to) {
    return requireNonNull(read(json, from, to));
  }

  @Override
  @Nullable Object read(byte[] json, int from, int to) {
    MethodHandle handle = reader;
    if (handle == null && ++reads >= USES_BEFORE_HANDLES) {
      reads = 0;
      reader = RecordHandles.reader(constructor, components);
    }
    try {
      return handle == null ? reflect(json, from, to) : (Object) handle.invokeExact(from, to, json);
    } catch (Error | ConstructorFailure e) {
      throw e;
    } catch (Throwable e) {
      throw new ConstructorFailure(type, e);
    }
  }

  private @Nullable Object reflect(byte[] json, int from, int to) throws Throwable {
    if (end(json, from, to, 0) != to) {
      return null;
    }
    @Nullable Object[] arguments = new Object[components.length];
    int at = from;
    for (int i = 0; i < arguments.length; i++) {
      int end = components[i].end(at, to, json, 1);
      arguments[i] = components[i].value(json, at, end);
      at = end;
    }
    try {
      return constructor.newInstance(arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  @Override
  boolean write(Object value, JsonOutput out, int depth) {
    if (value.getClass() != type || depth == DEEPEST) {
      return false;
    }
    MethodHandle[] handles = getters;
    if (handles == null && ++writes >= USES_BEFORE_HANDLES) {
      writes = 0;
      getters = RecordHandles.getters(components);
    }
    try {
      for (int i = 0; i < components.length; i++) {
        Component component = components[i];
        out.raw(component.lead());
        if (handles != null && component.isWhole()) {
          out.whole((long) handles[i].invokeExact(value));
          continue;
        }
        Object part =
            handles == null ? reflect(component, value) : (Object) handles[i].invokeExact(value);
        if (!component.form().writeOrNull(part, out, depth + 1)) {
          return false;
        }
      }
    } catch (StackOverflowError e) {
      // Jackson has its own words for an accessor that never ends.
      return false;
    } catch (Error e) {
      throw e;
    } catch (Throwable e) {
      // Jackson asks the accessor again, and names it.
      return false;
    }
    out.ascii('}');
    return true;
  }

  private static @Nullable Object reflect(Component component, Object owner) throws Throwable {
    try {
      return component.accessor().invoke(owner);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  /** Compares fields, as {@link Comparison} does: an accessor may hide some of what is there. */
  @Override
  boolean same(Object value, Object copy) {
    if (value.getClass() != type) {
      return false;
    }
    for (Component part : components) {
      if (!part.form()
          .sameOrNull(Classes.valueOf(part.field(), value), Classes.valueOf(part.field(), copy))) {
        return false;
      }
    }
    return true;
  }

  @Override
  boolean has(String path) {
    for (Component component : components) {
      String name = component.field().getName();
      if (path.equals(name)) {
        return true;
      } else if (path.startsWith(name + ".")) {
        return component.form().has(path.substring(name.length() + 1));
      }
    }
    return false;
  }
}
