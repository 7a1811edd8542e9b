package io.tridex.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class HotKeysTest {
  private final AtomicLong heap = new AtomicLong();
  private final HotKeys keys = new HotKeys(1 << 16, heap::set);

  @Test
  void aForgottenKeyStaysForgottenWhenTheGenerationsComeRound() {
    keys.add(7, 1000, 1);
    assertThat(keys.find(7, 0)).isEqualTo(1000);

    for (int i = 0; i < 140_000; i++) {
      keys.forgetAll();
      assertThat(keys.find(7, 0)).isZero();
    }
  }

  @Test
  void anAddressIsWholeBeyondFortyEightBits() {
    long lowest = (5L << 48) - 10;
    keys.add(7, lowest + 1000, 1);

    assertThat(keys.find(7, lowest)).isEqualTo(lowest + 1000);
  }

  @Test
  void itGrowsWithTheKeysThatAreReadAndStopsAtItsLimit() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 100_000; i++) {
      keys.add(random.nextLong(), i + 1, 100);
    }
    assertThat(heap).hasValueLessThanOrEqualTo(4 * 100 * Long.BYTES);

    for (int i = 0; i < 100_000; i++) {
      keys.add(random.nextLong(), i + 1, 1_000_000);
    }
    assertThat(heap).hasValue(1 << 16);
  }
}
