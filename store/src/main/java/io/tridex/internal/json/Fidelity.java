package io.tridex.internal.json;

import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.type.TypeFactory;

/** What a type's declaration proves of all its values, under {@link OwnMapper}. Weakest first. */
enum Fidelity {
  /** Nothing: each value has to be read back and compared. */
  UNPROVEN,

  /**
   * Each reads back the same, though code could tell the copy apart: a set has another order, or a
   * null {@code Optional} is an empty one.
   */
  SAME,

  /** Each is as good as its copy. */
  EXACT;

  /** A generic record can name ever larger types. */
  static final int MOST_TYPES = 200;

  private static final Set<Class<?>> KEYS =
      Set.of(String.class, Integer.class, Long.class, UUID.class);

  private static final Set<Class<?>> VALUES =
      Set.of(
          Boolean.class,
          Character.class,
          Byte.class,
          Short.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class);

  private static final Set<Class<?>> TIMES =
      Set.of(
          Instant.class,
          Duration.class,
          Period.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          OffsetDateTime.class);

  /** Adds to {@code seen} the records, and {@code BigDecimal}, that the proof has met. */
  static Fidelity of(JavaType type, Shapes shapes, Set<JavaType> seen) {
    try {
      return of(type, shapes.newContext(), seen);
    } catch (JacksonException | IllegalArgumentException e) {
      // The write that meets this will say what is wrong.
      return UNPROVEN;
    }
  }

  private static Fidelity of(JavaType type, SerializationContext context, Set<JavaType> seen) {
    Class<?> raw = type.getRawClass();
    if (raw == BigDecimal.class) {
      seen.add(type);
      return EXACT;
    } else if (raw.isPrimitive()
        || KEYS.contains(raw)
        || VALUES.contains(raw)
        || TIMES.contains(raw)) {
      return EXACT;
    } else if (raw.isEnum()) {
      return Classes.isBare(raw) ? EXACT : UNPROVEN;
    } else if (raw.isArray() || raw == List.class) {
      return of(type.getContentType(), context, seen);
    } else if (raw == Set.class) {
      // Constants are read into an EnumSet, which takes no null.
      return type.getContentType().isEnumType()
          ? UNPROVEN
          : SAME.and(of(type.getContentType(), context, seen));
    } else if (raw == Optional.class && !type.getContentType().isReferenceType()) {
      return SAME.and(of(type.getContentType(), context, seen));
    } else if (raw == Map.class && isPlainKey(type.getKeyType().getRawClass())) {
      return SAME.and(of(type.getContentType(), context, seen));
    } else if (!raw.isRecord() || !Classes.isBare(raw) || seen.size() > MOST_TYPES) {
      return UNPROVEN;
    } else if (!seen.add(type)) {
      return EXACT;
    }
    List<BeanPropertyWriter> writers = Shape.writers(context, raw);
    Fidelity all = EXACT;
    for (RecordComponent part : raw.getRecordComponents()) {
      boolean writtenAsItIs =
          writers.stream()
              .anyMatch(
                  writer ->
                      writer.getName().equals(part.getName())
                          && writer.getMember().getName().equals(part.getName()));
      all = all.and(writtenAsItIs ? of(typeOf(type, part), context, seen) : UNPROVEN);
    }
    return all;
  }

  private Fidelity and(Fidelity other) {
    return compareTo(other) < 0 ? this : other;
  }

  private static boolean isPlainKey(Class<?> type) {
    return KEYS.contains(type) || (type.isEnum() && Classes.isBare(type));
  }

  private static JavaType typeOf(JavaType record, RecordComponent part) {
    return TypeFactory.createDefaultInstance()
        .resolveMemberType(part.getGenericType(), record.getBindings());
  }

  /** Returns whether a type is a record made only of immutable parts. */
  static boolean isImmutableRecord(JavaType type) {
    return type.isRecordType() && isImmutable(type, new HashSet<>());
  }

  private static boolean isImmutable(JavaType type, Set<JavaType> seen) {
    Class<?> raw = type.getRawClass();
    if (raw.isRecord()) {
      return seen.size() <= MOST_TYPES
          && (!seen.add(type)
              || Arrays.stream(raw.getRecordComponents())
                  .allMatch(part -> isImmutable(typeOf(type, part), seen)));
    }
    return !raw.isArray()
        && (raw.isPrimitive()
            || raw.isEnum()
            || KEYS.contains(raw)
            || VALUES.contains(raw)
            || (raw.getPackageName().equals("java.time") && !raw.isInterface()));
  }
}
