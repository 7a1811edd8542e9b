package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Change;
import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Subscription;
import io.tridex.Table;
import io.tridex.error.LimitException;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.model.Item;
import io.tridex.testing.tools.Logged;
import io.tridex.testing.tools.ManualClock;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Closing a store delivers what is queued, so these tests close it before they look. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WatchTest {
  private static final String LARGE = "x".repeat(1 << 20);

  private final ManualClock clock = new ManualClock();
  private final Store store = Store.inMemory(Options.defaults().clock(clock));
  private final Table<Integer, String> table = store.table("t", KeyType.INT, Codec.STRING);
  private final List<Change<Integer, String>> changes = new CopyOnWriteArrayList<>();

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void changesComeInCommitOrderAndNeverForARollback() {
    table.watch(changes::add);
    table.put(1, "a");
    Runnable failing =
        () -> {
          table.put(9, "never");
          throw new Item.Planned();
        };
    assertThatThrownBy(() -> store.transaction(failing)).isInstanceOf(Item.Planned.class);
    store.transaction(
        () -> {
          table.put(1, "b");
          assertThatThrownBy(() -> store.transaction(failing)).isInstanceOf(Item.Planned.class);
          table.remove(1);
        });
    store.close();
    assertThat(changes)
        .map(change -> change.cause() + " " + change.before() + " " + change.after())
        .containsExactly("PUT null a", "PUT a b", "REMOVE b null");
    assertThat(changes.get(1).commit())
        .isGreaterThan(changes.get(0).commit())
        .isEqualTo(changes.get(2).commit());
  }

  @Test
  void anExpiryIsReportedThoughNothingWrites() {
    table.put(1, "a", Duration.ofSeconds(1));
    CompletableFuture<Change<Integer, String>> told = new CompletableFuture<>();
    table.watch(told::complete);
    clock.advance(Duration.ofSeconds(1));
    assertThat(told.join().cause()).isEqualTo(Change.Cause.EXPIRY);
    assertThat(told.join().before()).isEqualTo("a");
  }

  @Test
  void deliveryGoesOnAfterAListenerThrows() {
    table.watch(
        change -> {
          changes.add(change);
          if (change.key() == 1) {
            throw new Item.Planned();
          }
        });
    table.put(1, "a");
    table.put(2, "b");
    store.close();
    assertThat(changes).map(Change::key).containsExactly(1, 2);
  }

  @Test
  void aListenerMayWriteToTheTableThatItWatches() {
    CompletableFuture<Long> size = new CompletableFuture<>();
    table.watch(
        change -> {
          if (change.key() > 0) {
            table.put(change.key() - 1, "next");
          } else {
            size.complete(table.size());
          }
        });
    table.put(200, "first");
    assertThat(size.join()).isEqualTo(201);
  }

  @Test
  void aSlowListenerHoldsWritersBackAndMissesNothing() {
    AtomicLong told = new AtomicLong();
    Subscription subscription =
        table.watch(
            change -> {
              LockSupport.parkNanos(5_000_000);
              told.incrementAndGet();
            });
    for (int i = 0; i < 40; i++) {
      table.put(i, LARGE);
    }
    store.close();
    assertThat(subscription.failure()).isNull();
    assertThat(told).hasValue(40);
  }

  @Test
  void aStuckListenerFailsWithoutAGapAndWritesGoOn() {
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    Subscription subscription =
        table.watch(
            change -> {
              release.join();
              changes.add(change);
            });
    for (int i = 0; i < 10; i++) {
      table.put(i, LARGE);
    }
    assertThat(subscription.failure())
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("watch again");
    release.complete(true);
    Threads.await("the queue is delivered", () -> changes.size() >= 4);
    assertThat(table.size()).isEqualTo(10);
    store.close();
    assertThat(changes).map(Change::key).containsExactly(0, 1, 2, 3);
  }

  @Test
  void aCommitPastTheBoundEndsTheSubscriptionButStands() {
    Subscription subscription = table.watch(changes::add);
    store.transaction(() -> LongStream.range(0, 34).forEach(i -> table.put((int) i, LARGE)));
    assertThat(subscription.failure()).hasMessageContaining("32 MiB");
    assertThat(table.size()).isEqualTo(34);
    assertThat(changes).isEmpty();
  }

  /** Puts a listener that makes progress, slowly, more than 4 MiB behind. */
  private Subscription fallBehind(Table<Integer, String> watched, CompletableFuture<?> release) {
    Subscription slow =
        watched.watch(change -> LockSupport.parkNanos(release.isDone() ? 0 : 50_000_000));
    store.transaction(() -> IntStream.range(0, 30_000).forEach(i -> watched.put(i, "v")));
    return slow;
  }

  /** A writer that a listener holds back is asleep in the store, and no other ever is. */
  private static void assertNeverHeldBack(Thread writer, Future<?> done) {
    while (!done.isDone()) {
      assertThat(writer.getStackTrace())
          .noneMatch(frame -> frame.toString().contains("Watcher.awaitRoom"));
    }
  }

  @Test
  void aSlowListenerHoldsBackNoWriterOfAnotherTableAndNoOtherListener() {
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    Table<Integer, String> other = store.table("other", KeyType.INT, Codec.STRING);
    CompletableFuture<Thread> listener = new CompletableFuture<>();
    CompletableFuture<Boolean> forwarded = new CompletableFuture<>();
    other.watch(
        change -> {
          listener.complete(Thread.currentThread());
          table.put(change.key(), "forwarded");
          forwarded.complete(true);
        });
    Subscription slow = fallBehind(table, release);
    FutureTask<Void> write = new FutureTask<>(() -> other.put(1, "a"), null);
    Thread writer = new Thread(write);
    writer.start();
    assertNeverHeldBack(listener.join(), forwarded);
    assertNeverHeldBack(writer, write);
    release.complete(true);
    assertThat(slow.failure()).isNull();
  }

  @Test
  void closingDoesNotWaitForALongQueueAndSaysThatItWasDropped() {
    store.close();
    Tuning impatient = Tunings.with(Tuning.DEFAULT, Map.of("patienceNanos", 100_000_000L));
    Store brief = Bridge.open(new MemoryDisk(), Options.defaults(), impatient);
    Table<Integer, String> watched = brief.table("t", KeyType.INT, Codec.STRING);
    Subscription slow = watched.watch(change -> LockSupport.parkNanos(200_000_000));
    Subscription quick = watched.watch(changes::add);
    brief.transaction(() -> IntStream.range(0, 3000).forEach(i -> watched.put(i, "v")));
    Threads.await("the quick listener has all", () -> changes.size() == 3000);
    brief.close(); // The queue would take ten minutes.
    assertThat(slow.failure()).hasMessageContaining("when the store was closed");
    assertThat(quick.failure()).isNull();
  }

  @Test
  void aListenerThatThrowsAnErrorOrInterruptsItselfMissesNothing() {
    Subscription subscription =
        table.watch(
            change -> {
              changes.add(change);
              Thread.currentThread().interrupt();
              throw new OutOfMemoryError("the listener's own");
            });
    try (Logged logged = new Logged()) {
      IntStream.range(0, 3).forEach(i -> table.put(i, "v"));
      store.close();
      assertThat(logged.await("threw").getThrown()).hasMessage("the listener's own");
    }
    assertThat(changes).map(Change::key).containsExactly(0, 1, 2);
    assertThat(subscription.failure()).isNull();
  }

  @Test
  void aMassExpiryWaitsForItsListenerAndDoesNotEndTheSubscription() {
    String value = "x".repeat(20_000);
    store.bulkLoad(
        () -> IntStream.range(0, 3000).forEach(i -> table.put(i, value, Duration.ofSeconds(1))));
    AtomicLong told = new AtomicLong();
    Subscription subscription =
        table.watch(
            change -> {
              LockSupport.parkNanos(200_000);
              told.incrementAndGet();
            });
    clock.advance(Duration.ofSeconds(1));
    Threads.await("all is told", () -> told.get() == 3000 || subscription.failure() != null);
    assertThat(subscription.failure()).isNull();
  }

  @Test
  void aClosedSubscriptionIsToldNothing() {
    table.watch(changes::add).close();
    table.put(1, "a");
    store.close();
    assertThat(changes).isEmpty();
  }
}
