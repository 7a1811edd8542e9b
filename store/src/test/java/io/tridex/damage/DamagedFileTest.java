package io.tridex.damage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Store;
import io.tridex.damage.Specimen.Ending;
import io.tridex.error.CorruptionException;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.workload.ExpectedTables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Cuts, deletes and swaps whole files. */
class DamagedFileTest {
  private static List<BiConsumer<SimulatedDisk, String>> damages(Ending ending) {
    SimulatedDisk twin = new Specimen(ending, 2).files();
    List<BiConsumer<SimulatedDisk, String>> damages = new ArrayList<>();
    damages.add(SimulatedDisk::delete);
    for (int length : new int[] {0, 10, 40, 50}) {
      damages.add((files, name) -> files.file(name).setLength(length));
    }
    damages.add((files, name) -> files.file(name).setLength(files.file(name).length() / 2));
    damages.add((files, name) -> files.replace(name, new byte[files.file(name).length()]));
    damages.add((files, name) -> files.replace(name, twin.read(name)));
    damages.add(DamagedFileTest::swapWithAnother);
    return damages;
  }

  private static void swapWithAnother(SimulatedDisk files, String name) {
    List<String> names =
        files.list().stream().filter(other -> isDerived(other) == isDerived(name)).toList();
    String other = names.get(names.indexOf(name) == 1 ? 2 % names.size() : 1);
    byte[] bytes = files.read(name);
    files.replace(name, files.read(other));
    files.replace(other, bytes);
  }

  private static boolean isDerived(String name) {
    return !name.startsWith("log-");
  }

  @ParameterizedTest
  @CsvSource({"CLOSE, true", "CLOSE, false", "KILL, true", "KILL, false"})
  void everyFileButTheLogCanBeReplaced(Ending ending, boolean checkAtOpening) {
    Specimen specimen = new Specimen(ending, 1);
    for (BiConsumer<SimulatedDisk, String> damage : damages(ending)) {
      for (String name : specimen.names("").stream().filter(DamagedFileTest::isDerived).toList()) {
        SimulatedDisk files = specimen.files();
        damage.accept(files, name);
        try (Store store = specimen.open(files, checkAtOpening)) {
          assertThat(ExpectedTables.describe(store)).as(name).isEqualTo(specimen.contents());
          if (!checkAtOpening) {
            // Pages that no read needed are first met by verify(), and rebuilt before the next
            // write.
            assertThat(store.verify().problems()).allMatch(problem -> problem.contains("/pages-"));
            assertThat(store.dropTable("absent")).isFalse();
          }
          assertThat(store.verify().problems()).isEmpty();
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aDamagedSegmentIsNamedUnlessItIsTheEndOfACrashedLog(Ending ending) {
    Specimen specimen = new Specimen(ending, 1);
    List<String> segments = specimen.names("log-");
    for (BiConsumer<SimulatedDisk, String> damage : damages(ending)) {
      for (String name : segments) {
        SimulatedDisk files = specimen.files();
        damage.accept(files, name);
        try (Store store = specimen.open(files, true)) {
          List<String> found = ExpectedTables.describe(store);
          if (ending != Ending.CLOSE && name.equals(segments.get(segments.size() - 1))) {
            assertThat(specimen.history()).contains(found);
          } else {
            assertThat(found).as(name).isEqualTo(specimen.contents());
          }
        } catch (CorruptionException e) {
          assertThat(e.file()).contains("log-");
        }
        files.assertNothingOpen();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CLOSE", "KILL"})
  void aMissingSegmentIsNamedAndNothingElseIsTouched(Ending ending) {
    Specimen specimen = new Specimen(ending, 1);
    for (String name : specimen.names("log-")) {
      SimulatedDisk files = specimen.files();
      files.delete(name);
      List<String> left = files.list();

      assertThatThrownBy(() -> specimen.open(files, true))
          .isInstanceOf(CorruptionException.class)
          .hasMessageContainingAll(name, "missing");
      assertThat(files.list()).isEqualTo(left);
    }
  }

  @Test
  void indexFilesWithoutALogAreNotTakenForAnEmptyStore() {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    SimulatedDisk files = specimen.files();
    specimen.names("log-").forEach(files::delete);

    assertThatThrownBy(() -> specimen.open(files, true)).isInstanceOf(CorruptionException.class);
  }

  @Test
  void anOutdatedCheckpointIsReplaced() {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    SimulatedDisk old = specimen.files();
    SimulatedDisk files = specimen.files();
    try (Store store = specimen.open(files, true)) {
      store.compact();
    }
    old.list().stream()
        .filter(DamagedFileTest::isDerived)
        .forEach(name -> files.replace(name, old.read(name)));

    try (Store store = specimen.open(files, true)) {
      assertThat(ExpectedTables.describe(store)).isEqualTo(specimen.contents());
    }
  }

  @ParameterizedTest
  @CsvSource({"log-, true", "log-, false", "pages-, true", "pages-, false"})
  void verifyTellsOfAFileThatWentOrShrankWhileOpen(String kind, boolean delete) {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    SimulatedDisk files = specimen.files();
    String name = specimen.names(kind).get(0);
    try (Store store = specimen.open(files, true)) {
      if (delete) {
        files.delete(name);
      } else {
        files.file(name).setLength(50);
      }

      assertThat(store.verify().problems())
          .singleElement()
          .asString()
          .contains(name, delete ? "missing" : "cut short");
    }
  }
}
