package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.Tuple;
import io.tridex.error.SchemaException;
import io.tridex.error.UniqueViolationException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the map views promise beyond the contracts of {@code java.util}. */
class MapViewTest {
  public static final class WithoutEquals {
    public int count;
  }

  private final Store store = Store.inMemory();
  private final Table<String, Long> table =
      store.table("t", KeyType.STRING, Codec.LONG, Index.keyOrder());

  @AfterEach
  void close() {
    store.close();
  }

  private static byte[] bytes(int value) {
    return new byte[] {(byte) value};
  }

  @Test
  void arraysMatchByTheirContents() {
    Table<byte[], byte[]> raw = store.table("raw", KeyType.BYTES, Codec.BYTES, Index.keyOrder());
    ConcurrentMap<byte[], byte[]> map = raw.asMap();
    for (int i : new int[] {200, 1, 2, 3, 4, 5}) {
      map.put(bytes(i), bytes(i));
    }
    assertThat(raw.asSortedMap().lastKey()).isEqualTo(bytes(200));
    assertThat(map.equals(raw.asSortedMap())).isTrue();
    assertThat(map.hashCode()).isEqualTo(raw.asSortedMap().hashCode());
    assertThat(map.containsValue(bytes(2))).isTrue();
    assertThat(map.replace(bytes(1), bytes(9), bytes(7))).isFalse();
    assertThat(map.replace(bytes(1), bytes(1), bytes(7))).isTrue();
    assertThat(map.remove(bytes(1), bytes(7))).isTrue();
    map.keySet().retainAll(List.of(bytes(2), bytes(3), bytes(4), bytes(5)));
    map.values().retainAll(List.of(bytes(2), bytes(3), bytes(4)));
    map.values().removeAll(List.of(bytes(4)));
    map.entrySet().retainAll(List.of(Map.entry(bytes(2), bytes(2)), Map.entry(bytes(3), bytes(0))));
    assertThat(raw.inserted().keys()).containsExactly(bytes(2));
  }

  @Test
  void changingAnArrayMovesNeitherABoundNorTheIterator() {
    Table<byte[], Long> raw = store.table("raw", KeyType.BYTES, Codec.LONG, Index.keyOrder());
    raw.putAll(Map.of(bytes(1), 1L, bytes(2), 2L, bytes(3), 3L));
    byte[] bound = bytes(2);
    NavigableMap<byte[], Long> tail = raw.asSortedMap().tailMap(bound, true);
    bound[0] = 0;
    Iterator<byte[]> keys = tail.keySet().iterator();
    keys.next()[0] = 3;
    keys.remove();
    assertThat(raw.byKey().values()).containsExactly(1L, 3L);
  }

  @Test
  void compareAndSetWorksOnAClassWithoutEquals() {
    ConcurrentMap<String, WithoutEquals> map =
        store.table("plain", KeyType.STRING, Codec.json(WithoutEquals.class)).asMap();
    WithoutEquals one = new WithoutEquals();
    one.count = 1;
    map.put("a", new WithoutEquals());
    assertThat(map.replace("a", one, one)).isFalse();
    assertThat(map.replace("a", map.get("a"), one)).isTrue();
    assertThat(map.get("a").count).isEqualTo(1);
  }

  @Test
  void whatCannotBeAKeyIsAbsent() {
    table.put("1", 1L);
    for (Map<String, Long> map : List.of(table.asMap(), table.asSortedMap().tailMap("0"))) {
      for (Object key : List.<Object>of(1, bytes('1'), "\uD800", "x".repeat(70_000))) {
        assertThat(map.get(key)).isNull();
        assertThat(map.remove(key)).isNull();
        assertThat(map.containsKey(key)).isFalse();
      }
    }
    NavigableMap<Object, byte[]> untyped = store.rawTable("t").asSortedMap();
    assertThatThrownBy(() -> untyped.floorKey(1)).isInstanceOf(ClassCastException.class);
    assertThatThrownBy(() -> untyped.put(1, new byte[8])).hasMessageContaining("must be a String");
  }

  @Test
  void theComparatorIsTheOrderOfTheKeyType() {
    table.putAll(Map.of("\uFFFF", 1L, "\uD83D\uDE00", 2L));
    NavigableMap<String, Long> map = table.asSortedMap();
    assertThat(map.values()).containsExactly(1L, 2L);
    assertThat(List.copyOf(map.keySet())).isSortedAccordingTo(map.comparator());
  }

