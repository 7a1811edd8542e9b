package io.tridex.cli.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Date;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** The MapDB serializers that can be read safely, and what their keys and values become. */
final class MapDbTypes {
  private static final String BUILT_IN = "org.mapdb.Serializer#";

  /** By a serializer's name, without the suffix that tells how it packs. */
  private static final Map<String, KeyType<?>> SCALARS =
      Map.ofEntries(
          Map.entry("STRING", KeyType.STRING),
          Map.entry("CHAR", KeyType.STRING),
          Map.entry("LONG", KeyType.LONG),
          Map.entry("RECID", KeyType.LONG),
          Map.entry("INTEGER", KeyType.INT),
          Map.entry("SHORT", KeyType.INT),
          Map.entry("BYTE", KeyType.INT),
          Map.entry("DOUBLE", KeyType.DOUBLE),
          Map.entry("FLOAT", KeyType.DOUBLE),
          Map.entry("BIG_INTEGER", KeyType.DECIMAL),
          Map.entry("BIG_DECIMAL", KeyType.DECIMAL),
          Map.entry("BOOLEAN", KeyType.BOOLEAN),
          Map.entry("BYTE_ARRAY", KeyType.BYTES),
          Map.entry("UUID", KeyType.UUID),
          Map.entry("DATE", KeyType.INSTANT));

  /** Turns a value into JSON for good, where {@code Codec.json} wants it back as it was. */
  private static final class JsonForm implements Codec<Object> {
    @Override
    public String name() {
      return JSON.name();
    }

    @Override
    public byte[] encode(Object value) {
      return JSON.encode(new String(JsonMapper.shared().writeValueAsBytes(value), UTF_8));
    }

    @Override
    public Object decode(byte[] bytes) {
      return Codec.json(Object.class).decode(bytes);
    }
  }

  private MapDbTypes() {}

  /** Takes a serializer as the file's catalog names it; it names none for a program's own. */
  static KeyType<Object> keyType(@Nullable String serializer) {
    KeyType<?> type = SCALARS.get(kind(serializer));
    if (type == null) {
      throw refused("keys", serializer);
    }
    return KeyType.named(type.name());
  }

  @SuppressWarnings("unchecked") // The serializer gives only values of the codec's class.
  static Codec<Object> codec(@Nullable String serializer) {
    String kind = kind(serializer);
    KeyType<?> scalar = SCALARS.get(kind);
    if (scalar == null && !kind.matches("(CHAR|SHORT|INT|LONG|RECID|FLOAT|DOUBLE)_ARRAY")) {
      throw refused("values", serializer);
    }
    Codec<?> codec =
        switch (kind) {
          case "STRING" -> Codec.STRING;
          case "LONG", "RECID" -> Codec.LONG;
          case "BYTE_ARRAY" -> Codec.BYTES;
          default -> new JsonForm();
        };
    return (Codec<Object>) codec;
  }

  /** Returns a key as an instance of its {@link #keyType}. */
  @SuppressWarnings("JavaUtilDate")
  static Object key(Object key) {
    if (key instanceof Character) {
      return key.toString();
    } else if (key instanceof Short || key instanceof Byte) {
      return ((Number) key).intValue();
    } else if (key instanceof Float) {
      // Through its text, so that 0.1 is still found as 0.1.
      return Double.valueOf(key.toString());
    } else if (key instanceof BigInteger whole) {
      return new BigDecimal(whole);
    }
    return key instanceof Date date ? date.toInstant() : key;
  }

  private static String kind(@Nullable String serializer) {
    return serializer == null || !serializer.startsWith(BUILT_IN)
        ? ""
        : serializer
            .substring(BUILT_IN.length())
            .replaceFirst("_(ORIGHASH|DELTA2?|INTERN|ASCII|NOSIZE|PACKED)$", "");
  }

  private static Failure refused(String part, @Nullable String serializer) {
    return new Failure(
        ("The map's %s use %s, which import-mapdb does not read, and it never deserializes Java"
                + " objects. Copy this map from a Java program that has its classes")
            .formatted(
                part, serializer == null ? "a custom serializer" : Visible.quote(serializer)));
  }
}
