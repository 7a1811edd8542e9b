package io.tridex;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.key.KeyEncodings;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A type of primary or index key: its order, its stored form and its form as text. Immutable; two
 * types are equal if their {@linkplain #name() names} are.
 *
 * @param <K> the key
 */
public final class KeyType<K> {
  /** The constants below, by name. It is filled as they are made, and never changed again. */
  private static final Map<String, KeyType<?>> CONSTANTS = new HashMap<>();

  /** Text in code point order. An unpaired surrogate is refused. */
  public static final KeyType<String> STRING = constant(KeyEncodings.STRING);

  /**
   * Text compared as {@link String#equalsIgnoreCase} does, in the code point order of its lower
   * case. A primary key keeps the spelling that it was inserted with.
   */
  public static final KeyType<String> STRING_IGNORE_CASE =
      constant(KeyEncodings.STRING_IGNORE_CASE);

  /** 32-bit integers. */
  public static final KeyType<Integer> INT = constant(KeyEncodings.INT);

  /** 64-bit integers. */
  public static final KeyType<Long> LONG = constant(KeyEncodings.LONG);

  /** Numbers in the order of {@link Double#compare}, except that -0.0 is 0.0. */
  public static final KeyType<Double> DOUBLE = constant(KeyEncodings.DOUBLE);

  /** Exact numbers by value: 1.50 is the same key as 1.5, and reads back as 1.5. */
  public static final KeyType<BigDecimal> DECIMAL = constant(KeyEncodings.DECIMAL);

  /** False before true. */
  public static final KeyType<Boolean> BOOLEAN = constant(KeyEncodings.BOOLEAN);

  /** Bytes, compared unsigned. Their text form is Base64, as in JSON. */
  public static final KeyType<byte[]> BYTES = constant(KeyEncodings.BYTES);

  /** UUIDs in the order of their text, which is not that of {@link java.util.UUID#compareTo}. */
  public static final KeyType<java.util.UUID> UUID = constant(KeyEncodings.UUID);

  /** Instants, to the nanosecond. Their text form is ISO 8601, with {@code Z} or an offset. */
  public static final KeyType<Instant> INSTANT = constant(KeyEncodings.INSTANT);

  /** Dates. Their text form is ISO 8601, such as {@code 2026-03-31}. */
  public static final KeyType<LocalDate> DATE = constant(KeyEncodings.DATE);

  final KeyEncoding<K> encoding;

  private KeyType(KeyEncoding<K> encoding) {
    this.encoding = encoding;
  }

  private static <K> KeyType<K> constant(KeyEncoding<K> encoding) {
    KeyType<K> type = new KeyType<>(encoding);
    CONSTANTS.put(encoding.name(), type);
    return type;
  }

  /** Gives the constant itself where there is one, since programs may compare with {@code ==}. */
  @SuppressWarnings("unchecked") // The name tells the class of the keys.
  private static <K> KeyType<K> of(KeyEncoding<K> encoding) {
    KeyType<?> constant = CONSTANTS.get(encoding.name());
    return constant == null ? new KeyType<>(encoding) : (KeyType<K>) constant;
  }

  /**
   * Returns the type of composite keys, ordered part by part. A null part sorts first, and an
   * {@code Integer} will do for a long. The text form is a JSON array.
   *
   * @throws IllegalArgumentException unless there are 1 to 64 parts
   */
  public static KeyType<Tuple> tuple(KeyType<?>... parts) {
    return of(
        KeyEncodings.tuple(Stream.of(parts).<KeyEncoding<?>>map(part -> part.encoding).toList()));
  }

  /**
   * Returns the type of an enum's constants. They are stored by name, so reordering or adding
   * constants is harmless, and they sort by name too. Its {@linkplain #name() name} is {@code
   * enum}; a raw table has such keys as strings. An index over a JSON field refuses a record whose
   * JSON has another text than a constant's name, as with {@code @JsonValue}; use a function there.
   * Reading a key whose constant is gone gets a {@link io.tridex.error.SchemaException}.
   */
  public static <E extends Enum<E>> KeyType<E> ofEnum(Class<E> type) {
    return of(KeyEncodings.ofEnum(requireNonNull(type, "type")));
  }

  /**
   * Returns the type with the given {@linkplain #name() name}, in any letter case.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static KeyType<Object> named(String name) {
    return of(KeyEncodings.named(name));
  }

  /**
   * Returns this type in the opposite order, in which the bounds of a {@link SortedView} run
   * backwards.
   */
  public KeyType<K> descending() {
    return of(encoding.descending());
  }

  /** Returns the name, such as {@code long} or {@code tuple(string,descending(date))}. */
  public String name() {
    return encoding.name();
  }

  /** Returns the types of a tuple's parts, or an empty list for any other type. */
  public List<KeyType<?>> parts() {
    return encoding.parts().stream().<KeyType<?>>map(KeyType::of).toList();
  }

  /**
   * Returns the key that a text stands for.
   *
   * @throws IllegalArgumentException if it is not a key of this type
   */
  public K parse(String text) {
    return encoding.parse(text);
  }

  /** Returns a key as text that {@link #parse} reads back. */
  public String format(K key) {
    return encoding.format(key);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyType<?> type && encoding.equals(type.encoding);
  }

  @Override
  public int hashCode() {
    return encoding.hashCode();
  }

  @Override
  public String toString() {
    return name();
  }
}
