package io.tridex.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Metric;
import io.tridex.bench.run.Results;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Workload;
import io.tridex.bench.stores.StoreKind;
import java.io.ByteArrayInputStream;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class ReportTest {
  private static final Setting USUAL = new Setting(1_000_000, "4g");

  private final Results results = new Results();

  private void rate(StoreKind store, Workload workload, double value) {
    results.add(USUAL, store, workload, Map.of(Metric.OPERATIONS_PER_SECOND, Figure.of(value)));
  }

  private String report() {
    return MarkdownReport.of(results, "");
  }

  @Test
  void ratioIsToTheFastestPeerAndNeverToTheBareFile() {
    results.add(
        USUAL,
        StoreKind.TRIDEX,
        Workload.GET,
        Map.of(Metric.OPERATIONS_PER_SECOND, new Figure(1_234_567, 60_000)));
    rate(StoreKind.LMDB, Workload.GET, 500_000);
    rate(StoreKind.SQLITE, Workload.GET, 90_000);
    rate(StoreKind.MACHINE, Workload.GET, 9_000_000);
    assertThat(report())
        .contains(
            "| Operations a second | Tridex | LMDB | SQLite | Bare file | Tridex to the best peer |",
            "| get | 1,230,000 ±5% | 500,000 | 90,000 | 9,000,000 | 2.47× LMDB |");
  }

  @Test
  void timesAreRelativeToTheChosenCountAndRow() {
    Setting small = new Setting(100_000, "4g");
    results.add(
        small,
        StoreKind.TRIDEX,
        Workload.GET,
        Map.of(Metric.OPERATIONS_PER_SECOND, Figure.of(900)));
    rate(StoreKind.TRIDEX, Workload.GET, 600);
    rate(StoreKind.TRIDEX, Workload.NTH, 150);
    results.relateTo(100_000);
    results.compare("nth", "get");
    assertThat(report()).contains("| get | 1.00× | 1.50× |", "| nth / get | 4.00× |");
  }

  @Test
  void chronicleMapHasItsOwnRatioAndIsNeverTheBestPeer() {
    rate(StoreKind.TRIDEX, Workload.GET, 1_000);
    rate(StoreKind.LMDB, Workload.GET, 500);
    rate(StoreKind.CHRONICLE_MAP, Workload.GET, 4_000);
    assertThat(report())
        .contains("| get | 1,000 | 500 | 4,000 | 2.00× LMDB | 0.25× Chronicle Map |\n");
    assertThat(Chart.of(results)).contains(">2.00× LMDB; 0.25× Chronicle Map<");
  }

  @Test
  void sizeIsComparedWithTheSmallestPeer() {
    Map.of(StoreKind.TRIDEX, 260, StoreKind.LMDB, 300, StoreKind.SQLITE, 200)
        .forEach(
            (store, megabytes) ->
                results.add(
                    USUAL,
                    store,
                    Workload.LOAD,
                    Map.of(Metric.DISK_MEGABYTES, Figure.of(megabytes))));
    assertThat(report()).contains("| 1.30× SQLite |");
  }

  @Test
  void growthIsTheTimeOfAnOperationRelativeToAMillionRecords() {
    results.add(
        new Setting(100_000, "4g"),
        StoreKind.TRIDEX,
        Workload.RANK,
        Map.of(Metric.OPERATIONS_PER_SECOND, Figure.of(4_000)));
    rate(StoreKind.TRIDEX, Workload.RANK, 1_000);
    assertThat(report()).contains("| rank | 0.25× | 1.00× |");
  }

  @Test
  void failedTrialsAreListed() {
    results.fail("queue on lmdb");
    assertThat(report()).contains("## Failed trials", "- queue on lmdb");
  }

  @Test
  void chartIsXmlWithBarsInProportion() throws Exception {
    rate(StoreKind.TRIDEX, Workload.RANGE, 3_000);
    rate(StoreKind.LMDB, Workload.RANGE, 1_000);
    NodeList rectangles =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(Chart.of(results).getBytes(UTF_8)))
            .getElementsByTagName("rect");
    assertThat(
            IntStream.range(1, rectangles.getLength())
                .mapToObj(i -> ((Element) rectangles.item(i)).getAttribute("width")))
        .containsExactly("150.0", "50.0");
  }
}
