package io.tridex.damage;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Report;
import io.tridex.Store;
import io.tridex.damage.Specimen.Ending;
import io.tridex.damage.Specimen.Spot;
import io.tridex.error.CorruptionException;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.disk.SimulatedFile;
import io.tridex.testing.tools.PlainLogReader;
import io.tridex.testing.workload.ExpectedTables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestReporter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Changes single bytes throughout each kind of file. No change may give a wrong answer. */
class FlippedByteTest {
  private static final int SAMPLE = 40;

  private enum Outcome {
    RIGHT_DATA,
    RIGHT_DATA_AND_VERIFY_TELLS,
    RIGHT_DATA_AFTER_REBUILD,
    CORRUPTION_EXCEPTION,
    LAST_COMMIT_TAKEN_FOR_TORN
  }

  /** Its writes are drawn at random, so a change to them could leave these out unnoticed. */
  @Test
  void theSpecimenHasSumsAndMoves() {
    PlainLogReader log = new PlainLogReader(new Specimen(Ending.CLOSE, 1).files());

    assertThat(log.records("main")).isNotEqualTo(log.recordsByPosition("main"));
    assertThat(log.records("main")).anyMatch(row -> !row.weights().isEmpty());
  }

  @ParameterizedTest
  @EnumSource
  void damageToTheLogIsNeverAWrongAnswer(Ending ending, TestReporter reporter) {
    Specimen specimen = new Specimen(ending, 1);
    Map<Outcome, Integer> outcomes =
        tally(specimen.spots("log-", 3 * SAMPLE), spot -> flipInLog(specimen, spot), reporter);

    assertThat(outcomes).containsKeys(Outcome.CORRUPTION_EXCEPTION);
    assertThat(outcomes.getOrDefault(Outcome.LAST_COMMIT_TAKEN_FOR_TORN, 0))
        .isLessThanOrEqualTo(ending == Ending.POWER_CUT ? (int) specimen.lastCommitBytes : 0);
  }

  @ParameterizedTest
  @EnumSource
  void onlyAPowerCutLetsDamagePassForATornWriteAndOnlyInTheLastCommit(Ending ending) {
    Specimen specimen = new Specimen(ending, 1);
    List<String> segments = specimen.names("log-");
    String last = segments.get(segments.size() - 1);
    SimulatedFile file = specimen.files().file(last);
    int end = file.length();
    while (file.view().get(end - 1) == 0) {
      end--;
    }
    int torn = 0;
    for (int offset = Math.max(0, end - 120); offset < end; offset++) {
      Outcome outcome = flipInLog(specimen, new Spot(last, offset));
      torn += outcome == Outcome.LAST_COMMIT_TAKEN_FOR_TORN ? 1 : 0;
    }

    // These are the bytes of the last force: the commit, and one empty frame that went before it.
    assertThat(torn).isEqualTo(ending == Ending.POWER_CUT ? specimen.lastCommitBytes : 0);
  }

  private static Outcome flipInLog(Specimen specimen, Spot spot) {
    SimulatedDisk files = specimen.files();
    Specimen.flip(files, spot);
    try (Store store = specimen.open(files, spot.offset() % 2 == 0)) {
      Report report = store.verify();
      List<String> found;
      try {
        found = ExpectedTables.describe(store);
      } catch (CorruptionException e) {
        assertThat(report.problems()).anyMatch(problem -> problem.contains(spot.file()));
        throw e;
      }
      if (found.equals(specimen.history().get(specimen.history().size() - 2))) {
        return Outcome.LAST_COMMIT_TAKEN_FOR_TORN;
      }
      assertThat(found).isEqualTo(specimen.contents());
      return report.ok() ? Outcome.RIGHT_DATA : Outcome.RIGHT_DATA_AND_VERIFY_TELLS;
    } catch (CorruptionException e) {
      assertNames(e, files, spot);
      return Outcome.CORRUPTION_EXCEPTION;
    } finally {
      files.assertNothingOpen();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "pages-, CLOSE, false",
    "pages-, CLOSE, true",
    "pages-, KILL, false",
    "pages-, KILL, true",
    "checkpoint, CLOSE, true",
    "checkpoint, KILL, false"
  })
  void damagedIndexFilesAreRebuilt(
      String kind, Ending ending, boolean checkAtOpening, TestReporter reporter) {
    Specimen specimen = new Specimen(ending, 1);
    Map<Outcome, Integer> outcomes =
        tally(
            specimen.spots(kind, SAMPLE),
            spot -> {
              SimulatedDisk files = specimen.files();
              Specimen.flip(files, spot);
              try (Store store = specimen.open(files, checkAtOpening)) {
                assertThat(ExpectedTables.describe(store)).isEqualTo(specimen.contents());
                boolean rebuilt = files.rebuilds() > 0;
                assertThat(rebuilt || !checkAtOpening).as("found at opening").isTrue();
                assertThat(store.verify().ok()).as("verify() is ok").isEqualTo(rebuilt);
                return rebuilt
                    ? Outcome.RIGHT_DATA_AFTER_REBUILD
                    : Outcome.RIGHT_DATA_AND_VERIFY_TELLS;
              }
            },
            reporter);

    assertThat(outcomes).containsKey(Outcome.RIGHT_DATA_AFTER_REBUILD);
  }

