package io.tridex.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.dynatrace.hash4j.hashing.Hashing;
import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.KeptDisk;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CursorTest {
  private static final SortedIndex<Long, Long> VALUE = Index.sorted("value", KeyType.LONG, v -> v);

  private final KeptDisk disk = new KeptDisk();
  private final Store store = disk.open();
  private final Table<Long, Long> table = filled(store, "t");
  private final String cursor = table.by(VALUE).page(null, 2).next();

  @AfterEach
  void close() {
    store.close();
  }

  private static Table<Long, Long> filled(Store store, String name) {
    Table<Long, Long> table = store.table(name, KeyType.LONG, Codec.LONG, VALUE);
    LongStream.range(0, 5).forEach(key -> table.putIfAbsent(key, key / 3));
    return table;
  }

  private static void assertRefused(View<Long, Long> view, String cursor, String words) {
    assertThatThrownBy(() -> view.page(cursor, 1))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(words);
  }

  @Test
  void aCursorOutlivesItsRecordAndARestart() {
    table.remove(1L);
    store.compact();
    store.close();
    try (Store reopened = disk.open()) {
      View<Long, Long> view = reopened.table("t", KeyType.LONG, Codec.LONG, VALUE).by(VALUE);
      assertThat(view.stream(cursor).map(Map.Entry::getKey)).containsExactly(2L, 3L, 4L);
      assertThat(view.page(cursor, 3).next()).isNull();
    }
  }

  @Test
  void aCursorShowsNoHashOfAKey() {
    HashIndex<String, String> same = Index.hashed("same", KeyType.STRING, value -> value);
    Table<Integer, String> texts = store.table("texts", KeyType.INT, Codec.STRING, same);
    for (String chosen : List.of("chosen", "")) {
      texts.putAll(Map.of(1, chosen, 2, chosen));
      String next = texts.by(same).equalTo(chosen).page(null, 1).next();
      // The seed of the store is 1.
      long hash = Hashing.komihash5_0(1).hashBytesToLong(chosen.getBytes(UTF_8));
      assertThat(HexFormat.of().formatHex(Base64.getUrlDecoder().decode(next)))
          .doesNotContain(HexFormat.of().toHexDigits((int) hash));
      assertThat(texts.by(same).equalTo(chosen).stream(next)).hasSize(1);
    }
  }

  @Test
  void aMalformedCursorIsRefused() {
    assertThat(cursor).matches("[\\w-]+");
    for (int i = 0; i < cursor.length() - 1; i++) {
      StringBuilder changed = new StringBuilder(cursor);
      changed.setCharAt(i, cursor.charAt(i) == 'A' ? 'B' : 'A');
      assertRefused(table.by(VALUE), changed.toString(), "malformed");
      assertRefused(table.by(VALUE), cursor.substring(0, i), "malformed");
    }
    List.of("?!", "é", "A".repeat(100_000))
        .forEach(text -> assertRefused(table.by(VALUE), text, "malformed"));
  }

  @Test
  void theCursorOfAnotherOrderIsRefused() {
    assertRefused(table.inserted(), cursor, "another index");
    assertRefused(filled(store, "other").by(VALUE), cursor, "another index");
    assertRefused(table.by(VALUE).reversed(), cursor, "opposite direction");
    try (Store other = Store.inMemory()) {
      assertRefused(filled(other, "t").by(VALUE), cursor, "or store");
    }
    assertRefused(
        store.table("t", KeyType.LONG, Codec.LONG, VALUE.version(2)).by(VALUE),
        cursor,
        "another index");
  }

  @Test
  void cursorAfterAgreesWithPages() {
    assertThat(table.by(VALUE).cursorAfter(1L)).isEqualTo(cursor);
    assertThat(table.by(VALUE).cursorAfter(4L)).isNull();
    assertThatThrownBy(() -> table.by(VALUE).equalTo(0L).cursorAfter(4L))
        .isInstanceOf(NoSuchElementException.class);
    assertThatThrownBy(() -> table.inserted().page(null, 0)).hasMessageContaining("positive");
  }

  @Test
  void aCursorFindsLaterRecordsAfterItsOwnHaveLeftTheLogAndTheIndexesAreRebuilt() {
    SimulatedDisk disk = new SimulatedDisk(1);
    String forward;
    String backward;
    try (Store first = Bridge.open(disk, Options.defaults(), Tuning.DEFAULT)) {
      Table<Integer, String> jobs = first.table("jobs", KeyType.INT, Codec.STRING);
      for (int key = 0; key < 10; key++) {
        jobs.put(key, "old");
        if (key < 5) {
          jobs.moveToFront(key);
        }
      }
      forward = jobs.inserted().page(null, 9).next();
      backward = jobs.inserted().reversed().page(null, 9).next();
      jobs.clear();
      first.compact();
    }
    disk.delete("checkpoint.tdx");

    try (Store second = Bridge.open(disk, Options.defaults(), Tuning.DEFAULT)) {
      Table<Integer, String> jobs = second.table("jobs", KeyType.INT, Codec.STRING);
      jobs.put(1, "at the end");
      jobs.put(2, "at the front");
      jobs.moveToFront(2);
      assertThat(jobs.inserted().page(forward, 9).entries())
          .containsExactly(Map.entry(1, "at the end"));
      assertThat(jobs.inserted().reversed().page(backward, 9).entries())
          .containsExactly(Map.entry(2, "at the front"));
    }
  }
}
