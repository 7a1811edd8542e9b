package io.tridex.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.internal.disk.FileDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import io.tridex.testing.workload.Ledger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An interrupt closes a file channel for all threads, so these run on real files. */
class InterruptTest {
  @TempDir Path directory;

  @AfterEach
  void clearTheFlag() {
    Thread.interrupted();
  }

  private Store open(String name) {
    return Bridge.open(
        new FileDisk(directory.resolve(name)), Options.defaults(), Tunings.small(true, 0));
  }

  @Test
  void everyCallCompletesAndKeepsTheFlag() {
    Thread.currentThread().interrupt();
    try (Store store = open("store")) {
      Ledger ledger = new Ledger(store, 100);
      for (int i = 0; i < 50; i++) {
        ledger.append(0);
      }
      store.compact();
      store.sync();
      store.backup(directory.resolve("backup"));
      assertThat(ledger.audit()).containsExactly(50, 0, 0, 0);
    }
    assertThat(Store.salvage(directory.resolve("store"), directory.resolve("saved")).ok()).isTrue();
    for (String name : List.of("store", "backup", "saved")) {
      try (Store store = open(name)) {
        assertThat(new Ledger(store, 100).audit()).containsExactly(50, 0, 0, 0);
      }
    }

    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void interruptsAtAnyMomentFailNoCall() {
    int rounds = Profile.LONG ? 40 : 3;
    List<Thread> targets = new CopyOnWriteArrayList<>();
    CompletableFuture<Void> work =
        Threads.start(
            () -> {
              targets.add(Thread.currentThread());
              for (int round = 1; round <= rounds; round++) {
                try (Store store = open("store")) {
                  Ledger ledger = new Ledger(store, 100);
                  writeAndRead(ledger, targets);
                  store.compact();
                  assertThat(ledger.audit()).containsOnly(30L * round);
                }
              }
            });
    while (!work.isDone()) {
      targets.forEach(Thread::interrupt);
      Thread.getAllStackTraces().keySet().stream()
          .filter(thread -> thread.getName().startsWith("tridex-"))
          .forEach(Thread::interrupt);
      LockSupport.parkNanos(100_000);
    }
    work.join();
  }

  private static void writeAndRead(Ledger ledger, List<Thread> targets) {
    List<CompletableFuture<Void>> threads = new ArrayList<>();
    for (int i = 0; i < Ledger.WRITERS; i++) {
      int writer = i;
      threads.add(
          Threads.start(
              () -> {
                targets.add(Thread.currentThread());
                for (int commit = 0; commit < 30; commit++) {
                  long count = ledger.append(writer);
                  if (commit % 10 == 0) {
                    assertThat(ledger.audit()[writer]).isEqualTo(count);
                  }
                  Thread.interrupted();
                }
              }));
    }
    threads.forEach(CompletableFuture::join);
  }
}
