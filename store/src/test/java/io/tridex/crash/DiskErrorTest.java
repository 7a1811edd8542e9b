package io.tridex.crash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.StorageException;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.Fault;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A disk that fails or fills, in a process that lives on. */
class DiskErrorTest {
  private static final Tuning TUNING = Tunings.small(false, 1);

  private final SimulatedDisk disk = new SimulatedDisk(1);

  @AfterEach
  void nothingIsLeftOpen() {
    disk.assertNothingOpen();
  }

  private Store open() {
    return Bridge.open(disk, Options.defaults(), TUNING);
  }

  private static Table<Integer, String> table(Store store) {
    return store.table("t", KeyType.INT, Codec.STRING);
  }

  private static void closeAfterAFailure(Store store) {
    try {
      store.close();
    } catch (StorageException e) {
      assertThat(e).matches(SimulatedDisk::caused);
    }
  }

  /** Writes until a write fails, and returns the keys of those that returned. */
  private static List<Integer> writeUntilRefused(Table<Integer, String> table) {
    int first = (int) table.size();
    int[] next = {first};
    assertThatThrownBy(
            () -> {
              for (; next[0] < 10_000; next[0]++) {
                table.put(next[0], "value " + next[0]);
              }
            })
        .isInstanceOf(StorageException.class)
        .matches(SimulatedDisk::caused);
    return IntStream.range(0, next[0]).boxed().toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "write log-",
        "force log-",
        "rename log-",
        "map log-",
        "forceDirectory",
        "write pages-",
        "force pages-",
        "force checkpoint",
        "rename checkpoint"
      })
  void oneFailedCallStopsWritesButNotReadsUntilReopening(String call) {
    Store store = open();
    Table<Integer, String> table = table(store);
    table.put(0, "value 0");
    disk.failAt(made -> made.startsWith(call), Fault.ERROR);
    List<Integer> promised = writeUntilRefused(table);

    assertThatThrownBy(() -> table.remove(0))
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll("reopened", "Input/output error");
    assertThatThrownBy(store::compact).isInstanceOf(StorageException.class);
    assertThat(table.get(0)).isEqualTo("value 0");
    assertThat(table.inserted().keys()).containsSequence(promised);
    closeAfterAFailure(store);
    disk.mend();
    try (Store reopened = open()) {
      table(reopened).put(-1, "written again");
    }
    disk.cutPower();
    try (Store reopened = open()) {
      assertThat(table(reopened).inserted().keys()).containsSequence(promised).endsWith(-1);
      assertThat(reopened.verify().problems()).isEmpty();
    }
  }

  @Test
  void aFailedForceIsNeverRetriedIntoSuccess() {
    Store store = Bridge.open(disk, Options.defaults().durability(Durability.ASYNC), TUNING);
    table(store).put(1, "one");
    disk.failAt(call -> call.startsWith("force"), Fault.ERROR);

    assertThatThrownBy(store::sync).matches(SimulatedDisk::caused);
    assertThatThrownBy(store::sync).matches(SimulatedDisk::caused);
    assertThatThrownBy(store::close).matches(SimulatedDisk::caused);
  }

  @Test
  void closingDoesNotTurnAFailedForceIntoSuccess() {
    for (int round = 0; round < (Profile.LONG ? 1000 : 200); round++) {
      SimulatedDisk racing = new SimulatedDisk(round);
      Store store = Bridge.open(racing, Options.defaults(), Tuning.DEFAULT);
      Table<Integer, String> table = table(store);
      racing.failAt(call -> call.startsWith("force"), Fault.ERROR);
      racing.observe(
          call -> {
            if (call.startsWith("force")) {
              Threads.await("all have committed", () -> table.size() == 8);
            }
          });
      List<CompletableFuture<Void>> puts =
          IntStream.range(0, 8)
              .mapToObj(
                  key ->
                      Threads.start(
                          () -> {
                            assertThatThrownBy(() -> table.put(key, "unforced"))
                                .matches(SimulatedDisk::caused);
                            closeAfterAFailure(store);
                          }))
              .toList();
      puts.forEach(CompletableFuture::join);
    }
  }

  @Test
  void aFullDiskLosesNothingAndServesReads() {
    Store store = open();
    Table<Integer, String> table = table(store);
    disk.failAfter(100, Fault.FULL);
    List<Integer> promised = writeUntilRefused(table);

    assertThatThrownBy(() -> table.put(-1, "no")).hasMessageContaining("No space left on device");
    assertThat(table.inserted().keys()).isEqualTo(promised);
    closeAfterAFailure(store);
    try (Store stillFull = Bridge.open(disk, Options.defaults().readOnly(), TUNING)) {
      assertThat(table(stillFull).inserted().keys()).isEqualTo(promised);
    }
    disk.mend();
    try (Store freed = open()) {
      assertThat(table(freed).inserted().keys()).isEqualTo(promised);
      table(freed).put(-1, "yes");
      assertThat(freed.verify().problems()).isEmpty();
    }
  }

  @Test
  void aFailedBackupDoesNotHarmTheStore() {
    SimulatedDisk target = new SimulatedDisk(2);
    target.failAt(call -> call.startsWith("write"), Fault.FULL);
    try (Store store = open()) {
      table(store).put(1, "one");

      assertThatThrownBy(() -> Bridge.backup(store, target)).hasMessageContaining("No space left");
      table(store).put(2, "two");
      assertThat(table(store).size()).isEqualTo(2);
    }
    target.cutPower();
    assertThatThrownBy(() -> Bridge.open(target, Options.defaults(), TUNING))
        .isInstanceOf(StorageException.class)
        .hasMessageContaining("did not finish");
  }

  @Test
  void aFileThatCannotBeDeletedYetIsDeletedLater() {
    disk.actLikeWindows();
    String first = "log-000000000001.tdx";
    try (Store store = Bridge.open(disk, Options.defaults(), Tunings.small(true, 1))) {
      table(store).put(1, "one");
      try (var otherProgram = disk.map(first)) {
        store.compact();
        assertThat(disk.list()).contains(first);
        assertThat(otherProgram.size()).isPositive();
      }
      Threads.await("the segment is deleted", () -> !disk.list().contains(first));
    }
  }

  @Test
  void aLeftoverThatCannotBeDeletedDoesNotPreventOpening() {
    disk.actLikeWindows();
    String first = "log-000000000001.tdx";
    Store store = open();
    table(store).put(1, "one");
    try (var otherProgram = disk.map(first)) {
      store.compact();
      store.close();
      try (Store reopened = open()) {
        assertThat(table(reopened).get(1)).isEqualTo("one");
        assertThat(otherProgram.size()).isPositive();
      }
    }
    open().close();
    assertThat(disk.list()).doesNotContain(first);
  }
}
