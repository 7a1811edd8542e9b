package io.tridex.bench.fork;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class StopwatchTest {
  private final AtomicLong calls = new AtomicLong();

  @Test
  void doesExactlyTheStatedWork() throws Exception {
    assertThat(Stopwatch.rate(calls::incrementAndGet, 1_001, Duration.ofDays(1))).isPositive();
    assertThat(calls).hasValue(1_001);
  }

  @Test
  void limitEndsTheWorkEarly() throws Exception {
    assertThat(Stopwatch.rate(calls::incrementAndGet, 1_001, Duration.ZERO)).isPositive();
    assertThat(calls).hasValueBetween(1, 100);
  }
}
