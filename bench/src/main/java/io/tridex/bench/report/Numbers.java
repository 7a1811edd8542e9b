package io.tridex.bench.report;

import io.tridex.bench.run.Figure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as a reader wants them: three significant digits, with thousands apart. */
final class Numbers {
  private Numbers() {}

  static String rounded(double value) {
    BigDecimal digits = BigDecimal.valueOf(value).round(new MathContext(3));
    int decimals = Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : 2;
    return String.format(Locale.ROOT, "%,." + decimals + "f", digits);
  }

  static String withError(Figure figure) {
    String value = rounded(figure.value());
    return Double.isNaN(figure.error())
        ? value
        : value + " ±" + Math.round(100 * figure.error() / figure.value()) + "%";
  }
}
