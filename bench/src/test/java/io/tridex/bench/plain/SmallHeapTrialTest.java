package io.tridex.bench.plain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SmallHeapTrialTest {
  @Test
  void heldHeapCountsWhatIsReachableAndNoGarbage() {
    List<byte[]> held = new ArrayList<>();
    held.add(new byte[64_000_000]);
    long with = SmallHeapTrial.bytesAfterFullCollection();
    assertThat(with).isGreaterThan(held.remove(0).length);
    assertThat(with - SmallHeapTrial.bytesAfterFullCollection()).isGreaterThan(48_000_000);
  }
}
