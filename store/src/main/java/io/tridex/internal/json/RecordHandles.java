package io.tridex.internal.json;

import static java.lang.invoke.MethodHandles.collectArguments;
import static java.lang.invoke.MethodHandles.dropArguments;
import static java.lang.invoke.MethodHandles.empty;
import static java.lang.invoke.MethodHandles.explicitCastArguments;
import static java.lang.invoke.MethodHandles.foldArguments;
import static java.lang.invoke.MethodHandles.guardWithTest;
import static java.lang.invoke.MethodHandles.insertArguments;
import static java.lang.invoke.MethodHandles.lookup;
import static java.lang.invoke.MethodHandles.permuteArguments;
import static java.lang.invoke.MethodType.methodType;

import io.tridex.internal.host.StackRoom;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Method handles that take a record apart and make one with no array and no box. */
final class RecordHandles {
  /** Each takes three of the 255 arguments that a method may have. */
  private static final int MOST_COMPONENTS = 64;

  private RecordHandles() {}

  /**
   * Returns a handle for this method, or null if the record is too wide:
   *
   * <pre>
   * Object read(int at0, int limit, byte[] json) {
   *   int at1 = first.end(at0, limit, json, 1);
   *   int at2 = second.end(at1, limit, json, 1);
   *   return closes(at2, limit, json)
   *       ? new R(first.value(json, at0, at1), second.value(json, at1, at2))
   *       : null;
   * }
   * </pre>
   *
   * Each new position goes in front of the arguments: {@code (at2, at1, at0, limit, json)}.
   */
  static @Nullable MethodHandle reader(Constructor<?> constructor, Component[] components) {
    if (components.length > MOST_COMPONENTS) {
      return null;
    }
    StackRoom.ensure(); // Classes of the JDK may be initialized here.
    try {
      MethodHandle make = maker(constructor, components);
      MethodType test = methodType(boolean.class, int.class, int.class, byte[].class);
      MethodHandle closes = lookup().findStatic(RecordForm.class, "closes", test);
      MethodHandle read =
          guardWithTest(pastEarlier(closes, components.length), make, empty(make.type()));
      MethodType step = methodType(int.class, int.class, int.class, byte[].class, int.class);
      MethodHandle end = lookup().findVirtual(Component.class, "end", step);
      for (int i = components.length - 1; i >= 0; i--) {
        read =
            foldArguments(read, pastEarlier(insertArguments(end.bindTo(components[i]), 3, 1), i));
      }
      return read;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The members of a plain record have been made accessible", e);
    }
  }

  /** Has a handle that takes the newest position ignore some older ones. */
  private static MethodHandle pastEarlier(MethodHandle handle, int count) {
    return dropArguments(handle, 1, positions(count));
  }

  private static List<Class<?>> positions(int count) {
    return Collections.nCopies(count, int.class);
  }

  /**
   * Returns a handle that takes all the positions, the limit and the JSON, and makes the record.
   */
  private static MethodHandle maker(Constructor<?> constructor, Component[] components)
      throws ReflectiveOperationException {
    int count = components.length;
    Class<?>[] carriers = new Class<?>[count];
    for (int i = 0; i < count; i++) {
      carriers[i] = carrier(components[i]);
    }
    MethodHandle make =
        explicitCastArguments(
            lookup().unreflectConstructor(constructor), methodType(Object.class, carriers));
    int[] order = new int[3 * count];
    // The last one that is added runs first, and inner records are made in the order of the JSON.
    for (int i = count - 1; i >= 0; i--) {
      String name =
          carriers[i] == long.class ? "whole" : carriers[i].isPrimitive() ? "real" : "value";
      MethodType type = methodType(carriers[i], byte[].class, int.class, int.class);
      make =
          collectArguments(
              make, i, lookup().findVirtual(Component.class, name, type).bindTo(components[i]));
      order[3 * i] = count + 2;
      order[3 * i + 1] = count - i;
      order[3 * i + 2] = count - i - 1;
    }
    return permuteArguments(
        make,
        methodType(Object.class, positions(count + 2)).appendParameterTypes(byte[].class),
        order);
  }

  private static Class<?> carrier(Component component) {
    if (component.isWhole()) {
      return long.class;
    }
    return component.field().getType() == double.class ? double.class : Object.class;
  }

  /** Returns the accessors, from {@code Object} to {@code long} if whole and else to an object. */
  static MethodHandle[] getters(Component[] components) {
    StackRoom.ensure();
    MethodHandle[] getters = new MethodHandle[components.length];
    try {
      for (int i = 0; i < getters.length; i++) {
        Class<?> result = components[i].isWhole() ? long.class : Object.class;
        getters[i] =
            lookup().unreflect(components[i].accessor()).asType(methodType(result, Object.class));
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("The members of a plain record have been made accessible", e);
    }
    return getters;
  }
}
