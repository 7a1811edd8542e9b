package io.tridex.bench.run;

import picocli.CommandLine.Option;

/** The flags that make a {@link Timing}. */
public final class TimingOptions {
  @Option(names = "--iterations", paramLabel = "N", description = "Measured iterations of a trial.")
  private int iterations = 5;

  @Option(
      names = "--warmup",
      paramLabel = "SECONDS",
      description = "Warm-up of a trial, after its caches are filled; doubled for synced.")
  private double warmUpSeconds = 2;

  @Option(names = "--seconds", paramLabel = "SECONDS", description = "Length of an iteration.")
  private double seconds = 0.4;

  @Option(
      names = "--churn-seconds",
      paramLabel = "SECONDS",
      description =
          "Length of an iteration of a trial that mostly writes, which warms up for as long as it is measured.")
  private double churnSeconds = 1.5;

  /** Returns flags whose defaults are half as long, for a part that times many operations. */
  public static TimingOptions halved() {
    TimingOptions options = new TimingOptions();
    options.warmUpSeconds /= 2;
    options.seconds /= 2;
    options.churnSeconds /= 2;
    return options;
  }

  /** Returns the timing, or refuses a flag's value. */
  public Timing timing() {
    return new Timing(
        Arguments.positive("--iterations", iterations),
        Arguments.duration("--warmup", warmUpSeconds),
        Arguments.duration("--seconds", seconds),
        Arguments.duration("--churn-seconds", churnSeconds));
  }
}
