package io.tridex.testing.model;

import io.tridex.Codec;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The value in the model properties. Any field but the lists and the fault may be null. */
public record Item(
    Long score,
    String name,
    Place place,
    List<String> tags,
    Integer serial,
    List<Integer> codes,
    Long weight,
    Fault fault) {

  /** Sums of these overflow on the way, and often come back. */
  private static final List<Long> HEAVY =
      List.of(Long.MAX_VALUE, -Long.MAX_VALUE, Long.MIN_VALUE, 1L << 62, -(1L << 62));

  record Place(String city) {}

  enum Fault {
    NONE,
    IN_CODEC,
    IN_INDEX_FUNCTION
  }

  /** What the caller's code throws on purpose. */
  public static final class Planned extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** JSON, but for the items that are meant to fail. */
  record FailingCodec(boolean cacheable) implements Codec<Item> {
    private static final Codec<Item> PLAIN = Codec.json(Item.class);

    @Override
    public String name() {
      return PLAIN.name();
    }

    @Override
    public byte[] encode(Item item) {
      item.failIf(Fault.IN_CODEC);
      return PLAIN.encode(item);
    }

    @Override
    public Item decode(byte[] bytes) {
      return PLAIN.decode(bytes);
    }
  }

  static Item any(RandomGenerator random) {
    int trouble = random.nextInt(50);
    return new Item(
        random.nextInt(6) == 0 ? null : (Long) Keys.LONGS.any(random),
        trouble == 0 ? "n".repeat(4097) : orNull(random, () -> (String) Keys.TEXTS.any(random)),
        orNull(random, () -> new Place((String) Keys.WORDS.any(random))),
        Stream.generate(() -> (String) Keys.WORDS.any(random)).limit(random.nextInt(4)).toList(),
        random.nextInt(3) == 0 ? (Integer) Keys.INTS.any(random) : null,
        Stream.generate(() -> (Integer) Keys.INTS.any(random))
            .limit(Math.max(0, random.nextInt(12) - 9))
            .toList(),
        anyWeight(random),
        trouble == 1 ? Fault.IN_CODEC : trouble == 2 ? Fault.IN_INDEX_FUNCTION : Fault.NONE);
  }

  /** Returns an item that no index refuses. */
  static Item harmless(RandomGenerator random) {
    Long score = (Long) Keys.LONGS.any(random);
    List<String> tags = List.of((String) Keys.WORDS.any(random));
    return new Item(
        score,
        (String) Keys.WORDS.any(random),
        null,
        tags,
        null,
        List.of(),
        anyWeight(random),
        Fault.NONE);
  }

  static Long anyWeight(RandomGenerator random) {
    return orNull(
        random,
        () -> random.nextInt(5) == 0 ? Keys.pick(random, HEAVY) : random.nextLong(-1000, 1000));
  }

  private static <T> T orNull(RandomGenerator random, Supplier<T> value) {
    return random.nextInt(5) == 0 ? null : value.get();
  }

  Item withScore(Long newScore) {
    return new Item(newScore, name, place, tags, serial, codes, weight, fault);
  }

  Item withWeight(Long newWeight) {
    return new Item(score, name, place, tags, serial, codes, newWeight, fault);
  }

  long weightOrZero() {
    return weight == null ? 0 : weight;
  }

  String city() {
    return place == null ? null : place.city();
  }

  Item failIf(Fault where) {
    if (fault == where) {
      throw new Planned();
    }
    return this;
  }
}
