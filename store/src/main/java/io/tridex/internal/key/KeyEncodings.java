package io.tridex.internal.key;

import io.tridex.Tuple;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;

/** All the encodings of keys. {@code KeyType} tells users what each one means. */
public final class KeyEncodings {
  public static final KeyEncoding<String> STRING = new BytesKey<>("string", String.class, null);
  public static final KeyEncoding<String> STRING_IGNORE_CASE =
      new BytesKey<>("string_ignore_case", String.class, STRING);
  public static final KeyEncoding<Integer> INT = new ScalarKey<>("int", Integer.class, 4);
  public static final KeyEncoding<Long> LONG = new ScalarKey<>("long", Long.class, 8);
  public static final KeyEncoding<Double> DOUBLE = new ScalarKey<>("double", Double.class, 8);
  public static final KeyEncoding<BigDecimal> DECIMAL = new DecimalKey();
  public static final KeyEncoding<Boolean> BOOLEAN = new ScalarKey<>("boolean", Boolean.class, 1);
  public static final KeyEncoding<byte[]> BYTES = new BytesKey<>("bytes", byte[].class, null);
  public static final KeyEncoding<UUID> UUID = new ScalarKey<>("uuid", UUID.class, 16);
  public static final KeyEncoding<Instant> INSTANT = new ScalarKey<>("instant", Instant.class, 12);
  public static final KeyEncoding<LocalDate> DATE = new ScalarKey<>("date", LocalDate.class, 8);

  /** An enum as a program sees it that lacks the class. */
  static final KeyEncoding<String> ENUM_NAMES = new BytesKey<>("enum", String.class, null);

  /** Those whose name is one word, and that need no class of the application's. */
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

  public static <E extends Enum<E>> KeyEncoding<E> ofEnum(Class<E> type) {
    return new EnumKey<>(type);
  }

  public static KeyEncoding<Tuple> tuple(List<KeyEncoding<?>> parts) {
    return new TupleKey(parts);
  }

  /** Returns the encoding with a name, or throws {@code IllegalArgumentException}. */
  public static KeyEncoding<Object> named(String name) {
    return KeyTypeNames.parse(name).erased();
  }
}
