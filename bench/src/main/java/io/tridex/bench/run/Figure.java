package io.tridex.bench.run;

import org.openjdk.jmh.util.ListStatistics;
import org.openjdk.jmh.util.Statistics;

/** A measured value, and half the width of its 95% confidence interval: NaN for too few samples. */
public record Figure(double value, double error) {
  /** Returns a figure with no error. */
  public static Figure of(double value) {
    return new Figure(value, Double.NaN);
  }

  static Figure meanOf(Statistics samples) {
    return new Figure(samples.getMean(), samples.getMeanErrorAt(0.95));
  }

  /** Returns the mean of the samples. */
  public static Figure meanOf(double[] samples) {
    return meanOf(new ListStatistics(samples));
  }
}
