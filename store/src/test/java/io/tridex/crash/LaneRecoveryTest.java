package io.tridex.crash;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.Crowd;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The numbers of lanes and of their gaps are used once, also when only the log tells of them. */
class LaneRecoveryTest {
  private static Store open(SimulatedDisk disk) {
    return Bridge.open(disk, Options.defaults(), Tunings.small(false, 1));
  }

  private static Table<Integer, Long> table(Store store) {
    return store.table("t", KeyType.INT, Codec.LONG);
  }

  private static List<Integer> keys(int from, int to) {
    return IntStream.range(from, to).boxed().toList();
  }

  @Test
  void aGapIsCrowdedFurtherAfterACrash() {
    SimulatedDisk disk = new SimulatedDisk(1);
    try (Store store = open(disk)) {
      keys(0, 30).forEach(key -> table(store).put(key, 0L));
      Crowd.into(table(store), 0, keys(2, 16), 14);
      try (Store recovered = open(disk.copyForced())) {
        Crowd.into(table(store), 0, keys(16, 30), 14);
        Crowd.into(table(recovered), 0, keys(16, 30), 14);

        assertThat(table(recovered).inserted().keys()).isEqualTo(table(store).inserted().keys());
        assertThat(recovered.verify().problems()).isEmpty();
      }
    }
  }

  @Test
  void aCursorIntoALaneBeforeTheFirstRecordOutlastsAClear() {
    SimulatedDisk disk = new SimulatedDisk(1);
    try (Store store = open(disk)) {
      keys(0, 12).forEach(key -> table(store).put(key, 0L));
      keys(1, 12).forEach(key -> table(store).moveBefore(key, 0));
      String cursor = table(store).inserted().page(null, 10).next();
      table(store).clear();
      try (Store recovered = open(disk.copyForced())) {
        for (Table<Integer, Long> table : List.of(table(store), table(recovered))) {
          keys(1, 4).forEach(key -> table.put(key, 0L));
          table.moveToFront(2);
          table.moveAfter(3, 2);

          assertThat(table.inserted().page(cursor, 5).entries())
              .containsExactly(table.inserted().last());
        }
      }
    }
  }
}
