package io.tridex.internal.json;

import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.util.ClassUtil;

/** What plain reflection tells of a class. */
final class Classes {
  private Classes() {}

  @SuppressWarnings("ReferenceEquality")
  static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  static boolean isAnnotated(AnnotatedElement element, String annotation) {
    for (Annotation found : element.getDeclaredAnnotations()) {
      if (found.annotationType().getName().equals(annotation)) {
        return true;
      }
    }
    return false;
  }

  static boolean isKotlin(Class<?> type) {
    return isAnnotated(type, "kotlin.Metadata");
  }

  /** Returns whether no annotation and no interface can change how Jackson treats a class. */
  static boolean isBare(Class<?> type) {
    if (isJdk(type)) {
      return type.isEnum() || type == Comparable.class || type == Serializable.class;
    } else if (type.getName().startsWith("tools.jackson.") || isKotlin(type)) {
      return false;
    }
    List<Executable> code = new ArrayList<>(Arrays.asList(type.getDeclaredMethods()));
    code.addAll(Arrays.asList(type.getDeclaredConstructors()));
    List<AnnotatedElement> elements = new ArrayList<>(code);
    elements.add(type);
    elements.addAll(Arrays.asList(type.getDeclaredFields()));
    for (Executable executable : code) {
      elements.addAll(Arrays.asList(executable.getParameters()));
    }
    for (AnnotatedElement element : elements) {
      if (hasJacksonAnnotation(element)) {
        return false;
      }
    }
    for (Class<?> parent : type.getInterfaces()) {
      if (!isBare(parent)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether Jackson heeds one of the element's annotations, be it a bundle of its own. */
  static boolean hasJacksonAnnotation(AnnotatedElement element) {
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      Class<?> type = annotation.annotationType();
      if (isAnnotated(type, "com.fasterxml.jackson.annotation.JacksonAnnotation")
          || isAnnotated(type, "com.fasterxml.jackson.annotation.JacksonAnnotationsInside")
          || type.getName().startsWith("tools.jackson.")
          || type.getName().startsWith("java.beans.")) {
        return true;
      }
    }
    return false;
  }

  /** Returns the class whose {@code equals} an instance runs. */
  static Class<?> declarerOfEquals(Class<?> type) {
    try {
      return type.getMethod("equals", Object.class).getDeclaringClass();
    } catch (NoSuchMethodException anInterface) {
      return Object.class;
    }
  }

  /** Returns the instance fields that the application's source declares, inherited ones too. */
  static List<Field> stateOf(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> level = type; level != null && !isJdk(level); level = level.getSuperclass()) {
      for (Field field : level.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
          fields.add(field);
        }
      }
    }
    return fields;
  }

  /** Returns the class that {@code new Base() {{ ... }}} stands for, and any other as it is. */
  static Class<?> withoutInitializerBlock(Class<?> type) {
    boolean addsNothing =
        type.isAnonymousClass()
            && type.getInterfaces().length == 0
            && Arrays.stream(type.getDeclaredFields()).allMatch(Field::isSynthetic)
            && Arrays.stream(type.getDeclaredMethods()).allMatch(method -> method.isSynthetic());
    return addsNothing ? type.getSuperclass() : type;
  }

  /** Returns whether a field can be read. A named module may open its package to Jackson alone. */
  static boolean open(Field field) {
    try {
      if (!field.trySetAccessible()) {
        ClassUtil.checkAndFixAccess(field, true);
      }
      return true;
    } catch (RuntimeException closed) {
      return false;
    }
  }

  static @Nullable Object valueOf(Field opened, @Nullable Object owner) {
    try {
      return opened.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalArgumentException("Cannot read " + opened, e);
    }
  }

  /**
   * Returns the one instance of a class, or null. Such a class has a private constructor without
   * parameters and no other, no field that can change, and one constant of its own type.
   */
  static @Nullable Object singleton(Class<?> type) {
    if (type.isEnum() || type.isRecord() || isJdk(type)) {
      return null;
    }
    for (Constructor<?> constructor : type.getDeclaredConstructors()) {
      if (!constructor.isSynthetic()
          && (constructor.getParameterCount() > 0
              || !Modifier.isPrivate(constructor.getModifiers()))) {
        return null;
      }
    }
    List<Field> constants =
        Arrays.stream(type.getDeclaredFields())
            .filter(field -> field.getType() == type && Modifier.isStatic(field.getModifiers()))
            .toList();
    return constants.size() == 1
            && Modifier.isFinal(constants.get(0).getModifiers())
            && stateOf(type).stream().allMatch(field -> Modifier.isFinal(field.getModifiers()))
            && open(constants.get(0))
        ? valueOf(constants.get(0), null)
        : null;
  }
}
