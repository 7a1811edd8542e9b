package io.tridex.crash;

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
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** When the log is forced, as told by what the worst power cut would leave. */
class ForcingTest {
  private static final Options ASYNC = Options.defaults().durability(Durability.ASYNC);

  private final SimulatedDisk disk = new SimulatedDisk(1);

  private static Table<Integer, String> table(Store store) {
    return store.table("t", KeyType.INT, Codec.STRING);
  }

  private static long recordsIn(SimulatedDisk files) {
    try (Store store = Bridge.open(files, Options.defaults().readOnly(), Tuning.DEFAULT)) {
      return store.stats().records();
    }
  }

  @Test
  void concurrentCommitsShareAForce() {
    int threads = 16;
    try (Store store = Bridge.open(disk, Options.defaults(), Tuning.DEFAULT)) {
      Table<Integer, String> table = table(store);
      long before = store.stats().forces();
      // The first force is held up until the others have queued behind it.
      disk.observe(
          call ->
              Threads.await(
                  "all wrote", () -> !call.startsWith("force") || table.size() == threads));
      List<CompletableFuture<Void>> puts =
          IntStream.range(0, threads)
              .mapToObj(key -> Threads.start(() -> table.put(key, "v")))
              .toList();
      puts.forEach(CompletableFuture::join);
      disk.observe(call -> {});

      // One more may be the background's, for the frame that tells of the others.
      assertThat(store.stats().forces() - before).isBetween(1L, 4L);
      assertThat(recordsIn(disk.copyForced())).isEqualTo(threads);
    }
  }

  @Test
  void anAsyncCommitSurvivesAKillAtOnceAndAPowerCutAfterSync() {
    try (Store store =
        Bridge.open(disk, ASYNC, Tunings.with(Tuning.DEFAULT, Map.of("background", false)))) {
      table(store).put(1, "one");

      assertThat(recordsIn(disk.copy())).isOne();
      assertThat(recordsIn(disk.copyForced())).isZero();
      store.sync();
      assertThat(recordsIn(disk.copyForced())).isOne();
    }
  }

  @Test
  void aWriterThatStartsASegmentOnlyForcesTheOldEndAndTheNewHeader() {
    String first = "log-000000000001.tdx";
    String second = "log-000000000002.tdx";
    Thread writer = Thread.currentThread();
    List<String> own = new CopyOnWriteArrayList<>();
    try (Store store = Bridge.open(disk, ASYNC, Tuning.DEFAULT)) {
      Table<Integer, String> table = table(store);
      Threads.await("the background has begun", () -> store.stats().forces() > 0);
      disk.observe(
          call -> {
            if (Thread.currentThread().equals(writer) && call.matches("(force|resize).*")) {
              own.add(call);
            }
          });
      IntStream.range(0, 25).forEach(key -> table.put(key, "v".repeat(10_000)));
      Threads.await("the next file is made", () -> disk.list().contains(second + ".tmp"));
      table.put(-1, "v".repeat(20_000));
      Threads.await("the old one is cut", () -> disk.size(first) < 1 << 18);
      disk.observe(call -> {});

      own.remove("force " + first); // Unless the background was quicker.
      assertThat(own).containsExactly("force " + second + ".tmp", "resize " + second);
    }
  }

  @Test
  void closingDeletesANextSegmentThatWasNotNeeded() {
    String blank = "log-000000000002.tdx.tmp";
    try (Store store = Bridge.open(disk, ASYNC, Tuning.DEFAULT)) {
      IntStream.range(0, 25).forEach(key -> table(store).put(key, "v".repeat(10_000)));
      Threads.await("the next file is made", () -> disk.list().contains(blank));
    }
    assertThat(disk.list()).doesNotContain(blank);
    disk.assertNothingOpen();
  }

  /**
   * A busy machine only ever lengthens the time between two forces. So it takes a few short ones to
   * pass, however many long ones come between, and with a longer period there are none.
   */
  @Test
  void theBackgroundForcesFourTimesASecond() {
    long limit = TimeUnit.MILLISECONDS.toNanos(300);
    AtomicInteger inTime = new AtomicInteger();
    try (Store store = Bridge.open(disk, ASYNC, Tuning.DEFAULT)) {
      Table<Integer, String> table = table(store);
      AtomicLong lastForce = new AtomicLong(System.nanoTime() - limit);
      disk.observe(
          call -> {
            long now = System.nanoTime();
            if (call.startsWith("force log") && now - lastForce.getAndSet(now) < limit) {
              inTime.incrementAndGet();
            }
          });
      // Too little is written to fill a segment or to wake the background early.
      for (int key = 0; key < 1500 && inTime.get() < 3; key++) {
        table.put(key, "v");
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
      }
      assertThat(inTime).as("forces that came in time").hasValueGreaterThanOrEqualTo(3);
    }
  }

  @Test
  void anAsyncCommitIsForcedInTheBackgroundEvenDuringALongTransaction() {
    try (Store store = Bridge.open(disk, ASYNC, Tuning.DEFAULT)) {
      Table<Integer, String> table = table(store);
      table.put(1, "one");
      store.transaction(
          () -> {
            table.put(2, "two");
            Threads.await("it is forced", () -> recordsIn(disk.copyForced()) == 1);
          });
      Threads.await("the transaction is forced", () -> recordsIn(disk.copyForced()) == 2);
    }
  }
}
