package io.tridex.internal.key;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.record.Limits;
import io.tridex.internal.text.Names;
import java.time.DateTimeException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What stands behind a {@code KeyType}: the stored form of its keys, and their form as text.
 * Immutable; two are equal if their names are.
 *
 * @param <K> the key
 */
public abstract sealed class KeyEncoding<K>
    permits ScalarKey, BytesKey, DecimalKey, EnumKey, TupleKey, DescendingKey {
  private static final int USUAL_BYTES = 32;

  private final String name;
  private final Class<K> javaType;

  KeyEncoding(String name, Class<K> javaType) {
    checkName(name);
    this.name = name;
    this.javaType = javaType;
  }

  /** Bounds the nesting of types, and so the depth of every recursion over them. */
  static void checkName(String name) {
    Limits.check("The name of a key type", name.length(), 2048);
  }

  /** Returns the name, which is stored in the definitions of tables and indexes. */
  public final String name() {
    return name;
  }

  public final Class<K> javaType() {
    return javaType;
  }

  public KeyEncoding<K> descending() {
    return new DescendingKey<>(this);
  }

  /** Returns those of a tuple's parts, or an empty list for any other type. */
  public List<KeyEncoding<?>> parts() {
    return List.of();
  }

  public final K parse(String text) {
    try {
      return fromText(text);
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
      throw new IllegalArgumentException(Names.quote(text) + " is not a valid " + name, e);
    }
  }

  public String format(K key) {
    return key.toString();
  }

  abstract K fromText(String text);

  /** Writes a form that keeps order and is no prefix of another key's, so that more may follow. */
  abstract void write(K key, KeyWriter out);

  abstract K read(KeyReader in);

  /**
   * Writes what the {@link #write} form of every key that starts with {@code prefix} starts with.
   */
  void writePrefix(K prefix, KeyWriter out) {
    throw new IllegalArgumentException(
        "startingWith needs string, bytes or tuple keys, not " + name);
  }

  /** As {@link #writePrefix}, but the last part of a tuple is itself only a start. */
  void writeTextPrefix(K prefix, KeyWriter out) {
    throw new IllegalArgumentException(
        "startingWithText needs text or bytes, alone or as the last part given, not " + name);
  }

  /** Reads no more than the first parts of a tuple. */
  K readParts(KeyReader in, int count) {
    return read(in);
  }

  /** Returns the first parts of a stored tuple. */
  public final K decodeParts(byte[] bytes, int count) {
    return readParts(new KeyReader(bytes), count);
  }

  /** Returns how many bytes the first parts of a stored tuple take. */
  public final int lengthOfParts(byte[] bytes, int count) {
    KeyReader in = new KeyReader(bytes);
    var unused = readParts(in, count);
    return in.offset();
  }

  /** As {@link #encodePrefix}, but the last part of a tuple is itself only a start. */
  public byte[] encodeTextPrefix(K prefix) {
    KeyWriter out = new KeyWriter(USUAL_BYTES);
    writeTextPrefix(checked(prefix), out);
    return out.toBytes();
  }

  /** Returns the stored form of a whole key. Unsigned byte order is the order of the keys. */
  public byte[] encode(K key) {
    KeyWriter out = new KeyWriter(USUAL_BYTES);
    write(checked(key), out);
    return out.toBytes();
  }

  public K decode(byte[] bytes) {
    return read(new KeyReader(bytes));
  }

  /** Returns what the stored form of every key that starts with {@code prefix} starts with. */
  public byte[] encodePrefix(K prefix) {
    KeyWriter out = new KeyWriter(USUAL_BYTES);
    writePrefix(checked(prefix), out);
    return out.toBytes();
  }

  /** Returns the type that keeps the letter case which this one drops, or this type. */
  public KeyEncoding<K> spelled() {
    return this;
  }

  /** Checks a key that came through a tuple or a raw table, where the compiler could not. */
  public final K checked(@Nullable Object key) {
    if (!javaType.isInstance(requireNonNull(key, "key"))) {
      throw new IllegalArgumentException(
          "A key of type %s must be a %s, not a %s"
              .formatted(name, javaType.getSimpleName(), key.getClass().getSimpleName()));
    }
    return javaType.cast(key);
  }

  @SuppressWarnings("unchecked") // Every way in goes through checked().
  public final KeyEncoding<Object> erased() {
    return (KeyEncoding<Object>) this;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof KeyEncoding<?> encoding && name.equals(encoding.name);
  }

  @Override
  public final int hashCode() {
    return name.hashCode();
  }

  @Override
  public final String toString() {
    return name;
  }
}
