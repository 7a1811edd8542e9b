package io.tridex.space;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Snapshot;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Readers keep the files of their time, and only for as long as they can read. */
class CompactionTest {
  private static final int RECORDS = 600;
  private static final String FIRST_SEGMENT = "log-000000000001.tdx";
  private static final SortedIndex<String, String> VALUE =
      Index.sorted("value", KeyType.STRING, (String value) -> value);

  private final SimulatedDisk disk = new SimulatedDisk(1);
  private final Store store = Bridge.open(disk, Options.defaults(), Tunings.small(true, 1));
  private final Table<Integer, String> table = store.table("t", KeyType.INT, Codec.STRING, VALUE);

  @AfterEach
  void theStoreIsSound() {
    assertThat(store.verify().problems()).isEmpty();
    store.close();
    disk.assertNothingOpen();
    assertThat(disk.rebuilds()).isZero();
  }

  private static List<String> values(int version) {
    return IntStream.range(0, RECORDS).mapToObj(key -> version + ":" + (1000 + key)).toList();
  }

  private void write(int version) {
    List<String> values = values(version);
    store.transaction(() -> IntStream.range(0, RECORDS).forEach(k -> table.put(k, values.get(k))));
  }

  @Test
  void aSlowIteratorGivesItsOwnTime() {
    write(0);
    List<String> seen = new ArrayList<>();
    for (Map.Entry<Integer, String> entry : table.by(VALUE)) {
      if (seen.size() % 200 == 0) {
        table.clear();
        write(1 + seen.size());
        store.compact();
      }
      seen.add(entry.getValue());
    }

    assertThat(seen).isEqualTo(values(0));
    Threads.await("its files are gone", () -> !disk.list().contains(FIRST_SEGMENT));
  }

  @Test
  void eachSnapshotKeepsItsOwnTimeAndNoLaterFiles() {
    write(0);
    store.compact();
    try (Snapshot old = store.snapshot()) {
      write(1);
      try (Snapshot newer = store.snapshot()) {
        write(2);
        store.compact();
        assertThat(newer.table(table).by(VALUE).values()).isEqualTo(values(1));
      }
      store.compact();
      long held = store.stats().logBytes();
      for (int version = 3; version < 9; version++) {
        write(version);
        store.compact();
      }

      assertThat(old.table(table).by(VALUE).values()).isEqualTo(values(0));
      assertThat(old.table(table).get(5)).isEqualTo("0:1005");
      assertThat(store.stats().logBytes()).isLessThan(held * 3 / 2);
    }
  }

  @Test
  void anAbandonedIteratorFreesItsFiles() {
    write(0);
    List<Iterator<?>> holder = new ArrayList<>(List.of(table.inserted().iterator()));
    write(1);
    store.compact();
    assertThat(holder.get(0).hasNext()).isTrue();
    assertThat(disk.list()).contains(FIRST_SEGMENT);

    holder.clear();
    Threads.await(
        "its files are gone",
        () -> {
          System.gc();
          return !disk.list().contains(FIRST_SEGMENT);
        });
  }
}