  @Test
  void leadingPartsOfATupleBoundASubMap() {
    Table<Tuple, Long> grid =
        store.table("grid", KeyType.tuple(KeyType.INT, KeyType.INT), Codec.LONG, Index.keyOrder());
    for (int i = 0; i < 9; i++) {
      grid.put(Tuple.of(i / 3, i % 3), (long) i);
    }
    assertThat(grid.asSortedMap().subMap(Tuple.of(1), Tuple.of(2)).values())
        .containsExactly(3L, 4L, 5L);
  }

  @Test
  void aSubMapRefusesWritesOutsideItsRange() {
    table.putAll(Map.of("a", 1L, "m", 2L));
    NavigableMap<String, Long> head = table.asSortedMap().headMap("m", false);
    Stream.<Runnable>of(
            () -> head.put("m", 0L),
            () -> head.putIfAbsent("z", 0L),
            () -> head.putAll(Map.of("b", 0L, "z", 0L)),
            () -> head.merge("m", 0L, Long::sum),
            () -> head.computeIfAbsent("z", key -> 0L),
            () -> head.tailMap("m", true),
            () -> head.subMap("c", "b"))
        .forEach(
            call -> assertThatThrownBy(call::run).isInstanceOf(IllegalArgumentException.class));
    assertThat(head.remove("m")).isNull();
    head.clear();
    assertThat(table.asMap()).isEqualTo(Map.of("m", 2L));
  }

  @Test
  void bulkWritesAreAllOrNothing() {
    Table<String, Long> unique =
        store.table(
            "unique",
            KeyType.STRING,
            Codec.LONG,
            Index.<Long, Long>hashed("value", KeyType.LONG, value -> value).unique());
    unique.put("a", 1L);
    unique.put("b", 0L);
    assertThatThrownBy(() -> unique.asMap().replaceAll((key, value) -> 7L))
        .isInstanceOf(UniqueViolationException.class);
    assertThatThrownBy(() -> unique.asMap().values().removeIf(value -> 1 / value == 1))
        .isInstanceOf(ArithmeticException.class);
    assertThat(unique.inserted().values()).containsExactly(1L, 0L);
  }

  @Test
  void aStreamGivesOneStateWhateverIsWrittenMeanwhile() {
    for (long i = 0; i < 600; i++) {
      table.put("k" + i, i);
    }
    Map<String, Long> map = table.asMap();
    assertThat(map.keySet().stream().map(key -> map.put(key + "+", 0L) == null).toList())
        .hasSize(600);
    assertThat(map).hasSize(1200);
  }

  @Test
  void setValueDoesNotBringARemovedRecordBack() {
    table.put("a", 1L);
    Map.Entry<String, Long> entry = table.asMap().entrySet().iterator().next();
    table.remove("a");
    entry.setValue(2L);
    assertThat(table.size()).isZero();
  }

  @Test
  void onlyPutClearsAnExpiry() {
    table.put("a", 1L, Duration.ofDays(1));
    table.asMap().replace("a", 2L);
    table.asMap().replaceAll((key, value) -> value + 1);
    assertThat(table.expiresAt("a")).isNotNull();
    assertThat(table.asMap().put("a", 4L)).isEqualTo(3L);
    assertThat(table.expiresAt("a")).isNull();
  }

  @Test
  void theMapsOfASnapshotAreFrozenAndReadOnly() {
    table.put("a", 1L);
    try (Snapshot snapshot = store.snapshot()) {
      table.clear();
      NavigableMap<String, Long> frozen = snapshot.table(table).asSortedMap();
      assertThat(frozen).isEqualTo(Map.of("a", 1L));
      assertThatThrownBy(frozen::pollFirstEntry).isInstanceOf(UnsupportedOperationException.class);
    }
  }

  @Test
  void aSortedMapNeedsKeyOrder() {
    assertThatThrownBy(store.table("bare", KeyType.STRING, Codec.LONG)::asSortedMap)
        .isInstanceOf(SchemaException.class)
        .hasMessageContaining("Index.keyOrder()");
  }
}
