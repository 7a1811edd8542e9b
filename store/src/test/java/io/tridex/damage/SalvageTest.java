package io.tridex.damage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Report;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.damage.Specimen.Ending;
import io.tridex.damage.Specimen.Spot;
import io.tridex.error.StorageException;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.Fault;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.ExpectedTables;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SalvageTest {
  private static final Tuning TUNING = Tunings.small(false, 3);

  private record Saved(Report report, List<String> contents) {}

  private static Saved salvage(Specimen specimen, SimulatedDisk files) {
    SimulatedDisk target = new SimulatedDisk(1);
    files.observe(call -> assertThat(call).matches("(list|lock|map|measure) .*"));
    Report report = Bridge.salvage(files, target, TUNING);
    files.assertNothingOpen();
    target.cutPower();
    try (Store store = specimen.open(target, true)) {
      assertThat(store.verify().problems()).isEmpty();
      assertThat(store.stats().records()).isEqualTo(report.records());
      boolean typed = store.tableNames().stream().noneMatch(name -> name.startsWith("unknown-"));
      return new Saved(report, typed ? ExpectedTables.describe(store) : List.of());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSoundStoreIsCopiedWhole(Ending ending) {
    Specimen specimen = new Specimen(ending, 1);
    Saved saved = salvage(specimen, specimen.files());

    assertThat(saved.report.problems()).isEmpty();
    assertThat(saved.contents).isEqualTo(specimen.contents());
  }

  @Test
  void aChangedByteCostsAtMostOneChangeAndIsReported() {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    for (Spot spot : specimen.spots("log-", 100)) {
      SimulatedDisk files = specimen.files();
      Specimen.flip(files, spot);
      Saved saved = salvage(specimen, files);

      if (!saved.contents.equals(specimen.contents())) {
        assertThat(saved.report.problems()).as("%s", spot).anyMatch(p -> p.contains(spot.file()));
      }
      List<String> lost = new ArrayList<>(specimen.contents());
      lost.removeAll(saved.contents);
      assertThat(lost)
          .as("%s", spot)
          .filteredOn(line -> line.startsWith("Item"))
          .hasSizeLessThan(2);
    }
  }

  @Test
  void aChangedByteDoesNotCostALargeTransactionNorRevivesARolledBackOne() {
    SimulatedDisk disk = new SimulatedDisk(1);
    try (Store store = Bridge.open(disk, Options.defaults(), TUNING)) {
      Table<Integer, String> table = store.table("t", KeyType.INT, Codec.STRING);
      store.transaction(
          () -> IntStream.range(0, 40).forEach(key -> table.put(key % 20, "v" + key)));
      assertThatThrownBy(
              () ->
                  store.transaction(
                      () -> {
                        IntStream.range(0, 20).forEach(key -> table.put(key, "rolled back"));
                        throw new IllegalStateException();
                      }))
          .isInstanceOf(IllegalStateException.class);
      table.put(20, "v40");
    }
    List<String> committed = IntStream.rangeClosed(20, 40).mapToObj(n -> "v" + n).toList();
    for (String name : disk.list().stream().filter(file -> file.startsWith("log-")).toList()) {
      for (int offset = 0; offset < disk.size(name); offset += Profile.LONG ? 1 : 13) {
        SimulatedDisk files = disk.copy();
        SimulatedDisk target = new SimulatedDisk(1);
        Specimen.flip(files, new Spot(name, offset));
        Bridge.salvage(files, target, TUNING);
        try (Store store = Bridge.open(target, Options.defaults(), TUNING)) {
          List<String> values = store.table("t", KeyType.INT, Codec.STRING).inserted().values();
          assertThat(values).as("%s at %d", name, offset).doesNotContain("rolled back");
          assertThat(values.stream().filter(committed::contains))
              .as("%s at %d", name, offset)
              .hasSizeGreaterThanOrEqualTo(committed.size() - 1);
        }
      }
    }
  }

  @Test
  void everyMissingOrShortenedSegmentIsReported() {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    for (String name : specimen.names("log-")) {
      SimulatedDisk without = specimen.files();
      without.delete(name);
      SimulatedDisk shortened = specimen.files();
      shortened.file(name).setLength(45);

      for (SimulatedDisk files : List.of(without, shortened)) {
        Report report = salvage(specimen, files).report;
        assertThat(report.problems()).anyMatch(problem -> problem.contains(name));
        assertThat(report.records()).isPositive();
      }
    }
  }

  @Test
  void theFilesOfAnotherStoreAreLeftOut() {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    SimulatedDisk other = new SimulatedDisk(1);
    try (Store store = Bridge.open(other, Options.defaults(), TUNING)) {
      store.table("foreign", KeyType.INT, Codec.STRING).put(1, "0:foreign");
    }
    SimulatedDisk files = specimen.files();
    String first = specimen.names("log-").get(0);
    files.replace(first, other.read("log-000000000001.tdx"));
    files.replace(SimulatedDisk.MANIFEST, other.read(SimulatedDisk.MANIFEST));
    Saved saved = salvage(specimen, files);

    assertThat(saved.report.problems()).anyMatch(p -> p.contains(first + " is of another store"));
    assertThat(saved.contents).contains("~last has 1").noneMatch(line -> line.contains("foreign"));
  }

  @Test
  void swappedSegmentsArePutBackInOrder() {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    SimulatedDisk files = specimen.files();
    List<String> names = specimen.names("log-");
    files.rename(names.get(0), "aside");
    files.rename(names.get(2), names.get(0));
    files.rename("aside", names.get(2));

    assertThat(salvage(specimen, files).contents).isEqualTo(specimen.contents());
  }

  @Test
  void aSalvageThatWasCutShortRefusesToOpen() {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    SimulatedDisk target = new SimulatedDisk(1);
    target.failAt(call -> call.startsWith("force pages-"), Fault.CRASH);

    assertThatThrownBy(() -> Bridge.salvage(specimen.files(), target, TUNING))
        .matches(SimulatedDisk::caused);
    target.cutPower();
    assertThatThrownBy(() -> specimen.open(target, true))
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("did not finish");
  }
}
