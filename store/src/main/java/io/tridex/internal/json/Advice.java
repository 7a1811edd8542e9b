package io.tridex.internal.json;

import java.util.Calendar;
import java.util.Date;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.ser.BeanPropertyWriter;

/** Words why a value is refused, and what its author can do. */
final class Advice {
  private static final String KOTLIN =
      "Add tools.jackson.module:jackson-module-kotlin to the class path";
  private static final String WAY_BACK =
      "Give it a getter with a setter or constructor parameter of the same name, or annotate the"
          + " field with @JsonProperty";

  private Advice() {}

  static String unwritable(JacksonException e) {
    String cause = e.getOriginalMessage();
    if (cause.startsWith("No serializer found")) {
      cause =
          cause.replaceFirst(" \\(to avoid exception.*", "")
              + ". Make it a record, or give it getters or public fields";
    }
    return at(e, "cannot be written: " + cause);
  }

  static String unreadable(JacksonException e, JavaType root, Shapes shapes) {
    boolean givenMapper = !shapes.isOwn;
    String cause = e.getOriginalMessage();
    Class<?> type =
        e instanceof InvalidDefinitionException invalid && invalid.getType() != null
            ? invalid.getType().getRawClass()
            : null;
    String advice;
    if (cause.contains("@JsonTypeName")) {
      advice = "";
    } else if (cause.contains("Key deserializer") || cause.contains("Map key")) {
      advice =
          ". Use keys that are strings, numbers or enums"
              + (givenMapper ? "" : ", or records")
              + ", or name a key serializer and deserializer";
    } else if (cause.contains("abstract types")) {
      advice =
          givenMapper
              ? ". Annotate the type with @JsonTypeInfo, or declare a concrete class"
              : ". Seal the type, annotate it with @JsonTypeInfo, or declare a concrete class";
    } else {
      advice =
          ". Make the class a record, or give it a constructor without parameters or one with"
              + " @JsonCreator, or compile it with -parameters; what has a custom serializer needs"
              + " a deserializer to match";
    }
    if (type != null
        && Classes.isKotlin(type)
        && !KotlinNames.canReflect(shapes.newContext().getConfig(), type)) {
      advice +=
          givenMapper
              ? ". For Kotlin, the mapper needs the KotlinModule"
              : ". For Kotlin: " + KOTLIN;
    }
    String what = "could not be read back (" + cause + ")" + advice;
    // Jackson meets a map's keys while it prepares to read, and has no path then.
    String toKeys =
        type != null && cause.contains("Key deserializer") && e.getPath().isEmpty()
            ? pathToKeys(type, root, shapes.newContext(), new HashSet<>())
            : null;
    return toKeys == null ? at(e, what) : new Difference(toKeys, what).toString();
  }

  private static @Nullable String pathToKeys(
      Class<?> key, JavaType from, SerializationContext context, Set<Class<?>> seen) {
    if (from.isMapLikeType() && from.getKeyType().hasRawClass(key)) {
      return "";
    } else if (from.getContentType() != null) {
      // The application's own container may hold itself.
      return Classes.isJdk(from.getRawClass()) || seen.add(from.getRawClass())
          ? pathToKeys(key, from.getContentType(), context, seen)
          : null;
    } else if (seen.add(from.getRawClass())) {
      for (BeanPropertyWriter property : Shape.writers(context, from.getRawClass())) {
        String rest = pathToKeys(key, property.getType(), context, seen);
        if (rest != null) {
          return "." + property.getName() + rest;
        }
      }
    }
    return null;
  }

  private static String at(JacksonException e, String what) {
    StringBuilder path = new StringBuilder();
    for (JacksonException.Reference step : e.getPath()) {
      if (step.getPropertyName() != null) {
        path.append('.').append(step.getPropertyName());
      } else if (step.getIndex() >= 0) {
        path.append('[').append(step.getIndex()).append(']');
      }
    }
    return new Difference(path.toString(), what).toString();
  }

  static Difference notStored(Class<?> owner) {
    return new Difference(
        "is a field of %s that would not be read back. %s; if it need not be stored, mark it transient or @JsonIgnore"
            .formatted(owner.getName(), WAY_BACK));
  }

  static Difference ordered() {
    return new Difference(
        "is ordered by a comparator, which is not stored. Use the natural order, or store a List,"
            + " or have the constructor or setter sort it");
  }

  static Difference resized(int size, int copy) {
    return new Difference(
        ("has %d elements and would read back with %d. Check that the constructor or setter keeps"
                + " what it is given, and that different elements or keys have different JSON")
            .formatted(size, copy));
  }

  static Difference changed(@Nullable Object value, @Nullable Object copy) {
    if (value == null) {
      return new Difference(
          "is null and would read back as a %s. Have the null written, or give it no default"
              .formatted(nameOf(copy)));
    } else if (value instanceof Date || value instanceof Calendar) {
      return new Difference(
          "is a %s that would not read back the same. Declare a java.time type, which keeps nanoseconds and zones"
              .formatted(nameOf(value)));
    } else if (copy == null) {
      return new Difference("would read back as null. " + WAY_BACK);
    } else if (value.getClass() == copy.getClass()) {
      return new Difference(
          "would read back as another %s. Check that its getter, setter and constructor keep it as it is, and that its JSON holds all of it"
              .formatted(nameOf(value)));
    }
    return new Difference(
        "is a %s and would read back as a %s. Declare it with its own class, or with a sealed interface or abstract class, or use @JsonTypeInfo"
            .formatted(nameOf(value), nameOf(copy)));
  }

  private static String nameOf(@Nullable Object value) {
    return value == null ? "null" : value.getClass().getTypeName();
  }
}
