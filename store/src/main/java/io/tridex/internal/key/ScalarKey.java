package io.tridex.internal.key;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.UUID;

/**
 * The key types of a fixed width. They are one class and no lambdas, since all of them are made
 * before the first read, and each lambda takes about a millisecond to link.
 */
final class ScalarKey<K> extends KeyEncoding<K> {
  /** Longer text is not tried as a whole number in another notation, which would take long. */
  private static final int LONGEST_WHOLE_NUMBER = 100;

  private final int width;

  /** Takes one of the classes that {@link #write} knows, and how many bytes that writes. */
  ScalarKey(String name, Class<K> type, int width) {
    super(name, type);
    this.width = width;
  }

  @Override
  public byte[] encode(K key) {
    K valid = checked(key);
    if (valid instanceof Long number) {
      return KeyWriter.alone(number ^ Long.MIN_VALUE, width);
    } else if (valid instanceof Integer number) {
      return KeyWriter.alone(number ^ Integer.MIN_VALUE, width);
    }
    KeyWriter out = new KeyWriter(width);
    write(valid, out);
    return out.toBytes();
  }

  @Override
  @SuppressWarnings("JavaInstantGetSecondsGetNano") // Both parts are written.
  void write(K key, KeyWriter out) {
    if (key instanceof Long number) {
      out.int64(number);
    } else if (key instanceof Integer number) {
      out.int32(number);
    } else if (key instanceof Double number) {
      out.int64(flipIfNegative(Double.doubleToLongBits(number + 0.0)));
    } else if (key instanceof Boolean flag) {
      out.int8(flag ? 1 : 0);
    } else if (key instanceof UUID id) {
      out.int64(id.getMostSignificantBits() ^ Long.MIN_VALUE);
      out.int64(id.getLeastSignificantBits() ^ Long.MIN_VALUE);
    } else if (key instanceof Instant instant) {
      out.int64(instant.getEpochSecond());
      out.int32(instant.getNano());
    } else {
      out.int64(((LocalDate) key).toEpochDay());
    }
  }

  @Override
  K read(KeyReader in) {
    Class<K> type = javaType();
    Object key;
    if (type == Long.class) {
      key = in.int64();
    } else if (type == Integer.class) {
      key = in.int32();
    } else if (type == Double.class) {
      key = Double.longBitsToDouble(flipIfNegative(in.int64()));
    } else if (type == Boolean.class) {
      key = in.int8() != 0;
    } else if (type == UUID.class) {
      key = new UUID(in.int64() ^ Long.MIN_VALUE, in.int64() ^ Long.MIN_VALUE);
    } else if (type == Instant.class) {
      key = Instant.ofEpochSecond(in.int64(), in.int32());
    } else {
      key = LocalDate.ofEpochDay(in.int64());
    }
    return type.cast(key);
  }

  @Override
  K fromText(String text) {
    Class<K> type = javaType();
    Object key;
    if (type == Long.class) {
      key = parseWhole(text);
    } else if (type == Integer.class) {
      key = Math.toIntExact(parseWhole(text));
    } else if (type == Double.class) {
      key = parseDouble(text);
    } else if (type == Boolean.class) {
      require(text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"));
      key = Boolean.valueOf(text);
    } else if (type == UUID.class) {
      key = UUID.fromString(text);
      require(key.toString().equalsIgnoreCase(text));
    } else if (type == Instant.class) {
      key = Instant.parse(text);
    } else {
      key = LocalDate.parse(text);
    }
    return type.cast(key);
  }

  /** Makes the signed order of a double's bits the order of the numbers. It is its own inverse. */
  private static long flipIfNegative(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  /** Takes 12.0 and 1e3 too, which is how some programs write whole numbers into JSON. */
  private static long parseWhole(String text) {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      require(text.length() <= LONGEST_WHOLE_NUMBER);
      return new BigDecimal(text).longValueExact();
    }
  }

  /** Refuses the suffixes, padding and hexadecimal of Java's own syntax, and silent overflow. */
  private static double parseDouble(String text) {
    double value = Double.parseDouble(text);
    boolean plain = Double.isFinite(value);
    for (int i = 0; plain && i < text.length(); i++) {
      plain = "0123456789+-.eE".indexOf(text.charAt(i)) >= 0;
    }
    require(plain || text.equals(Double.toString(value)));
    return value;
  }

  private static void require(boolean valid) {
    if (!valid) {
      throw new IllegalArgumentException();
    }
  }
}
