package io.tridex.bench.report;

import com.google.errorprone.annotations.FormatMethod;
import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Metric;
import io.tridex.bench.run.Results;
import io.tridex.bench.run.Setting;
import io.tridex.bench.stores.StoreKind;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An SVG of throughput: a panel of bars for each workload, each on a linear scale of its own. */
public final class Chart {
  private static final int COLUMNS = 3;
  private static final int MARGIN = 20;
  private static final int PANEL_WIDTH = 330;
  private static final int PANEL_HEADING = 40;
  private static final int LABEL_WIDTH = 95;
  private static final int BAR_WIDTH = 150;
  private static final int LINE = 17;

  private final Results results;
  private final StringBuilder body = new StringBuilder();

  private Chart(Results results) {
    this.results = results;
  }

  /** Returns the chart of every setting of a run, one below the other. */
  public static String of(Results results) {
    Chart chart = new Chart(results);
    int bottom = MARGIN;
    for (Setting setting : results.settings()) {
      bottom = chart.section(setting, bottom);
    }
    int width = COLUMNS * PANEL_WIDTH + MARGIN;
    return String.format(
        Locale.ROOT,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
            + " font-family='sans-serif' font-size='11' fill='#222'>%n"
            + "<rect width='100%%' height='100%%' fill='white'/>%n%3$s</svg>%n",
        width,
        bottom,
        chart.body);
  }

  private int section(Setting setting, int top) {
    element(
        "<text x='%d' y='%d' font-size='16' font-weight='bold'>Operations a second: %s</text>",
        MARGIN, top + 12, setting.title().replace("&", "&amp;").replace("<", "&lt;"));
    element(
        "<text x='%d' y='%d' fill='#666'>Longer is better. Each panel has its own scale. Whiskers are 95%% confidence intervals.</text>",
        MARGIN, top + 30);
    int rowTop = top + 50;
    int bottom = rowTop;
    int panels = 0;
    for (String work : results.works()) {
      Map<StoreKind, Figure> bars =
          new LinkedHashMap<>(results.row(setting, work, Metric.OPERATIONS_PER_SECOND));
      // The bare file would flatten every other bar.
      bars.remove(StoreKind.MACHINE);
      if (!bars.isEmpty()) {
        int column = panels++ % COLUMNS;
        rowTop = column == 0 ? bottom : rowTop;
        heading(work, bars, MARGIN + column * PANEL_WIDTH, rowTop);
        bars(bars, MARGIN + column * PANEL_WIDTH + LABEL_WIDTH, rowTop + PANEL_HEADING);
        bottom = Math.max(bottom, rowTop + PANEL_HEADING + bars.size() * LINE + MARGIN);
      }
    }
    return bottom;
  }

  private void heading(String work, Map<StoreKind, Figure> bars, int left, int top) {
    element(
        "<text x='%d' y='%d' font-size='13' font-weight='bold'>%s</text>", left, top + 14, work);
    String ratios =
        Stream.of(
                Ratio.toBestPeer(bars, Metric.OPERATIONS_PER_SECOND),
                Ratio.toChronicleMap(bars, Metric.OPERATIONS_PER_SECOND))
            .filter(ratio -> !ratio.isEmpty())
            .collect(Collectors.joining("; "));
    element("<text x='%d' y='%d' fill='#666'>%s</text>", left, top + 30, ratios);
  }

  private void bars(Map<StoreKind, Figure> bars, int left, int top) {
    double scale =
        BAR_WIDTH
            / bars.values().stream()
                .mapToDouble(bar -> bar.value() + whisker(bar))
                .max()
                .orElseThrow();
    int y = top;
    for (Map.Entry<StoreKind, Figure> bar : bars.entrySet()) {
      StoreKind store = bar.getKey();
      double length = bar.getValue().value() * scale;
      double whisker = whisker(bar.getValue()) * scale;
      element("<text x='%d' y='%d' text-anchor='end'>%s</text>", left - 6, y + 10, store.title());
      element(
          "<rect x='%d' y='%d' width='%.1f' height='12' fill='%s'/>",
          left, y, Math.max(length, 0.5), colour(store));
      element(
          "<path d='M%.1f %dh%.1f' stroke='#222'/>", left + length - whisker, y + 6, 2 * whisker);
      element(
          "<text x='%.1f' y='%d'>%s</text>",
          left + length + whisker + 4, y + 10, Numbers.rounded(bar.getValue().value()));
      y += LINE;
    }
  }

  private static String colour(StoreKind store) {
    return switch (store) {
      case TRIDEX -> "#2b7bd6";
      case TRIDEX_JSON -> "#93bdec";
      default -> store.isPeer() ? "#b4bac2" : "#dfe2e6";
    };
  }

  private static double whisker(Figure figure) {
    return Double.isNaN(figure.error()) ? 0 : Math.min(figure.error(), figure.value());
  }

  @FormatMethod
  private void element(String format, Object... arguments) {
    body.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
