package io.tridex.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandTest {
  private static final String RATE = "[1-9][0-9,.]*";
  private static final String BRIEFLY =
      " --iterations 1 --warmup 0.01 --seconds 0.01 --churn-seconds 0.01 --jvm-arg=-XX:TieredStopAtLevel=1";

  @TempDir Path out;

  private final StringWriter errors = new StringWriter();

  private int bench(String line) {
    String[] arguments =
        Stream.concat(Arrays.stream(line.split(" ")), Stream.of("--out", out.toString()))
            .toArray(String[]::new);
    return BenchCommand.execute(new PrintWriter(errors, true), arguments);
  }

  @Test
  void runLeavesItsReportAndNoStore() throws IOException {
    assertThat(
            bench(
                "--stores tridex --workloads get --records 1000:64m --iterations 3 --warmup 0.05 --seconds 0.05"))
        .isZero();
    assertThat(Files.readString(out.resolve("results.md")))
        .containsPattern("\\| get \\| [1-9][0-9,]* ±[0-9]+% \\|");
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder("results.md", "results.svg", "jmh.log");
  }

  private String report(String name) throws IOException {
    assertThat(out.toFile().list()).containsExactlyInAnyOrder(name + ".md", name + ".svg");
    return Files.readString(out.resolve(name + ".md"));
  }

  @Test
  void coldRunStartsEachStoreWithOnlyWhatItNeeds() throws IOException {
    assertThat(
            bench(
                "cold --stores tridex,lmdb,chronicle-map --workloads get --records 1000 --repeats 1"))
        .isZero();
    assertThat(report("cold"))
        .contains("## 1,000 records from a cold JVM, no JVM flags")
        .containsPattern(
            "\\| get( \\| " + RATE + "){3} \\| [0-9.]+× LMDB \\| [0-9.]+× Chronicle Map")
        .doesNotContain("| load");
    assertThat(Files.readString(out.resolve("cold.svg"))).contains("no JVM flags", "× LMDB");
  }

  @Test
  void smallHeapRunGivesTheHeldHeap() throws IOException {
    assertThat(bench("small-heap --stores tridex --records 1000 --baseline 1000" + BRIEFLY))
        .isZero();
    assertThat(report("small-heap"))
        .containsPattern(rows("load", "get", "range", "update"))
        .containsPattern("\\| during updates, most \\| [1-9][0-9]?\\.[0-9]+ \\|");
  }

  @Test
  void peerThatRunsOutOfHeapIsReportedAndTheRunGoesOn() throws IOException {
    assertThat(
            bench(
                "small-heap --stores mvstore,machine --workloads load --records 200000 --heap 16m"
                    + BRIEFLY))
        .isOne();
    assertThat(report("small-heap"))
        .contains("load on mvstore ran out of heap", "| Operations a second | Bare file |");
  }

  @Test
  void ycsbRunGivesAllSixWorkloads() throws IOException {
    assertThat(bench("ycsb --stores sqlite --records 1000" + BRIEFLY)).isZero();
    assertThat(report("ycsb")).containsPattern(rows("A.*", "B.*", "C.*", "D.*", "E.*", "F.*"));
  }

  @Test
  void ordersRunGivesItsFourWorkloads() throws IOException {
    assertThat(bench("orders --stores sqlite --records 1000" + BRIEFLY)).isZero();
    assertThat(report("orders"))
        .containsPattern(rows("load", "load, first in its JVM", "get", "group of 20", "update"));
  }

  @Test
  void queriesRunGivesEachStoreAndARatio() throws IOException {
    assertThat(bench("queries --records 1000" + BRIEFLY)).isZero();
    String figures = "( \\| " + RATE + "){3} \\| [0-9,.]+× (CQEngine|SQLite) \\|\n";
    assertThat(report("queries"))
        .containsPattern("status and city, first 20 by price" + figures)
        .containsPattern("count of status and city" + figures)
        .containsPattern("status and customer, by price" + figures);
  }

  @Test
  void growthRunRelatesTheCountsAndTheRows() throws IOException {
    assertThat(
            bench("growth --records 1000,2000 --workloads sum,move,zigzag --moves 100" + BRIEFLY))
        .isZero();
    assertThat(report("growth"))
        .contains("relative to 1,000 records")
        .containsPattern("\\| sum \\| 1.00× \\| [0-9.]+× \\|")
        .containsPattern("\\| move \\| 1.00× \\| [0-9.]+× \\|")
        .containsPattern("\\| nth, shuffled / nth( \\| [0-9.]+×){2}")
        .containsPattern("last tenth / .*first tenth( \\| [0-9.]+×){2}");
  }

  @Test
  void garbageIsCountedBesideTheSizeOfTheResult() throws IOException {
    assertThat(bench("garbage --records 1000 --jvm-arg=-XX:TieredStopAtLevel=1 --jvm-arg=-Xmx64m"))
        .isZero();
    // An array of 108 bytes; and a record, a string and an array of 100.
    assertThat(report("garbage"))
        .contains("| get, its result alone | 128 | 168 |")
        .containsPattern("\\| put that replaces a record( \\| [0-9,.]+){2} \\|");
  }

  /** Returns the pattern of adjacent rows that each have one store's rate. */
  private static String rows(String... titles) {
    return Arrays.stream(titles)
        .map(title -> "\\| " + title + " \\| " + RATE + "( ±[0-9]+%)? \\|\n")
        .collect(Collectors.joining());
  }

  @Test
  void largeCheckPassesOnASmallTable() {
    assertThat(bench("scale large --records 2000 --kills 1 --seconds 0.2")).isZero();
    assertThat(out).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "--records 12, --records takes a number",
    "--records 1000:lots, A heap is a size",
    "--iterations 0, --iterations must be at least 1",
    "--seconds NaN, --seconds takes",
    "--stores oracle, oracle",
    "--stores lmdb --workloads rank, None of [rank] runs on [lmdb]",
    "cold --workloads rank, --workloads takes any of",
    "cold --repeats 0, --repeats must be at least 1",
    "cold --stores chronicle-map --workloads range, None of the workloads runs",
    "--records 1000 cold, Give the flags after 'cold'",
    "small-heap --heap 256, A heap is a size",
    "small-heap --fill tridex, --fill takes any of",
    "ycsb --stores mapdb, --stores takes any of",
    "orders --records 1001, --records must be a multiple",
    "queries --records 1001, --records must be a multiple",
    "queries --stores lmdb, --stores takes any of",
    "--stores cqengine --workloads get, None of [get] runs on [cqengine]",
    "growth --moves 9, --moves must be a positive multiple of 10",
    "growth --records 12, --records takes a number",
    "garbage --stores lmdb, --stores takes any of",
    "scale churn --workloads get, --workloads takes update and queue",
    "scale large --heap 256, A heap is a size"
  })
  void wrongUsageNamesItsCause(String line, String message) {
    assertThat(bench(line)).isEqualTo(2);
    assertThat(errors.toString()).contains(message).doesNotContain("\tat ");
  }
}
