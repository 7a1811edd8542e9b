package io.tridex.testing.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Starts threads for tests, and waits for what threads bring about. */
public final class Threads {
  private Threads() {}

  /** Runs a task on a new thread. Joining the result rethrows its failure. */
  public static CompletableFuture<Void> start(Runnable task) {
    return CompletableFuture.runAsync(task, work -> new Thread(work).start());
  }

  /** Waits for a condition. The limit is no measure of speed; it turns a hang into a failure. */
  public static void await(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime() - start)
          .as("nanoseconds of waiting until %s", what)
          .isLessThan(TimeUnit.MINUTES.toNanos(1));
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
    }
  }
}
