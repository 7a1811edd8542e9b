package io.tridex.internal.place;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.Geometry;
import io.tridex.internal.index.PageFiles;
import io.tridex.internal.index.Pages;
import java.util.List;
import org.junit.jupiter.api.Test;

class NumberingTest {
  private static final int STRETCHES = 5_000;

  /** Renumbering the whole gap whenever it is full would take about 45 for each. */
  @Test
  void stretchesThatAllGoToTheMiddleRenumberFewOthers() {
    Places places =
        new Places(
            new Pages(
                Geometry.DEFAULT, new Epochs(), new PageFiles(new MemoryDisk(), false), 1 << 20));
    long entries = 0;
    for (int lane = 0; lane < STRETCHES; lane++) {
      Numbering numbering = new Numbering(places.stretches, 1, 0);
      for (Stretch stretch : numbering.insert(lane / 2, List.of(Stretch.whole(1, lane)))) {
        places.set(stretch, ++entries);
      }
    }
    assertThat(entries).isLessThan(20L * STRETCHES);
    for (int rank = 0; rank < STRETCHES / 2; rank++) {
      assertThat(places.stretches.at(rank, 1).lane()).isEqualTo(2L * rank + 1);
    }
  }
}
