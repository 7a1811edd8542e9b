package io.tridex.damage;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Report;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.damage.Specimen.Spot;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.PlainLogReader;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.Crowd;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Whichever records, places or stretches a log has lost, its salvage has one usable order. */
class SalvagedMovesTest {
  /** Without compaction, so that the places and orders that were replaced are still in the log. */
  private static final Tuning TUNING =
      Tunings.with(
          Tuning.tiny(false, 1),
          Map.of("slackBytes", 1 << 20, "tailBytes", 1L << 20, "maxCacheBytes", 1L << 20));

  private static final SortedIndex<Long, Long> SUM =
      Index.sorted("sum", KeyType.LONG, (Long value) -> value % 3).summing(value -> value);

  private final SimulatedDisk disk = new SimulatedDisk(1);
  private List<Long> order;

  private static Table<Long, Long> table(Store store) {
    return store.table("t", KeyType.LONG, Codec.LONG, SUM);
  }

  @BeforeEach
  void crowdTheGaps() {
    try (Store store = Bridge.open(disk, Options.defaults(), TUNING)) {
      Table<Long, Long> table = table(store);
      LongStream.range(0, 24).forEach(key -> table.put(key, key));
      Crowd.into(table, 0L, LongStream.range(4, 19).boxed().toList(), 42);
      // Each of these takes the place that the one before has left.
      table.moveAfter(20L, 1L);
      table.moveAfter(20L, 2L);
      table.moveAfter(21L, 1L);
      table.remove(21L);
      table.moveAfter(22L, 1L);
      order = table.inserted().keys();
    }
    assertThat(new PlainLogReader(disk).renumbered("t")).isPositive();
  }

  @Test
  void aSoundLogKeepsItsOrder() {
    assertThat(salvage(disk, "nothing lost")).isEqualTo(order);
  }

  @Test
  void anyOneEntryMayBeLost() {
    for (String name : segments()) {
      // The step meets each place and stretch, and that of the long profile every entry.
      for (int offset = 40; offset < disk.size(name); offset += Profile.LONG ? 5 : 19) {
        SimulatedDisk files = disk.copy();
        Specimen.flip(files, new Spot(name, offset));
        assertThat(salvage(files, name + " at " + offset))
            .hasSizeGreaterThanOrEqualTo(order.size() - 1);
      }
    }
  }

  @Test
  void anySegmentMayBeLost() {
    for (String name : segments()) {
      SimulatedDisk files = disk.copy();
      files.delete(name);
      assertThat(salvage(files, "without " + name)).isNotEmpty();
    }
  }

  private List<String> segments() {
    return disk.list().stream().filter(name -> name.matches("log-\\d+\\.tdx")).toList();
  }

  private List<Long> salvage(SimulatedDisk files, String loss) {
    SimulatedDisk target = new SimulatedDisk(1);
    Report report = Bridge.salvage(files, target, TUNING);
    assertThat(new PlainLogReader(target).hasSoundPlaces("t"))
        .as("%s: sound places", loss)
        .isTrue();
    try (Store store = Bridge.open(target, Options.defaults(), TUNING)) {
      assertThat(store.verify().problems()).as(loss).isEmpty();
      Table<Long, Long> table = table(store);
      List<Long> keys = table.inserted().keys();
      assertThat(keys.equals(order) || !report.ok()).as("%s: reported", loss).isTrue();
      assertThat(Crowd.paged(table.inserted())).as(loss).doesNotHaveDuplicates().isEqualTo(keys);
      assertThat(table.by(SUM).sum()).as(loss).isEqualTo(keys.stream().mapToLong(k -> k).sum());

      List<Long> spaced = new ArrayList<>();
      store.transaction(
          () -> {
            for (long key : keys) {
              table.put(100 + key, key);
              table.moveBefore(100 + key, key);
              spaced.addAll(List.of(100 + key, key));
            }
          });
      assertThat(table.inserted().keys()).as("%s: further moves", loss).isEqualTo(spaced);
      return keys;
    }
  }
}
