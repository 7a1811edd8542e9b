package io.tridex.bench.report;

import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Metric;
import io.tridex.bench.run.Results;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Workload;
import io.tridex.bench.stores.StoreKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The tables of a run. Rows and columns that were not measured are left out. */
public final class MarkdownReport {
  private record Row(String title, String work, Metric metric) {}

  private final Results results;
  private final StringBuilder text = new StringBuilder();

  private MarkdownReport(Results results) {
    this.results = results;
  }

  /** Returns the report, which begins with a paragraph on how the run was made. */
  public static String of(Results results, String preamble) {
    MarkdownReport report = new MarkdownReport(results);
    report.text.append("# Benchmark results\n\n").append(preamble).append('\n');
    results.settings().forEach(report::section);
    report.growth();
    report.comparisons();
    if (!results.failures().isEmpty()) {
      report.text.append("\n## Failed trials\n\n");
      results.failures().forEach(trial -> report.text.append("- ").append(trial).append('\n'));
    }
    return report.text.toString();
  }

  private void section(Setting setting) {
    text.append("\n## ").append(setting).append('\n');
    List<Row> rates = new ArrayList<>(everyWorkload(Metric.OPERATIONS_PER_SECOND));
    rates.add(
        1,
        new Row(
            "load, first in its JVM", Workload.LOAD.title(), Metric.COLD_OPERATIONS_PER_SECOND));
    table(setting, "Operations a second", rates);
    List<Row> latencies = new ArrayList<>();
    for (String work : results.works()) {
      latencies.add(new Row(work + ", p99", work, Metric.P99_MICROS));
      latencies.add(new Row(work + ", p99.9", work, Metric.P999_MICROS));
    }
    table(setting, "Latency, µs", latencies);
    table(
        setting,
        "Size and start",
        List.of(
            new Row("MB on disk after load", Workload.LOAD.title(), Metric.DISK_MEGABYTES),
            new Row(
                "ms from JVM start to first read", Workload.FIRST_READ.title(), Metric.MILLIS)));
    table(setting, "Heap bytes allocated per operation", everyWorkload(Metric.ALLOCATED_BYTES));
    table(
        setting, "Heap bytes allocated on the calling thread", everyWorkload(Metric.CALLER_BYTES));
    table(
        setting,
        "MB of heap in use after a full collection",
        List.of(
            new Row("during updates, mean", Workload.UPDATE.title(), Metric.HELD_MEGABYTES),
            new Row("during updates, most", Workload.UPDATE.title(), Metric.MOST_HELD_MEGABYTES)));
  }

  private List<Row> everyWorkload(Metric metric) {
    return results.works().stream().map(work -> new Row(work, work, metric)).toList();
  }

  private void table(Setting setting, String title, List<Row> rows) {
    List<String> header = new ArrayList<>(List.of(title));
    Arrays.stream(StoreKind.values()).map(StoreKind::title).forEach(header::add);
    header.addAll(List.of("Tridex to the best peer", "Tridex to a hash index alone"));
    List<List<String>> lines = new ArrayList<>();
    for (Row row : rows) {
      Map<StoreKind, Figure> figures = results.row(setting, row.work, row.metric);
      List<String> line = new ArrayList<>(List.of(row.title));
      for (StoreKind store : StoreKind.values()) {
        Figure figure = figures.get(store);
        line.add(figure == null ? "" : Numbers.withError(figure));
      }
      line.add(Ratio.toBestPeer(figures, row.metric));
      line.add(Ratio.toChronicleMap(figures, row.metric));
      lines.add(line);
    }
    append(header, lines);
  }

  /** Compares Tridex with itself, if the run had several sizes or heaps. */
  private void growth() {
    List<Setting> settings = results.settings();
    if (settings.size() < 2) {
      return;
    }
    Setting base =
        settings.stream()
            .filter(setting -> setting.records() == results.baseRecords())
            .findFirst()
            .orElse(settings.get(0));
    List<String> header = new ArrayList<>(List.of("Workload"));
    settings.forEach(setting -> header.add(setting.toString()));
    List<List<String>> lines = new ArrayList<>();
    for (String work : results.works()) {
      List<String> line = new ArrayList<>(List.of(work));
      for (Setting setting : settings) {
        line.add(relativeTime(tridexRate(setting, work), tridexRate(base, work)));
      }
      lines.add(line);
    }
    text.append("\n## Time of a Tridex operation, relative to ").append(base).append('\n');
    append(header, lines);
  }

  /** Compares Tridex's rows with each other, in each setting. */
  private void comparisons() {
    List<String> header = new ArrayList<>(List.of("Time of a Tridex operation"));
    results.settings().forEach(setting -> header.add(setting.toString()));
    List<List<String>> lines = new ArrayList<>();
    for (Results.Comparison rows : results.comparisons()) {
      List<String> line = new ArrayList<>(List.of(rows.work() + " / " + rows.base()));
      for (Setting setting : results.settings()) {
        line.add(relativeTime(tridexRate(setting, rows.work()), tridexRate(setting, rows.base())));
      }
      lines.add(line);
    }
    append(header, lines);
  }

  private static String relativeTime(@Nullable Figure rate, @Nullable Figure base) {
    return base == null || rate == null ? "" : Numbers.rounded(base.value() / rate.value()) + "×";
  }

  private @Nullable Figure tridexRate(Setting setting, String work) {
    return results.row(setting, work, Metric.OPERATIONS_PER_SECOND).get(StoreKind.TRIDEX);
  }

  private void append(List<String> header, List<List<String>> allLines) {
    List<List<String>> lines =
        allLines.stream()
            .filter(line -> line.stream().skip(1).anyMatch(cell -> !cell.isEmpty()))
            .toList();
    int[] columns =
        IntStream.range(0, header.size())
            .filter(column -> lines.stream().anyMatch(line -> !line.get(column).isEmpty()))
            .toArray();
    if (!lines.isEmpty()) {
      text.append('\n').append(line(header, columns));
      text.append("|---|").append("--:|".repeat(columns.length - 1)).append('\n');
      lines.forEach(line -> text.append(line(line, columns)));
    }
  }

  private static String line(List<String> cells, int[] columns) {
    return Arrays.stream(columns)
        .mapToObj(cells::get)
        .collect(Collectors.joining(" | ", "| ", " |\n"));
  }
}