  @ParameterizedTest
  @CsvSource({"pages-", "checkpoint"})
  void indexFilesDamagedWhileOpenAreReportedAndRebuilt(String kind, TestReporter reporter) {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    tally(
        specimen.spots(kind, SAMPLE),
        spot -> {
          SimulatedDisk files = specimen.files();
          try (Store store = specimen.open(files, true)) {
            Specimen.flip(files, spot);
            assertThat(store.verify().problems()).anyMatch(text -> text.contains(spot.file()));
            assertThat(ExpectedTables.describe(store)).isEqualTo(specimen.contents());
            assertThat(store.dropTable("absent")).isFalse();
            assertThat(store.verify().problems()).isEmpty();
            assertThat(ExpectedTables.describe(store)).isEqualTo(specimen.contents());
          }
          files.assertNothingOpen();
          return Outcome.RIGHT_DATA_AFTER_REBUILD;
        },
        reporter);
  }

  @Test
  void aLogDamagedWhileOpenIsReportedAndNotBackedUp(TestReporter reporter) {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    List<Spot> spots = new ArrayList<>(specimen.spots("log-", SAMPLE));
    specimen.names("log-").forEach(name -> spots.add(new Spot(name, 20)));
    Map<Outcome, Integer> outcomes = tally(spots, spot -> flipWhileOpen(specimen, spot), reporter);

    assertThat(outcomes).containsKey(Outcome.CORRUPTION_EXCEPTION);
  }

  private static Outcome flipWhileOpen(Specimen specimen, Spot spot) {
    SimulatedDisk files = specimen.files();
    SimulatedDisk backup = new SimulatedDisk(1);
    try (Store store = specimen.open(files, false)) {
      Specimen.flip(files, spot);
      Report report = store.verify();
      try {
        assertThat(ExpectedTables.describe(store)).isEqualTo(specimen.contents());
        Bridge.backup(store, backup);
      } catch (CorruptionException e) {
        assertNames(e, files, spot);
        assertThat(report.problems()).anyMatch(problem -> problem.contains(spot.file()));
        return Outcome.CORRUPTION_EXCEPTION;
      }
      assertThat(report.problems()).isEmpty();
    }
    // Neither has objected, so the byte must be one that nothing reads.
    for (SimulatedDisk copy : List.of(files, backup)) {
      copy.delete(SimulatedDisk.MANIFEST);
      try (Store store = specimen.open(copy, true)) {
        assertThat(ExpectedTables.describe(store)).isEqualTo(specimen.contents());
      }
    }
    return Outcome.RIGHT_DATA;
  }

  @Test
  void theLockFilesBytesMeanNothing() {
    Specimen specimen = new Specimen(Ending.KILL, 1);
    SimulatedDisk files = specimen.files();
    files.file("lock.tdx").write(0, new byte[] {1, 2, 3});

    try (Store store = specimen.open(files, true)) {
      assertThat(ExpectedTables.describe(store)).isEqualTo(specimen.contents());
    }
  }

  private static void assertNames(CorruptionException error, SimulatedDisk files, Spot spot) {
    assertThat(error.file()).isEqualTo(files.path(spot.file()));
    assertThat(error.offset()).isBetween(0L, (long) spot.offset());
    assertThat(error).hasMessageContainingAll(spot.file(), "offset " + error.offset());
  }

  private static Map<Outcome, Integer> tally(
      List<Spot> spots, Function<Spot, Outcome> trial, TestReporter reporter) {
    Map<Outcome, Integer> outcomes = new TreeMap<>();
    for (Spot spot : spots) {
      try {
        outcomes.merge(trial.apply(spot), 1, Integer::sum);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("With a byte changed at " + spot, e);
      }
    }
    reporter.publishEntry("outcomes", outcomes.toString());
    return outcomes;
  }
}
