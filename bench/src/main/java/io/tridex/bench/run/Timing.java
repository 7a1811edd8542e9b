package io.tridex.bench.run;

import java.time.Duration;

/** How long a trial runs. Those that churn a store run longer. */
public record Timing(int iterations, Duration warmUp, Duration iteration, Duration churnIteration) {
  /** Reads what {@link #argument} wrote. */
  public static Timing parse(String argument) {
    String[] parts = argument.split(",", -1);
    return new Timing(
        Integer.parseInt(parts[0]),
        Duration.parse(parts[1]),
        Duration.parse(parts[2]),
        Duration.parse(parts[3]));
  }

  /** Returns this as an argument for another JVM. */
  public String argument() {
    return iterations + "," + warmUp + "," + iteration + "," + churnIteration;
  }
}
