package io.tridex.testing.model;

import io.tridex.Bridge;
import io.tridex.KeyType;
import io.tridex.Tuple;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * A key type as the model understands it, without any encoding, and a source of keys that collide.
 *
 * @param normal gives one key for all that count as the same
 */
record Keys(
    KeyType<Object> type,
    Comparator<Object> order,
    UnaryOperator<Object> normal,
    Function<RandomGenerator, Object> source) {

  private static final List<String> PIECES = List.of("", "a", "A", "b", "\0", "\uFFFF", "😀");
  private static final List<Long> EXTREMES =
      List.of(Long.MIN_VALUE, Long.MAX_VALUE, -1L, 255L, 256L, 1L << 40);

  static final Keys WORDS = strings(random -> pick(random, PIECES) + pick(random, PIECES));
  static final Keys TEXTS = padded(1200);
  static final Keys INTS =
      of(KeyType.INT, Comparator.naturalOrder(), random -> random.nextInt(-40, 40));
  static final Keys FEW = of(KeyType.INT, Comparator.naturalOrder(), random -> random.nextInt(3));
  static final Keys LONGS =
      of(
          KeyType.LONG,
          Comparator.naturalOrder(),
          random -> random.nextInt(8) == 0 ? pick(random, EXTREMES) : random.nextLong(-30, 30));
  static final Keys DOUBLES =
      of(KeyType.DOUBLE, Comparator.naturalOrder(), random -> random.nextInt(-4, 30) / 4.0);

  static <T> T pick(RandomGenerator random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Returns words, some of them behind a long prefix that they share. */
  static Keys padded(int length) {
    return strings(
        random ->
            "p".repeat(random.nextInt(8) > 0 ? 0 : pick(random, List.of(7, 20, length)))
                + WORDS.any(random));
  }

  private static Keys strings(Function<RandomGenerator, String> source) {
    return of(KeyType.STRING, Keys::byCodePoint, source);
  }

  private static int byCodePoint(String a, String b) {
    int at = Arrays.mismatch(a.toCharArray(), b.toCharArray());
    return at < 0 || at == Math.min(a.length(), b.length())
        ? a.length() - b.length()
        : a.codePointAt(at) - b.codePointAt(at);
  }

  private static <K> Keys of(
      KeyType<K> type, Comparator<K> order, Function<RandomGenerator, K> source) {
    return new Keys(
        Bridge.erased(type),
        Comparator.comparing(Bridge.javaType(type)::cast, order),
        key -> key,
        source::apply);
  }

  /** Returns pairs. They are compared as far as both go, since a bound may be a leading part. */
  static Keys pairs(Keys first, Keys second) {
    List<Keys> parts = List.of(first, second);
    return of(
        KeyType.tuple(first.type, second.type),
        (a, b) -> {
          int order = 0;
          for (int i = 0; order == 0 && i < Math.min(a.size(), b.size()); i++) {
            order = Comparator.nullsFirst(parts.get(i).order).compare(a.get(i), b.get(i));
          }
          return order;
        },
        random -> {
          Object head = random.nextInt(5) == 0 ? null : first.any(random);
          return random.nextBoolean()
              ? Tuple.of(head)
              : Tuple.of(head, random.nextInt(5) == 0 ? null : second.any(random));
        });
  }

  Keys descending() {
    return new Keys(type.descending(), order.reversed(), normal, source);
  }

  Keys ignoringCase() {
    UnaryOperator<Object> lower = key -> ((String) key).toLowerCase(Locale.ROOT);
    return new Keys(
        Bridge.erased(KeyType.STRING_IGNORE_CASE),
        Comparator.comparing(lower, order),
        lower,
        source);
  }

  Object any(RandomGenerator random) {
    return source.apply(random);
  }

  boolean startsWith(Object key, Object prefix) {
    return normal.apply(key) instanceof String text
        ? text.startsWith((String) normal.apply(prefix))
        : order.compare(key, prefix) == 0;
  }

  boolean startsWithText(Object key, Object prefix) {
    if (!(key instanceof Tuple whole && prefix instanceof Tuple given)) {
      return startsWith(key, prefix);
    }
    int last = given.size() - 1;
    return (last == 0 || leading(whole, last).equals(leading(given, last)))
        && whole.get(last) instanceof String text
        && text.startsWith((String) given.get(last));
  }

  static Tuple leading(Tuple key, int parts) {
    return Tuple.of(IntStream.range(0, parts).mapToObj(key::get).toArray());
  }
}
