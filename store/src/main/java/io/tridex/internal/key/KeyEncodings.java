package io.tridex.internal.key;

import io.tridex.Tuple;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;

/** All the encodings of keys. {@code KeyType} tells users what each one means. */
public final class KeyEncodings {
  public static final KeyEncoding<String> STRING = BytesKey.string();
  public static final KeyEncoding<String> STRING_IGNORE_CASE = BytesKey.stringIgnoreCase();
  public static final KeyEncoding<Integer> INT = ScalarKey.int32();
  public static final KeyEncoding<Long> LONG = ScalarKey.int64();
  public static final KeyEncoding<Double> DOUBLE = ScalarKey.float64();
  public static final KeyEncoding<BigDecimal> DECIMAL = new DecimalKey();
  public static final KeyEncoding<Boolean> BOOLEAN = ScalarKey.bool();
  public static final KeyEncoding<byte[]> BYTES = BytesKey.bytes();
  public static final KeyEncoding<UUID> UUID = ScalarKey.uuid();
  public static final KeyEncoding<Instant> INSTANT = ScalarKey.instant();
  public static final KeyEncoding<LocalDate> DATE = ScalarKey.date();

  /** Those whose name is one word. */
  static final List<KeyEncoding<?>> SIMPLE =
      List.of(
          STRING,
          STRING_IGNORE_CASE,
          INT,
          LONG,
          DOUBLE,
          DECIMAL,
          BOOLEAN,
          BYTES,
          UUID,
          INSTANT,
          DATE);

  private KeyEncodings() {}

  public static KeyEncoding<Tuple> tuple(List<KeyEncoding<?>> parts) {
    return new TupleKey(parts);
  }

  /** Returns the encoding with a name, or throws {@code IllegalArgumentException}. */
  public static KeyEncoding<Object> named(String name) {
    return KeyTypeNames.parse(name).erased();
  }
}
