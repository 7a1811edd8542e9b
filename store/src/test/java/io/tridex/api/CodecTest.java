package io.tridex.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.LimitException;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mapdb.Serializer;

class CodecTest {
  record Point(int x, LocalDate day, Optional<String> note) {}

  record Node(String name, Instant time, Node next) {}

  record Tagged(List<String> tags) {}

  record Wrapper(Tagged inner) {}

  static final class Opaque {
    @SuppressWarnings("UnusedVariable")
    private final int hidden = 1;
  }

  enum Suit {
    HEARTS;

    @Override
    public String toString() {
      return "Red hearts";
    }
  }

  record Meeting(
      ZonedDateTime zoned,
      OffsetDateTime offset,
      OffsetTime time,
      Suit suit,
      Map<Suit, ZonedDateTime> bySuit) {}

  public static final class Basket {
    private final List<String> items = new ArrayList<>();

    public List<String> getItems() {
      return items;
    }
  }

  @Test
  void zonesOffsetsAndConstantsReadBackAsTheyWere() {
    ZonedDateTime paris = ZonedDateTime.parse("2026-07-01T00:30+02:00[Europe/Paris]");
    Meeting meeting =
        new Meeting(
            paris,
            paris.toOffsetDateTime(),
            paris.toOffsetDateTime().toOffsetTime(),
            Suit.HEARTS,
            Map.of(Suit.HEARTS, paris));
    byte[] bytes = Codec.json(Meeting.class).encode(meeting);

    assertThat(Codec.json(Meeting.class).decode(bytes)).isEqualTo(meeting);
    assertThat(new String(bytes, UTF_8)).contains("HEARTS").doesNotContain("Red");
  }

  @Test
  void aFinalFieldReadsBack() {
    Basket basket = new Basket();
    basket.getItems().add("pear");
    Codec<Basket> codec = Codec.json(Basket.class);

    assertThat(codec.decode(codec.encode(basket)).getItems()).containsExactly("pear");
  }

  @Test
  void whatCouldNotBeReadBackIsNotWritten() {
    Codec<Object> codec = Codec.json(Object.class);

    assertThat(codec.decode(codec.encode(BigInteger.TEN.pow(999))))
        .isEqualTo(BigInteger.TEN.pow(999));
    assertThatThrownBy(() -> codec.encode(List.of(BigInteger.TEN.pow(1000))))
        .isInstanceOf(LimitException.class);
    assertThatThrownBy(() -> codec.encode(Map.of("n".repeat(50_001), 1)))
        .isInstanceOf(LimitException.class);
    assertThatThrownBy(() -> codec.encode(Map.of("\uD83D", 1)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aPopularValueStaysCachedAmongManyThatAreReadOnce() {
    try (Store store = Store.inMemory()) {
      Table<Integer, Node> table = store.table("t", KeyType.INT, Codec.json(Node.class));
      store.transaction(
          () ->
              IntStream.range(0, 60_000)
                  .forEach(key -> table.put(key, new Node("n" + key, Instant.EPOCH, null))));
      for (int key = 1; key < 60_000; key++) {
        assertThat(table.get(key).name()).isEqualTo("n" + key);
        table.get(0);
      }
      assertThat(store.stats().valueHits()).isGreaterThan(59_000);
    }
  }

  @Test
  void onlyDeeplyImmutableRecordsAreCached() {
    assertThat(Codec.json(Node.class).cacheable()).isTrue();
    assertThat(Stream.of(Tagged.class, Wrapper.class, Point.class, Opaque.class, Map.class))
        .noneMatch(type -> Codec.json(type).cacheable());
  }

  @Test
  void aCachedValueIsNeverStale() {
    try (Store store = Store.inMemory()) {
      Table<Integer, Node> table = store.table("t", KeyType.INT, Codec.json(Node.class));
      table.put(1, new Node("a", Instant.EPOCH, null));
      assertThat(table.get(1)).isSameAs(table.get(1));
      assertThat(store.stats().valueHits()).isEqualTo(1);

      // The rolled-back record and the next one have the same address in the log.
      assertThatThrownBy(
              () ->
                  store.transaction(
                      () -> {
                        table.put(1, new Node("b", Instant.EPOCH, null));
                        throw new IllegalStateException(table.get(1).name());
                      }))
          .hasMessage("b");
      table.put(1, new Node("c", Instant.EPOCH, null));
      assertThat(table.get(1).name()).isEqualTo("c");
    }
  }

  @Test
  void anObjectThatWouldBeStoredEmptyIsRefused() {
    assertThatThrownBy(() -> Codec.json(Opaque.class).encode(new Opaque()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("Opaque");
  }

  @Test
  void jsonIsPlainAndRoundTrips() {
    Point point = new Point(-1, LocalDate.of(2026, 3, 4), Optional.of("é"));
    byte[] bytes = Codec.json(Point.class).encode(point);
    assertThat(new String(bytes, UTF_8))
        .isEqualTo("{\"x\":-1,\"day\":\"2026-03-04\",\"note\":\"é\"}");
    assertThat(Codec.json(Point.class).decode(bytes)).isEqualTo(point);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", " ", "{", "{} {}", "{'a':1}", "[1,]", "nul", "\"a", "01", "{\"a\":\"\n\"}"})
  void textThatIsNotJsonIsRefused(String text) {
    assertThatThrownBy(() -> Codec.JSON.encode(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("not valid JSON");
  }

  @Test
  void fieldsAreFoundThroughObjectsAndArrays() {
    byte[] json =
        "{\"a\":{\"b\":1.10},\"c.d\":true,\"e\":[{\"f\":\"x\"},{\"f\":[\"y\",null]},3],\"g\":null}"
            .getBytes(UTF_8);
    assertThat(Bridge.jsonField(json, "a.b")).containsExactly("1.10");
    assertThat(Bridge.jsonField(json, "c.d")).containsExactly("true");
    assertThat(Bridge.jsonField(json, "e.f")).containsExactly("x", "y");
    assertThat(Bridge.jsonField(json, "g")).isEmpty();
    assertThat(Bridge.jsonField(json, "a.b.c")).isEmpty();
    assertThatThrownBy(() -> Bridge.jsonField(json, "a")).hasMessageContaining("holds an object");
  }

  @Test
  void mapDbSerializersRoundTripUnderTheirOwnNames() {
    Codec<long[]> codec = Codec.of(Serializer.LONG_ARRAY);
    assertThat(codec.name()).isEqualTo("mapdb:long_array");
    assertThat(codec.decode(codec.encode(new long[] {1, -2}))).containsExactly(1, -2);
  }
}
