package io.tridex;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.codec.JsonCodec;
import io.tridex.internal.codec.PlainCodec;
import io.tridex.internal.codec.SerializerCodec;
import org.mapdb.Serializer;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/**
 * Turns values into bytes and back. An implementation must be safe for use by many threads. What it
 * throws reaches the caller, and nothing changes.
 *
 * @param <V> the value
 */
@SuppressWarnings("ClassInitializationDeadlock") // A PlainCodec is only ever made from here.
public interface Codec<V> {
  /** Text as UTF-8, named {@code "string"}. An unpaired surrogate is refused. */
  Codec<String> STRING = new PlainCodec<>("string", String.class);

  /** A number as eight big-endian bytes, named {@code "long"}. */
  Codec<Long> LONG = new PlainCodec<>("long", Long.class);

  /** Bytes as they are, named {@code "bytes"}. */
  Codec<byte[]> BYTES = new PlainCodec<>("bytes", byte[].class);

  /** JSON text, checked and kept exactly as given. Named {@code "json"}, like {@link #json}. */
  Codec<String> JSON = new PlainCodec<>("json", String.class);

  /**
   * Returns a codec that stores objects as JSON, through Jackson. Fields may be added and removed,
   * and the class renamed: unknown fields are ignored, and missing ones read as null or zero. An
   * enum is stored by its name, and a time keeps its offset and zone. Decoded values are cached if
   * the class is a record made only of immutable parts.
   *
   * <p>A value of an abstract sealed type is stored with the simple name of its class, as {@code
   * "@type"}; rename such a class only with {@code @JsonTypeName}. Kotlin classes are read through
   * {@code jackson-module-kotlin} if that is on the class path.
   *
   * <p>A value that would not read back the same gets an {@code IllegalArgumentException} that
   * names the property, and JSON past a limit a {@link io.tridex.error.LimitException}. To tell,
   * each value is read back as it is written, unless its type is a record of plain parts. Fields
   * that are transient or marked {@code @JsonIgnore} do not count.
   */
  static <V> Codec<V> json(Class<V> type) {
    return new JsonCodec<>(type, null);
  }

  /**
   * Returns a codec like {@link #json(Class)} for a generic type: {@code Codec.json(new
   * TypeReference<List<Order>>() {})}.
   */
  static <V> Codec<V> json(TypeReference<V> type) {
    return new JsonCodec<>(type.getType(), null);
  }

  /**
   * Returns a codec that stores objects as JSON through the application's mapper, exactly as that
   * is set up: nothing is added for sealed types, record keys or Kotlin. Each value is read back as
   * it is written, and refused as by {@link #json(Class)}. Codecs are equal if they have the same
   * class and the same mapper.
   */
  static <V> Codec<V> json(Class<V> type, JsonMapper mapper) {
    return new JsonCodec<>(type, requireNonNull(mapper, "mapper"));
  }

  /**
   * Returns a codec that uses a MapDB serializer, named {@code "mapdb:"} and the serializer's kind.
   */
  static <V> Codec<V> of(Serializer<V> serializer) {
    return new SerializerCodec<>(serializer);
  }

  /**
   * Returns the name of the format. It is stored, and the table opens only with a codec of that
   * name.
   */
  String name();

  /** Returns the bytes of a value. The store copies them and does not change them. */
  byte[] encode(V value);

  /** Returns the value of bytes that {@link #encode} gave. It may keep the array. */
  V decode(byte[] bytes);

  /**
   * Returns whether decoded values may be cached and shared between callers. Say true only if they
   * are deeply immutable and decoding costs more than a hash lookup.
   */
  default boolean cacheable() {
    return false;
  }
}
