package io.tridex.internal.key;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The key types of a fixed width. */
final class ScalarKey<K> extends KeyEncoding<K> {
  /** Longer text is not tried as a whole number in another notation, which would take long. */
  private static final int LONGEST_WHOLE_NUMBER = 100;

  private final BiConsumer<KeyWriter, K> writer;
  private final Function<KeyReader, K> reader;
  private final Function<String, K> parser;

  private ScalarKey(
      String name,
      Class<K> type,
      BiConsumer<KeyWriter, K> writer,
      Function<KeyReader, K> reader,
      Function<String, K> parser) {
    super(name, type);
    this.writer = writer;
    this.reader = reader;
    this.parser = parser;
  }

  static KeyEncoding<Integer> int32() {
    return new ScalarKey<>(
        "int",
        Integer.class,
        KeyWriter::int32,
        KeyReader::int32,
        text -> Math.toIntExact(parseWhole(text)));
  }

  static KeyEncoding<Long> int64() {
    return new ScalarKey<>(
        "long", Long.class, KeyWriter::int64, KeyReader::int64, ScalarKey::parseWhole);
  }

  static KeyEncoding<Double> float64() {
    return new ScalarKey<>(
        "double",
        Double.class,
        (out, key) -> out.int64(flipIfNegative(Double.doubleToLongBits(key + 0.0))),
        in -> Double.longBitsToDouble(flipIfNegative(in.int64())),
        ScalarKey::parseDouble);
  }

  static KeyEncoding<Boolean> bool() {
    return new ScalarKey<>(
        "boolean",
        Boolean.class,
        (out, key) -> out.int8(key ? 1 : 0),
        in -> in.int8() != 0,
        text ->
            require(
                text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"),
                Boolean.valueOf(text)));
  }

  static KeyEncoding<java.util.UUID> uuid() {
    return new ScalarKey<>(
        "uuid",
        java.util.UUID.class,
        (out, key) -> {
          out.int64(key.getMostSignificantBits() ^ Long.MIN_VALUE);
          out.int64(key.getLeastSignificantBits() ^ Long.MIN_VALUE);
        },
        in -> new java.util.UUID(in.int64() ^ Long.MIN_VALUE, in.int64() ^ Long.MIN_VALUE),
        text -> {
          java.util.UUID key = java.util.UUID.fromString(text);
          return require(key.toString().equalsIgnoreCase(text), key);
        });
  }

  @SuppressWarnings("JavaInstantGetSecondsGetNano") // Both parts are written.
  static KeyEncoding<Instant> instant() {
    return new ScalarKey<>(
        "instant",
        Instant.class,
        (out, key) -> {
          out.int64(key.getEpochSecond());
          out.int32(key.getNano());
        },
        in -> Instant.ofEpochSecond(in.int64(), in.int32()),
        Instant::parse);
  }

  static KeyEncoding<LocalDate> date() {
    return new ScalarKey<>(
        "date",
        LocalDate.class,
        (out, key) -> out.int64(key.toEpochDay()),
        in -> LocalDate.ofEpochDay(in.int64()),
        LocalDate::parse);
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
      return new BigDecimal(require(text.length() <= LONGEST_WHOLE_NUMBER, text)).longValueExact();
    }
  }

  /** Refuses the suffixes, padding and hexadecimal of Java's own syntax, and silent overflow. */
  private static double parseDouble(String text) {
    double value = Double.parseDouble(text);
    boolean plain =
        Double.isFinite(value) && text.chars().allMatch(c -> "0123456789+-.eE".indexOf(c) >= 0);
    return require(plain || text.equals(Double.toString(value)), value);
  }

  private static <T> T require(boolean valid, T result) {
    if (!valid) {
      throw new IllegalArgumentException();
    }
    return result;
  }

  @Override
  K fromText(String text) {
    return parser.apply(text);
  }

  @Override
  void write(K key, KeyWriter out) {
    writer.accept(out, key);
  }

  @Override
  K read(KeyReader in) {
    return reader.apply(in);
  }
}
