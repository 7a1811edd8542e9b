package io.tridex.damage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.damage.Specimen.Ending;
import io.tridex.error.CorruptionException;
import io.tridex.error.StorageException;
import io.tridex.internal.disk.FileDisk;
import io.tridex.testing.disk.Fault;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.disk.SimulatedFile;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.ExpectedTables;
import io.tridex.testing.workload.Ledger;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupTest {
  @TempDir Path directory;

  private Store open(String name) {
    Options options = Options.defaults().durability(Durability.ASYNC);
    return Bridge.open(new FileDisk(directory.resolve(name)), options, Tunings.small(true, 0));
  }

  @Test
  void aBackupUnderWritesAndCompactionIsOneCommitWithAllBeforeIt() {
    AtomicLongArray counts = new AtomicLongArray(Ledger.WRITERS);
    List<CompletableFuture<Void>> threads;
    try (Store store = open("store")) {
      threads = new Ledger(store, 100).tasks(counts::set).stream().map(Threads::start).toList();
      for (int round = 0; round < (Profile.LONG ? 100 : 5); round++) {
        long previous = counts.get(0);
        Threads.await("there are new commits", () -> counts.get(0) > previous);
        long[] before = IntStream.range(0, Ledger.WRITERS).mapToLong(counts::get).toArray();
        store.backup(directory.resolve("backup" + round));

        try (Store backup = open("backup" + round)) {
          long[] found = new Ledger(backup, 100).audit();
          for (int writer = 0; writer < found.length; writer++) {
            assertThat(found[writer]).isBetween(before[writer], counts.get(writer) + 1);
          }
        }
      }
    }
    threads.forEach(
        thread -> assertThatThrownBy(thread::join).hasCauseInstanceOf(IllegalStateException.class));
  }

  @Test
  void aBackupCutShortAtAnyCallIsWholeOrEmptyOrRefusesToOpen() {
    Specimen specimen = new Specimen(Ending.KILL, 1);
    int refusals = 0;
    try (Store store = specimen.open(specimen.files(), true)) {
      for (int calls = 0; ; calls++) {
        SimulatedDisk target = new SimulatedDisk(calls);
        target.failAfter(calls, Fault.CRASH);
        try {
          Bridge.backup(store, target);
          break;
        } catch (StorageException e) {
          target.cutPower();
          refusals += refusesToOpen(specimen, target) ? 1 : 0;
        }
      }
    }
    assertThat(refusals).isGreaterThan(10);
  }

  private static boolean refusesToOpen(Specimen specimen, SimulatedDisk target) {
    if (target.list().isEmpty()) {
      return false;
    }
    try (Store backup = specimen.open(target, true)) {
      assertThat(ExpectedTables.describe(backup)).isEqualTo(specimen.contents());
      return false;
    } catch (StorageException e) {
      assertThat(e).hasMessageContaining("did not finish");
      return true;
    }
  }

  @Test
  void damageToTheLastCommitOfABackupCannotPassForATornWrite() {
    SimulatedDisk target = new SimulatedDisk(1);
    Options options = Options.defaults().durability(Durability.ASYNC);
    try (Store store = Bridge.open(new SimulatedDisk(2), options, Tunings.small(false, 1))) {
      store.table("t", KeyType.INT, Codec.STRING).put(1, "x".repeat(100));
      Bridge.backup(store, target);
    }
    SimulatedFile segment = target.file("log-000000000001.tdx");
    segment.flip(segment.length() - 50, 1);

    assertThatThrownBy(() -> Bridge.open(target, options, Tunings.small(false, 1)))
        .isInstanceOf(CorruptionException.class);
  }

  @Test
  void aDamagedIndexFileIsLeftOutOfABackup() {
    Specimen specimen = new Specimen(Ending.CLOSE, 1);
    SimulatedDisk files = specimen.files();
    SimulatedDisk target = new SimulatedDisk(1);
    String damaged = specimen.names("pages-").get(0);
    try (Store store = specimen.open(files, true)) {
      files.file(damaged).flip(1 << 20, 1);
      Bridge.backup(store, target);
    }

    assertThat(target.list()).doesNotContain(damaged, SimulatedDisk.MANIFEST);
    assertThat(refusesToOpen(specimen, target)).isFalse();
  }
}
