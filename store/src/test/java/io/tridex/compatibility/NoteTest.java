package io.tridex.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.PlainLogReader;
import io.tridex.testing.workload.Notes;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Notes last as records do, but for a salvage. The crash simulation writes them too. */
class NoteTest {
  private static final Tuning TUNING = Tuning.tiny(false, 1);

  private final SimulatedDisk disk = new SimulatedDisk(1);

  private static Store open(SimulatedDisk files) {
    return Bridge.open(files, Options.defaults(), TUNING);
  }

  /** Opens copies with their checkpoint, if they have one, and without. */
  private static void assertNotes(SimulatedDisk files, Map<String, String> expected) {
    SimulatedDisk logOnly = files.copy();
    logOnly.delete(SimulatedDisk.MANIFEST);
    assertThat(new PlainLogReader(logOnly).notes).isEqualTo(expected);
    for (SimulatedDisk copy : new SimulatedDisk[] {files.copy(), logOnly}) {
      try (Store store = open(copy)) {
        assertThat(Notes.of(store)).isEqualTo(expected);
      }
    }
  }

  @Test
  void theLatestSurviveReopeningRebuildingCompactionAndBackup() {
    Map<String, String> latest = Map.of("applied", "2", "long", "x".repeat(3000));
    try (Store store = open(disk)) {
      Notes.set(store, "applied", "1");
      Notes.set(store, "removed", "1");
      latest.forEach((name, text) -> Notes.set(store, name, text));
      Notes.set(store, "removed", "");
      assertNotes(disk.copyForced(), latest);
    }
    assertNotes(disk, latest);
    long written = new PlainLogReader(disk).formats.size();
    SimulatedDisk backup = new SimulatedDisk(2);
    try (Store store = open(disk)) {
      store.compact();
      Bridge.backup(store, backup);
    }
    assertThat(new PlainLogReader(disk).firstSegment).isGreaterThan(written);
    assertNotes(disk, latest);
    assertNotes(backup, latest);
  }

  @Test
  void aRollbackUndoesThem() {
    try (Store store = open(disk)) {
      Notes.set(store, "a", "kept");
      Runnable undone =
          () -> {
            Notes.set(store, "a", "");
            Notes.set(store, "b", "undone");
            assertThat(Notes.of(store)).isEqualTo(Map.of("b", "undone"));
            throw new ArithmeticException();
          };
      assertThatThrownBy(() -> store.transaction(undone)).isInstanceOf(ArithmeticException.class);
      store.transaction(
          () -> {
            Notes.set(store, "a", "outer");
            assertThatThrownBy(() -> store.transaction(undone))
                .isInstanceOf(ArithmeticException.class);
          });
      assertThat(Notes.of(store)).isEqualTo(Map.of("a", "outer"));
      assertNotes(disk, Map.of("a", "outer"));
    }
  }

  @Test
  void aSalvageLeavesThemBehind() {
    try (Store store = open(disk)) {
      store.table("t", KeyType.INT, Codec.LONG).put(1, 1L);
      Notes.set(store, "applied", "1");
    }
    SimulatedDisk salvaged = new SimulatedDisk(2);
    assertThat(Bridge.salvage(disk, salvaged, TUNING).records()).isOne();
    assertNotes(salvaged, Map.of());
  }
}
