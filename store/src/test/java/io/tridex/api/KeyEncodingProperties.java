package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.KeyType;
import io.tridex.Tuple;
import io.tridex.testing.tools.Profile;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/**
 * Every key type, alone and composed at random, against a comparator that knows nothing of bytes.
 */
class KeyEncodingProperties {
  record Kind(KeyType<Object> type, Arbitrary<Object> keys, Comparator<Object> order) {
    @SuppressWarnings("unchecked")
    static <K> Kind of(KeyType<K> type, Arbitrary<K> keys, Comparator<? super K> order) {
      return new Kind((KeyType<Object>) type, keys.map(key -> key), (Comparator<Object>) order);
    }

    Kind descending() {
      return new Kind(type.descending(), keys, order.reversed());
    }

    @Override
    public String toString() {
      return type.name();
    }
  }

  /** Neither the order of declaration nor that of the texts is the order of the names. */
  enum Mark {
    B,
    AB,
    A_,
    A {
      @Override
      public String toString() {
        return "last";
      }
    }
  }

  record Sample(Kind kind, List<Object> keys) {}

  private static final int KEYS = Profile.LONG ? 60 : 12;

  private static final Comparator<String> BY_CODE_POINT =
      (a, b) -> Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray());

  private static Arbitrary<String> texts() {
    return Arbitraries.of("\0", "\1", "a", "A", "b", "ÿ", "Σ", "ς", "\uFFFF", "😀", "\"", "\\")
        .list()
        .ofMaxSize(5)
        .map(parts -> String.join("", parts));
  }

  private static Arbitrary<Kind> simpleKinds() {
    return Arbitraries.of(
        Kind.of(KeyType.STRING, texts(), BY_CODE_POINT),
        Kind.of(
            KeyType.STRING_IGNORE_CASE,
            texts(),
            Comparator.comparing(
                text -> text.replace('A', 'a').replace('Σ', 'σ').replace('ς', 'σ'), BY_CODE_POINT)),
        Kind.of(
            KeyType.ofEnum(Mark.class),
            Arbitraries.of(Mark.class),
            Comparator.comparing(Mark::name)),
        Kind.of(KeyType.INT, Arbitraries.integers(), Integer::compare),
        Kind.of(KeyType.LONG, Arbitraries.longs(), Long::compare),
        Kind.of(
            KeyType.DOUBLE,
            Arbitraries.oneOf(
                Arbitraries.longs().map(Double::longBitsToDouble),
                Arbitraries.doubles().withStandardSpecialValues()),
            (a, b) -> a == 0 && b == 0 ? 0 : Double.compare(a, b)),
        Kind.of(
            KeyType.DECIMAL,
            Combinators.combine(Arbitraries.bigIntegers(), Arbitraries.integers().between(-60, 60))
                .as(BigDecimal::new),
            BigDecimal::compareTo),
        Kind.of(KeyType.BOOLEAN, Arbitraries.of(true, false), Boolean::compare),
        Kind.of(
            KeyType.BYTES,
            Arbitraries.of((byte) 0, (byte) 1, (byte) 127, (byte) -128, (byte) -1)
                .array(byte[].class)
                .ofMaxSize(5),
            Arrays::compareUnsigned),
        Kind.of(
            KeyType.UUID,
            Combinators.combine(Arbitraries.longs(), Arbitraries.longs()).as(java.util.UUID::new),
            Comparator.comparing(Object::toString)),
        Kind.of(
            KeyType.INSTANT,
            Combinators.combine(
                    Arbitraries.longs()
                        .between(Instant.MIN.getEpochSecond(), Instant.MAX.getEpochSecond()),
                    Arbitraries.longs().between(0, 999_999_999))
                .as(Instant::ofEpochSecond),
            Instant::compareTo),
        Kind.of(
            KeyType.DATE,
            Arbitraries.longs()
                .between(LocalDate.MIN.toEpochDay(), LocalDate.MAX.toEpochDay())
                .map(LocalDate::ofEpochDay),
            LocalDate::compareTo));
  }

  private static Kind tuple(List<Kind> parts) {
    Comparator<Tuple> order = Comparator.comparingInt(Tuple::size);
    for (int i = 0; i < parts.size(); i++) {
      int part = i;
      order = order.thenComparing(key -> key.get(part), Comparator.nullsFirst(parts.get(i).order));
    }
    return Kind.of(
        KeyType.tuple(parts.stream().map(Kind::type).toArray(KeyType<?>[]::new)),
        Combinators.combine(
                parts.stream()
                    .map(part -> part.keys.injectNull(0.15).injectDuplicates(0.4))
                    .toList())
            .as(values -> Tuple.of(values.toArray())),
        order);
  }

  private static Arbitrary<Kind> kinds(int depth) {
    Arbitrary<Kind> kinds =
        depth == 0
            ? simpleKinds()
            : Arbitraries.oneOf(
                simpleKinds(),
                kinds(depth - 1)
                    .list()
                    .ofMinSize(1)
                    .ofMaxSize(3)
                    .map(KeyEncodingProperties::tuple));
    return Arbitraries.oneOf(kinds, kinds.map(Kind::descending));
  }

  @Provide
  Arbitrary<Sample> samples() {
    return kinds(2)
        .flatMap(kind -> kind.keys.list().ofSize(KEYS).map(keys -> new Sample(kind, keys)))
        .withoutEdgeCases();
  }

  @Property(seed = "1", tries = 400)
  void bytesSortAsKeysDo(@ForAll("samples") Sample sample) {
    KeyType<Object> type = sample.kind.type;
    for (Object a : sample.keys) {
      for (Object b : sample.keys) {
        assertThat(
                Integer.signum(
                    Arrays.compareUnsigned(Bridge.encode(type, a), Bridge.encode(type, b))))
            .as("%s and %s", a, b)
            .isEqualTo(Integer.signum(sample.kind.order.compare(a, b)));
      }
    }
  }

  @Property(seed = "2", tries = 400)
  void keysComeBackFromBytesAndFromText(@ForAll("samples") Sample sample) {
    KeyType<Object> type = sample.kind.type;
    KeyType<Object> named = KeyType.named(type.name());
    assertThat(named).isEqualTo(type);
    for (Object key : sample.keys) {
      // A type that is known only by its name has a constant as a string, and the same bytes.
      byte[] bytes = Bridge.encode(type, key);
      assertThat(Bridge.encode(named, Bridge.decode(named, bytes))).isEqualTo(bytes);
      assertThat(Bridge.encode(named, named.parse(type.format(key)))).isEqualTo(bytes);
      assertThat(Bridge.encode(type, type.parse(named.format(Bridge.decode(named, bytes)))))
          .isEqualTo(bytes);
      assertThat(Bridge.decode(type, Bridge.encode(type, key)))
          .usingComparator(sample.kind.order)
          .isEqualTo(key);
      assertThat(type.parse(type.format(key))).usingComparator(sample.kind.order).isEqualTo(key);
    }
  }

  @Provide
  Arbitrary<String> text() {
    return texts();
  }

  @Property(seed = "3", tries = 1000)
  void aPrefixOfTheTextIsAPrefixOfTheBytes(@ForAll("text") String a, @ForAll("text") String b) {
    for (KeyType<String> type : List.of(KeyType.STRING, KeyType.STRING.descending())) {
      for (String key : List.of(a, b + a)) {
        byte[] bytes = Bridge.encode(type, key);
        byte[] prefix = Bridge.encodePrefix(type, b);
        assertThat(
                bytes.length >= prefix.length
                    && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length))
            .isEqualTo(key.startsWith(b));
      }
    }
  }
}
