package io.tridex.bench.fork;

import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Timing;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Times a loop of operations on the calling thread. */
public final class Stopwatch {
  /** One operation. What it returns is kept, so that the compiler cannot drop the work. */
  public interface Operation {
    @Nullable Object run() throws Exception;
  }

  /** The operations between two looks at the clock. */
  private static final int STRIDE = 16;

  @SuppressWarnings("UnusedVariable") // Written so that the results escape.
  private static volatile Object @Nullable [] kept;

  private Stopwatch() {}

  /** Returns the rate of {@code count} operations, or of as many as fit into the limit. */
  public static double rate(Operation operation, long count, Duration limit) throws Exception {
    long limitNanos = limit.toNanos();
    long start = System.nanoTime();
    long done = 0;
    long elapsed;
    do {
      Object[] results = new Object[(int) Math.min(STRIDE, count - done)];
      for (int i = 0; i < results.length; i++) {
        results[i] = operation.run();
      }
      kept = results;
      done += results.length;
      elapsed = System.nanoTime() - start;
    } while (done < count && elapsed < limitNanos);
    return done * 1e9 / elapsed;
  }

  /** Returns the rate of operations over a length of time. */
  public static double rate(Operation operation, Duration length) throws Exception {
    return rate(operation, Long.MAX_VALUE, length);
  }

  /**
   * Warms up, and returns the mean rate of the iterations.
   *
   * @param churns whether the operation keeps checkpoints and compaction busy
   */
  public static Figure steady(Operation operation, Timing timing, boolean churns) throws Exception {
    Duration iteration = churns ? timing.churnIteration() : timing.iteration();
    rate(operation, churns ? iteration.multipliedBy(timing.iterations()) : timing.warmUp());
    double[] rates = new double[timing.iterations()];
    for (int i = 0; i < rates.length; i++) {
      rates[i] = rate(operation, iteration);
    }
    return Figure.meanOf(rates);
  }
}
