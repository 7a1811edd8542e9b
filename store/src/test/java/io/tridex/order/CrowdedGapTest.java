package io.tridex.order;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Scan;
import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.KeptDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Tunings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Many moves into one gap. What they cost is told by the bytes that they log, and not by a clock.
 */
class CrowdedGapTest {
  private static final int MOVES = Profile.LONG ? 1_000_000 : 20_000;
  private static final HashIndex<Long, Long> PARITY =
      Index.hashed("parity", KeyType.LONG, n -> n % 2);

  private final KeptDisk disk = new KeptDisk();
  private Store store;
  private Table<Long, Long> table;

  /** Compaction is left to the test, so that the log tells what was written. */
  private void open(int labelBits) {
    Map<String, Object> changes =
        Map.of("background", false, "labelBits", labelBits, "slackBytes", 1 << 30);
    store = disk.open(Options.defaults(), Tunings.with(Tuning.DEFAULT, changes));
    table = store.table("list", KeyType.LONG, Codec.LONG, PARITY);
  }

  private void fill(int labelBits, long records) {
    open(labelBits);
    store.bulkLoad(() -> LongStream.range(0, records).forEach(key -> table.put(key, key)));
  }

  @AfterEach
  void close() {
    assertThat(store.verify().problems()).isEmpty();
    store.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"forwards", "backwards", "zigzag", "random"})
  void theLastMovesIntoOneGapLogLittleMoreThanTheFirst(String pattern) {
    fill(62, MOVES + 3L);
    Random random = new Random(1);
    int[] turn = {0};
    BooleanSupplier goesBefore =
        switch (pattern) {
          case "forwards" -> () -> false;
          case "backwards" -> () -> true;
          case "zigzag" -> () -> turn[0]++ % 2 == 0;
          default -> random::nextBoolean;
        };
    // Each record goes beside the one moved last, which so comes to lie on its other side.
    List<Long> left = new ArrayList<>(List.of(0L));
    Deque<Long> right = new ArrayDeque<>(List.of(1L));
    table.moveAfter(2L, 0L);
    long[] logged = new long[4];
    for (long key = 3; key < MOVES + 3; key++) {
      long bytes = key % (MOVES / 4) == 3 ? store.stats().logBytes() : 0;
      logged[(int) (key - 3) / (MOVES / 4)] += bytes;
      if (goesBefore.getAsBoolean()) {
        table.moveBefore(key, key - 1);
        right.addFirst(key - 1);
      } else {
        table.moveAfter(key, key - 1);
        left.add(key - 1);
      }
    }
    long last = store.stats().logBytes() - logged[3];
    assertThat(last).isLessThan((logged[1] - logged[0]) * 3 / 2).isLessThan(100L * MOVES / 4);
    left.add(MOVES + 2L);
    left.addAll(right);
    assertThat(table.inserted().keys().equals(left)).isTrue();
  }

  @Test
  void recordsThatTakeTurnsInOneGapLeaveNothingBehind() {
    fill(62, 4);
    table.moveAfter(2L, 0L);
    table.moveAfter(3L, 0L);
    long live = store.stats().liveBytes();
    for (int move = 0; move < MOVES; move++) {
      table.moveAfter(2L + move % 2, 0L);
    }
    store.compact();
    assertThat(store.stats().liveBytes()).isLessThan(live + 8);
    assertThat(store.stats().logBytes()).isLessThan(2_000);
  }

  @Test
  void recordsThatChaseEachOtherLeaveAFewBytesForEachMove() {
    fill(62, 3);
    for (long move = 0; move < MOVES; move++) {
      List<Long> keys = table.inserted().keys();
      table.moveBefore(keys.get(move % 2 == 0 ? 0 : 2), keys.get(move % 2 == 0 ? 2 : 1));
    }
    store.compact();
    assertThat(store.stats().logBytes()).isLessThan(2L * MOVES);
    table.clear();
    assertThat(store.stats().liveBytes()).isZero();
  }

  @Test
  void aMoveLogsNoValueAndLeavesTiesAlone() {
    fill(62, 6);
    Table<Long, byte[]> large = store.table("large", KeyType.LONG, Codec.BYTES);
    LongStream.range(0, 3).forEach(key -> large.put(key, new byte[100_000]));
    long before = store.stats().logBytes();
    assertThat(large.moveBefore(2L, 0L) && table.moveBefore(4L, 0L)).isTrue();
    assertThat(store.stats().logBytes() - before).isLessThan(1_000);
    assertThat(table.by(PARITY).equalTo(0L).keys()).containsExactly(0L, 2L, 4L);
    assertThat(table.inserted().and(table.by(PARITY).equalTo(0L)).keys())
        .containsExactly(4L, 0L, 2L);
  }

  @Test
  void aMoveThatChangesNothingLogsNothing() {
    fill(62, 3);
    long commit = store.stats().lastCommit();
    assertThat(table.moveAfter(1L, 0L) && table.moveBefore(1L, 2L) && table.moveBefore(1L, 1L))
        .isTrue();
    assertThat(table.moveAfter(9L, 0L) || table.moveBefore(0L, 9L) || table.moveAfter(9L, 9L))
        .isFalse();
    assertThat(store.stats().lastCommit()).isEqualTo(commit);
  }

  @Test
  void aCursorInALaneThatASnapshotLacksIsRefusedThere() {
    fill(1, 5);
    table.moveAfter(2L, 0L);
    try (Snapshot before = store.snapshot()) {
      table.moveAfter(3L, 2L);
      String cursor = table.inserted().cursorAfter(3L);
      assertThat(table.inserted().stream(cursor).map(Map.Entry::getKey)).containsExactly(1L, 4L);
      assertThatThrownBy(() -> before.table(table).inserted().page(cursor, 9))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("after this snapshot");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCursorInALaneAtEitherEndOutlivesAClear(boolean atFront) {
    fill(1, 5);
    table.moveBefore(2L, 0L);
    table.moveBefore(3L, 2L);
    table.moveToEnd(1L);
    table.moveAfter(0L, 1L);
    table.moveAfter(4L, 1L);
    String cursor = table.inserted().cursorAfter(atFront ? 3L : 4L);
    table.clear();
    LongStream.range(10, 14).forEach(key -> table.put(key, key));
    table.moveBefore(13L, 10L);
    table.moveToFront(12L);
    table.moveAfter(11L, 12L);
    assertThat(table.inserted().stream(cursor).map(Map.Entry::getKey)).endsWith(13L, 10L);
  }

  @Test
  void aScanGoesOnAtAMovedRecordUnlessThatHasLeftAndTheStoreWasClosed() {
    fill(62, 6);
    LongStream.of(5, 4, 3).forEach(key -> table.moveAfter(key, 0L));
    Scan<Long> first = table.scan(0, 2);
    Scan<Long> second = table.scan(first.next(), 1);
    assertThat(first.keys()).containsExactly(0L, 3L);
    table.remove(4L);
    assertThat(table.scan(first.next(), 9).keys()).containsExactly(5L, 1L, 2L);
    store.close();
    open(62);
    assertThat(table.scan(second.next(), 9).keys()).containsExactly(5L, 1L, 2L);
    assertThatThrownBy(() -> table.scan(first.next(), 9))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("start again at 0");
  }
}
