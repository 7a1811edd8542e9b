package io.tridex.json;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Records of plain parts are not read back as they are written, so their parts are tested here. */
class PlainRecordProperties {
  private static final int TRIES = Boolean.getBoolean("tridex.long") ? 1_000_000 : 5_000;

  record Numbers(
      boolean flag,
      byte tiny,
      Short small,
      char letter,
      Character boxed,
      long large,
      float single,
      Double real,
      BigInteger whole,
      BigDecimal decimal) {}

  record Times(
      Instant instant,
      Duration duration,
      Period period,
      LocalDate date,
      LocalTime time,
      LocalDateTime local,
      OffsetDateTime offset,
      Month month) {}

  record Parts(
      Numbers numbers,
      Times times,
      List<String> texts,
      Set<UUID> ids,
      Optional<String> text,
      Map<String, Integer> byText,
      Map<Long, Map<Integer, Float>> byNumber,
      Map<UUID, Map<Month, DayOfWeek>> byConstant) {}

  @SuppressWarnings("ArrayRecordComponent")
  record Arrayed(byte[] bytes, char[] letters, float[] singles, double[][] reals, String[] texts) {}

  private final SplittableRandom random = new SplittableRandom(11);

  @Test
  void everyValueReadsBackEqual() {
    Codec<Parts> codec = Codec.json(Parts.class);
    Codec<Arrayed> arrays = Codec.json(Arrayed.class);
    for (int i = 0; i < TRIES; i++) {
      Parts parts =
          new Parts(
              numbers(),
              times(),
              Arrays.asList(text(), null),
              new HashSet<>(Arrays.asList(id(), null)),
              random.nextBoolean() ? Optional.of(text()) : Optional.empty(),
              Map.of(text().replaceAll("\\p{Cs}", ""), anyInt()),
              Map.of(anyLong(), Map.of(anyInt(), anyFloat())),
              Map.of(id(), Map.of(month(), DayOfWeek.MONDAY)));
      assertThat(codec.decode(codec.encode(parts))).isEqualTo(parts);

      Arrayed arrayed =
          new Arrayed(
              BigInteger.valueOf(anyLong()).toByteArray(),
              text().toCharArray(),
              new float[] {anyFloat()},
              new double[][] {{anyDouble()}, null},
              new String[] {text(), null});
      assertThat(partsOf(arrays.decode(arrays.encode(arrayed)))).isDeepEqualTo(partsOf(arrayed));
    }
  }

  private static Object[][] partsOf(Arrayed value) {
    return new Object[][] {
      {Arrays.deepToString(new Object[] {value.bytes, value.letters, value.singles, value.reals})},
      value.texts
    };
  }

  @Test
  void aDecimalThatCannotBeParsedIsRefusedAtAnyWrite() {
    record Price(BigDecimal amount) {}
    Codec<Price> codec = Codec.json(Price.class);
    for (int i = 0; i < 100; i++) {
      codec.encode(new Price(BigDecimal.ONE));
    }
    Price huge = new Price(new BigDecimal(BigInteger.TEN.pow(600), Integer.MIN_VALUE));
    RoundTrips.assertRefusedBy(codec, huge, "'amount'");
  }

  private static final AtomicInteger MADE = new AtomicInteger();

  record Player(String team, long score, List<Month> months, Player rival) {
    Player {
      MADE.incrementAndGet();
    }
  }

  @Test
  void aWriteMakesNoCopyEvenForAnIndex() {
    HashIndex<Player, String> team = Index.hashed("team", KeyType.STRING, Player::team);
    Player player = new Player("red", 1, List.of(), null);
    try (Store store = Store.inMemory()) {
      Table<Long, Player> table = store.table("t", KeyType.LONG, Codec.json(Player.class), team);
      for (long key = 0; key < 1000; key++) {
        // Each codec for the class shares what is known of it.
        Codec.json(Player.class).encode(player);
        table.put(key, player);
      }
    }
    assertThat(MADE.get()).isLessThanOrEqualTo(1 + 32);
  }

  private Numbers numbers() {
    return new Numbers(
        random.nextBoolean(),
        (byte) anyInt(),
        (short) anyInt(),
        letter(),
        letter(),
        anyLong(),
        anyFloat(),
        anyDouble(),
        BigInteger.valueOf(anyLong()).pow(random.nextInt(40)),
        new BigDecimal(BigInteger.valueOf(anyLong()).pow(random.nextInt(40)), anyInt() / 3));
  }

  private Times times() {
    LocalDate date =
        LocalDate.ofEpochDay(within(LocalDate.MIN.toEpochDay(), LocalDate.MAX.toEpochDay()));
    int nanos = (int) within(0, 999_999_999);
    LocalTime time = LocalTime.ofSecondOfDay(within(0, 86_399)).withNano(nanos);
    return new Times(
        Instant.ofEpochSecond(
            within(Instant.MIN.getEpochSecond(), Instant.MAX.getEpochSecond()), nanos),
        Duration.ofSeconds(anyLong(), nanos),
        Period.of(anyInt(), anyInt(), anyInt()),
        date,
        time,
        date.atTime(time),
        date.atTime(time).atOffset(ZoneOffset.ofTotalSeconds((int) within(-64_800, 64_800))),
        month());
  }

  /** Favours the ends, zero and small numbers. */
  private long within(long least, long most) {
    return switch (random.nextInt(6)) {
      case 0 -> least;
      case 1 -> most;
      case 2 -> 0;
      default ->
          random.nextLong(least, most) >> random.nextInt(64 - Long.numberOfLeadingZeros(most));
    };
  }

  private long anyLong() {
    return within(Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private int anyInt() {
    return (int) within(Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  private double anyDouble() {
    return random.nextInt(9) == 0 ? anyInt() / 0.0 : Double.longBitsToDouble(anyLong());
  }

  private float anyFloat() {
    return random.nextInt(9) == 0 ? anyInt() / 0f : Float.intBitsToFloat(anyInt());
  }

  private char letter() {
    return (char) within(0, Character.MAX_VALUE);
  }

  private String text() {
    StringBuilder text = new StringBuilder();
    for (int i = random.nextInt(4); i > 0; i--) {
      text.append(random.nextInt(4) == 0 ? (char) random.nextInt(0xD800, 0xE000) : letter());
    }
    return text.toString();
  }

  private UUID id() {
    return new UUID(anyLong(), anyLong());
  }

  private Month month() {
    return Month.of(random.nextInt(1, 13));
  }
}
