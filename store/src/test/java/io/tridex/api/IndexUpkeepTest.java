package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Snapshot;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.UniqueViolationException;
import io.tridex.testing.model.Item;
import io.tridex.testing.tools.KeptDisk;
import io.tridex.testing.tools.ManualClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Faults that other stores have shipped. {@code ModelProperties} tries each kind at random. */
class IndexUpkeepTest {
  private static final SortedIndex<Long, Long> VALUE = Index.sorted("value", KeyType.LONG, v -> v);

  private final ManualClock clock = new ManualClock();
  private final KeptDisk disk = new KeptDisk();
  private Store store = disk.open(Options.defaults().clock(clock));

  @AfterEach
  void verifyAndClose() {
    assertThat(store.verify().problems()).isEmpty();
    store.close();
  }

  private void reopen() {
    store.close();
    store = disk.open(Options.defaults().clock(clock));
  }

  private Table<Long, Long> numbers() {
    return store.table("numbers", KeyType.LONG, Codec.LONG, VALUE.unique());
  }

  private static List<Long> range(long from, long to) {
    return LongStream.range(from, to).boxed().toList();
  }

  @Test
  void aValueChangedInPlaceIsFoundUnderItsNewKeyOnly() {
    record Note(List<String> tags) {}
    HashIndex<Note, String> tags = Index.hashedEach("tags", KeyType.STRING, Note::tags);
    Table<Long, Note> notes = store.table("notes", KeyType.LONG, Codec.json(Note.class), tags);
    notes.put(1L, new Note(List.of("old")));
    Note note = notes.get(1L);
    note.tags().set(0, "new");
    assertThat(notes.get(1L).tags()).containsExactly("old");
    notes.put(1L, note);
    note.tags().clear();
    assertThat(notes.by(tags).equalTo("old").count()).isZero();
    assertThat(notes.by(tags).equalTo("new").values()).containsExactly(new Note(List.of("new")));
  }

  @Test
  void violatingTheLastUniqueIndexChangesNoIndex() {
    HashIndex<Long, Long> digit = Index.hashed("digit", KeyType.LONG, (Long v) -> v % 10).unique();
    Table<Long, Long> table = store.table("t", KeyType.LONG, Codec.LONG, VALUE.unique(), digit);
    table.putAll(Map.of(1L, 1L, 2L, 2L));
    assertThatThrownBy(() -> table.put(1L, 12L))
        .isInstanceOfSatisfying(
            UniqueViolationException.class,
            e ->
                assertThat(List.of(e.table(), e.index(), e.key(), e.holder()))
                    .isEqualTo(List.of("t", "digit", 2L, 2L)));
    assertThat(table.by(VALUE).values()).containsExactly(1L, 2L);
    assertThat(table.by(digit).equalTo(1L).keys()).containsExactly(1L);
  }

  @Test
  void clearLeavesNoOldEntryAndNoFalseViolation() {
    Table<Long, Long> table = numbers();
    range(0, 40).forEach(key -> table.put(key, key));
    table.clear();
    range(0, 40).forEach(key -> table.put(key, 39 - key));
    assertThat(table.by(VALUE).reversed().keys()).isEqualTo(range(0, 40));
  }

  @Test
  void everyRangeOverExtremeKeysEqualsAFilteredScan() {
    List<Long> keys = List.of(0L, Long.MAX_VALUE, -1L, 7L, Long.MIN_VALUE, 255L, 256L, -256L);
    SortedIndex<Long, Long> index = Index.sorted("not7", KeyType.LONG, v -> v == 7 ? null : v);
    Table<Long, Long> table = store.table("t", KeyType.LONG, Codec.LONG, index);
    keys.forEach(key -> table.put(key, key));
    for (long from : keys) {
      for (long to : keys) {
        assertThat(table.by(index).greaterThan(from).atMost(to).keys())
            .isEqualTo(keys.stream().filter(k -> k != 7 && k > from && k <= to).sorted().toList());
      }
    }
  }

  @Test
  void anIteratorGivesItsSnapshotThroughDeletesAndCompactions() {
    Table<Long, Long> table = numbers();
    store.transaction(() -> range(0, 600).forEach(key -> table.put(key, key)));
    List<Long> seen = new ArrayList<>();
    for (Map.Entry<Long, Long> entry : table.by(VALUE)) {
      seen.add(entry.getValue());
      if (seen.size() % 200 == 1) {
        table.by(VALUE).atLeast(entry.getValue()).limit(250).removeAll();
        store.compact();
      }
    }
    assertThat(seen).isEqualTo(range(0, 600));
  }

  @Test
  void insertionOrderSurvivesCompactionAndReopening() {
    Table<Long, Long> table = numbers();
    range(0, 5).forEach(key -> table.put(key, key));
    table.put(0L, 10L);
    table.remove(1L);
    table.put(1L, 1L);
    table.moveToFront(3L);
    store.compact();
    reopen();
    assertThat(numbers().inserted().keys()).containsExactly(3L, 0L, 2L, 4L, 1L);
  }

  @Test
  void anExpiredRecordIsGoneEverywhereWithoutAWrite() {
    Table<Long, Long> table = numbers();
    store.transaction(
        () -> range(0, 300).forEach(key -> table.put(key, key, Duration.ofSeconds(1))));
    table.put(300L, 300L);
    try (Snapshot before = store.snapshot()) {
      clock.advance(Duration.ofMillis(999));
      assertThat(table.size()).isEqualTo(301);
      clock.advance(Duration.ofMillis(1));
      assertThat(table.get(0L)).isNull();
      assertThat(table.size()).isOne();
      assertThat(table.by(VALUE).rankOf(300L)).isZero();
      assertThat(table.by(VALUE).counts()).containsExactly(Map.entry(300L, 1L));
      assertThat(before.table(table).by(VALUE).count()).isEqualTo(301);
    }
    reopen();
    assertThat(numbers().inserted().keys()).containsExactly(300L);
    assertThat(numbers().putIfAbsent(-1L, 0L)).isTrue();
  }

  @Test
  void aRecordThatCannotBeDecodedIsNotLostByPolling() {
    store.table("t", KeyType.LONG, Codec.JSON).put(1L, "[]");
    Table<Long, Item> items = store.table("t", KeyType.LONG, Codec.json(Item.class));
    assertThatThrownBy(items.inserted()::pollFirst).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> items.asMap().remove(1L)).isInstanceOf(IllegalArgumentException.class);
    assertThat(items.size()).isOne();
  }

  @Test
  void anIdNeverComesAgain() {
    Table<Long, Long> table = numbers();
    range(0, 3).forEach(value -> table.put(table.nextId(), value));
    assertThat(table.inserted().keys()).containsExactly(1L, 2L, 3L);
    table.clear();
    store.compact();
    store.close();
    disk.deleteIndexFiles(true);
    reopen();
    assertThat(numbers().nextId()).isEqualTo(4);
  }
}
