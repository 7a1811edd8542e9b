package io.tridex.space;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CheckpointTest {
  private static final Options OPTIONS = Options.defaults().durability(Durability.ASYNC);
  private static final Tuning TUNING = Tunings.with(Tuning.DEFAULT, Map.of("tailBytes", 1L << 20));

  @Test
  void aManifestNamesTheStateThatWasFrozenWhateverIsWrittenMeanwhile() {
    SimulatedDisk disk = new SimulatedDisk(1);
    CompletableFuture<Void> pagesWritten = new CompletableFuture<>();
    CompletableFuture<Void> goOn = new CompletableFuture<>();
    disk.observe(
        call -> {
          if (Thread.currentThread().getName().equals("tridex-checkpoint")
              && !call.contains("pages-")
              // Holding a force of the log would hold the writer below as well.
              && !call.contains("log-")) {
            pagesWritten.complete(null);
            goOn.join();
          }
        });
    try (Store store = Bridge.open(disk, OPTIONS, TUNING)) {
      Table<Integer, String> quiet = store.table("quiet", KeyType.INT, Codec.STRING);
      Table<Integer, String> busy = store.table("busy", KeyType.INT, Codec.STRING);
      quiet.put(1, "before");
      busy.put(1, "x".repeat(3 << 19));
      busy.put(2, "starts the checkpoint");
      Threads.await("the pages", pagesWritten::isDone);
      quiet.put(2, "meanwhile");
      goOn.complete(null);
      Threads.await("the manifest", () -> store.stats().checkpoints() == 1);

      SimulatedDisk killed = disk.copy();
      try (Store reopened = Bridge.open(killed, OPTIONS, TUNING)) {
        assertThat(reopened.table("quiet", KeyType.INT, Codec.STRING).inserted().values())
            .containsExactly("before", "meanwhile");
        assertThat(reopened.verify().problems()).isEmpty();
        assertThat(killed.rebuilds()).isZero();
      }
    }
  }
}
