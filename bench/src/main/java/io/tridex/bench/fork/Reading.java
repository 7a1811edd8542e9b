package io.tridex.bench.fork;

import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Metric;
import java.util.Optional;

/** One figure, which a trial prints as soon as it has it and the JVM that started it reads. */
public record Reading(String work, Metric metric, Figure figure) {
  private static final String MARK = "figure\t";

  /** Prints a number of operations a second. */
  public static void printRate(String work, Figure rate) {
    print(work, Metric.OPERATIONS_PER_SECOND, rate);
  }

  /** Prints a figure. */
  public static void print(String work, Metric metric, Figure figure) {
    System.out.println(MARK + work + "\t" + metric + "\t" + figure.value() + "\t" + figure.error());
  }

  /** Returns nothing for a line that a store or the JVM printed. */
  static Optional<Reading> parse(String line) {
    if (!line.startsWith(MARK)) {
      return Optional.empty();
    }
    String[] cells = line.split("\t", -1);
    Figure figure = new Figure(Double.parseDouble(cells[3]), Double.parseDouble(cells[4]));
    return Optional.of(new Reading(cells[1], Metric.valueOf(cells[2]), figure));
  }
}
