package io.tridex.crash;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.error.StorageException;
import io.tridex.testing.disk.Fault;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.Ledger;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Cuts the power under several writers and the store's own threads. */
class ConcurrentCrashTest {
  private static final int LIVES = Profile.LONG ? 100 : 6;

  @Property(tries = 6, seed = "2", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
  void noSyncedCommitIsLost(@ForAll long seed, @ForAll boolean windows) {
    Random random = new Random(seed);
    SimulatedDisk disk = new SimulatedDisk(seed);
    if (windows) {
      disk.actLikeWindows();
    }
    // Pauses in the store's own threads let writers get in between their steps.
    Random pauses = new Random(seed);
    disk.observe(
        call -> {
          if (Thread.currentThread().getName().startsWith("tridex-") && pauses.nextInt(3) == 0) {
            LockSupport.parkNanos(pauses.nextInt(500_000));
          }
        });
    long[] promised = new long[Ledger.WRITERS];
    for (int life = 0; life <= LIVES; life++) {
      Store store = Bridge.open(disk, Options.defaults(), Tunings.small(true, 0));
      Ledger ledger = new Ledger(store, 100);
      long[] counts = ledger.audit(promised);
      if (random.nextBoolean()) {
        disk.failAfter(random.nextInt(600), Fault.CRASH);
      } else {
        disk.failAt(call -> call.startsWith("force log") && random.nextInt(80) == 0, Fault.ERROR);
      }
      List<CompletableFuture<Void>> threads =
          ledger.tasks((writer, count) -> counts[writer] = count).stream()
              .map(task -> Threads.start(() -> untilTheFault(task)))
              .toList();
      threads.forEach(CompletableFuture::join);
      untilTheFault(store::close);
      disk.cutPower();
      promised = counts;
    }
    assertThat(disk.rebuilds()).isZero();
  }

  private static void untilTheFault(Runnable task) {
    try {
      task.run();
    } catch (StorageException e) {
      assertThat(e).matches(SimulatedDisk::caused, "caused by the injected fault");
    }
  }
}
