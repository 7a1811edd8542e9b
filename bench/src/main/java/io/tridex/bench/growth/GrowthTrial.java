package io.tridex.bench.growth;

import io.tridex.bench.fork.Reading;
import io.tridex.bench.fork.Stopwatch;
import io.tridex.bench.fork.Stopwatch.Operation;
import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Timing;
import java.nio.file.Path;
import java.time.Duration;

/** The JVM of one workload at one count of records. */
public final class GrowthTrial {
  static final String NTH = "nth";
  static final String ITERATE = "iterate";
  static final String SHUFFLED = ", shuffled";
  static final int TENTHS = 10;

  private static final long WARM_UP_RECORDS = 100_000;
  private static final Duration UNLIMITED = Duration.ofNanos(Long.MAX_VALUE);

  private GrowthTrial() {}

  /** Takes a {@link GrowthWorkload}, a directory, a count, a {@link Timing} and the moves. */
  public static void main(String[] arguments) throws Exception {
    GrowthWorkload workload = GrowthWorkload.valueOf(arguments[0]);
    Path directory = Path.of(arguments[1]);
    long records = Long.parseLong(arguments[2]);
    Timing timing = Timing.parse(arguments[3]);
    long tenth = Long.parseLong(arguments[4]) / TENTHS;
    try (Amounts table = Amounts.loaded(directory.resolve("measured"), records)) {
      Operation operation = operation(workload, table);
      switch (workload) {
        case SUM -> Reading.printRate(workload.title, Stopwatch.steady(operation, timing, false));
        case MOVE -> {
          printReads(table, timing, "");
          // Otherwise a small table would be measured wholly shuffled, and a large one hardly.
          table.shuffle();
          printReads(table, timing, SHUFFLED);
          Reading.printRate(workload.title, Stopwatch.steady(operation, timing, true));
        }
        case ANCHOR, ZIGZAG -> {
          // In another store, so that the first tenth has compiled code and an empty gap.
          try (Amounts other =
              Amounts.loaded(directory.resolve("warm-up"), Math.min(records, WARM_UP_RECORDS))) {
            Stopwatch.rate(operation(workload, other), tenth, UNLIMITED);
          }
          printTenths(workload, operation, tenth);
        }
      }
    }
  }

  private static Operation operation(GrowthWorkload workload, Amounts table) {
    return switch (workload) {
      case SUM -> table::sumOfRandomRange;
      case MOVE -> table::moveAtRandom;
      case ANCHOR -> table::moveAfterAnchor;
      case ZIGZAG -> table::moveBesideLast;
    };
  }

  private static void printReads(Amounts table, Timing timing, String state) throws Exception {
    Reading.printRate(NTH + state, Stopwatch.steady(table::atRandomRank, timing, false));
    Reading.printRate(
        ITERATE + state, Stopwatch.steady(() -> table.next().getValue(), timing, false));
    table.finishIteration();
  }

  private static void printTenths(GrowthWorkload workload, Operation move, long tenth)
      throws Exception {
    double[] seconds = new double[TENTHS];
    for (int i = 0; i < TENTHS; i++) {
      seconds[i] = 1 / Stopwatch.rate(move, tenth, UNLIMITED);
    }
    // A mean of the rates would hide a slow tenth.
    Figure time = Figure.meanOf(seconds);
    double rate = 1 / time.value();
    Reading.printRate(workload.title, new Figure(rate, rate * time.error() / time.value()));
    Reading.printRate(workload.firstTenth(), Figure.of(1 / seconds[0]));
    Reading.printRate(workload.lastTenth(), Figure.of(1 / seconds[TENTHS - 1]));
  }
}
