package io.tridex.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Change;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.StorageException;
import io.tridex.internal.disk.FileDisk;
import io.tridex.internal.host.Pause;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.model.Item;
import io.tridex.testing.tools.ChildJvm;
import io.tridex.testing.tools.Logged;
import io.tridex.testing.tools.ManualClock;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A failure that changed nothing on disk passes with its cause. {@link ChaosTest} has more. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ShortageTest {
  private final SimulatedDisk disk = new SimulatedDisk(1);

  private static Table<Integer, String> table(Store store) {
    return store.table("t", KeyType.INT, Codec.STRING);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "open log-.*tmp",
        "open log-.*tdx",
        "map log-.*",
        "openDirectory.*",
        "open pages-.*",
        "map pages-.*",
        "open checkpoint.*"
      })
  void writesGoOnAfterACallFoundNoDescriptor(String call) {
    Store store = Bridge.open(disk, Options.defaults(), Tunings.small(false, 1));
    Table<Integer, String> table = table(store);
    AtomicInteger struck = new AtomicInteger();
    AtomicBoolean late = new AtomicBoolean();
    disk.observe(
        made -> {
          // Not before there is a checkpoint, whose loss would show as a rebuild.
          if (made.matches(call) && late.get() && struck.getAndIncrement() < 3) {
            disk.runShort(1);
          }
        });
    int refused = 0;
    for (int key = 0; key < 2000; ) {
      if (key == 100 && !late.get()) {
        store.compact();
        late.set(true);
      }
      try {
        table.put(key, "value " + key);
        key++;
      } catch (StorageException e) {
        assertThat(e).hasMessageContaining("Too many open files");
        assertThat(++refused).isLessThanOrEqualTo(3);
        assertThat(table.containsKey(key)).isFalse();
      }
    }
    Threads.await("a checkpoint is through", () -> compacts(store));
    assertThat(struck.get()).isGreaterThan(3);
    store.close();
    disk.assertNothingOpen();
    disk.cutPower();
    try (Store reopened = Bridge.open(disk, Options.defaults(), Tunings.small(false, 1))) {
      assertThat(table(reopened).inserted().keys())
          .isEqualTo(IntStream.range(0, 2000).boxed().toList());
      assertThat(reopened.verify().problems()).isEmpty();
      assertThat(disk.rebuilds()).isZero();
    }
  }

  @Test
  void aWriteThatWouldFitTheOldSegmentIsNotLostBehindAHalfMadeNewOne() {
    Store store = Bridge.open(disk, Options.defaults(), Tuning.DEFAULT);
    Table<Integer, String> table = table(store);
    disk.observe(call -> disk.runShort(call.equals("map log-000000000002.tdx") ? 1 : 0));
    assertThatThrownBy(() -> table.put(1, "x".repeat(1 << 20)))
        .hasMessageContaining("Too many open files");
    disk.observe(call -> {});
    table.put(2, "small");
    try (Store killed = Bridge.open(disk.copy(), Options.defaults(), Tuning.DEFAULT)) {
      assertThat(table(killed).inserted().keys()).containsExactly(2);
    }
    store.close();
  }

  @Test
  void aStepOfClosingIsRepeatedAfterAFullHeapInAnyWrapping() {
    Store store = Bridge.open(disk, Options.defaults(), Tunings.small(false, 1));
    table(store).put(1, "one");
    AtomicBoolean struck = new AtomicBoolean();
    disk.observe(
        call -> {
          if (call.startsWith("resize log-") && !struck.getAndSet(true)) {
            throw new IllegalArgumentException("Self-suppression", new OutOfMemoryError());
          }
        });
    store.close();

    assertThat(struck).isTrue();
    disk.assertNothingOpen();
  }

  private static boolean compacts(Store store) {
    try {
      store.compact();
      return true;
    } catch (StorageException e) {
      assertThat(e).hasMessageContaining("Too many open files");
      return false;
    }
  }

  @Test
  void aTransactionThatRanOutOfHeapCannotCommit() {
    try (Store store = Store.inMemory()) {
      Table<Integer, String> table = table(store);
      table.put(1, "a");
      Runnable work =
          () -> {
            table.put(2, "b");
            assertThatThrownBy(
                    () ->
                        table.update(
                            1,
                            value -> {
                              throw new OutOfMemoryError("planned");
                            }))
                .hasMessage("planned");
          };
      assertThatThrownBy(() -> store.transaction(work)).hasMessageContaining("cannot go on");
      table.put(3, "c");
      assertThat(table.inserted().keys()).containsExactly(1, 3);
    }
  }

  @Test
  void upkeepTellsOfAClockThatThrowsAndOutlivesIt() {
    ManualClock time = new ManualClock();
    AtomicBoolean broken = new AtomicBoolean();
    InstantSource clock =
        () -> {
          if (broken.get()) {
            throw new Item.Planned();
          }
          return time.instant();
        };
    try (Logged logged = new Logged();
        Store store = Store.inMemory(Options.defaults().clock(clock))) {
      Table<Integer, String> table = table(store);
      table.put(1, "a", Duration.ofSeconds(1));
      CompletableFuture<Change<Integer, String>> told = new CompletableFuture<>();
      table.watch(told::complete);
      broken.set(true);
      assertThat(logged.await("tridex-upkeep").getThrown()).isInstanceOf(Item.Planned.class);
      time.advance(Duration.ofSeconds(1));
      broken.set(false);
      assertThat(told.join().cause()).isEqualTo(Change.Cause.EXPIRY);
      table.put(2, "b");
    }
  }

  /** The child, in which other code fills the heap again and again while the store is written. */
  static final class Squeezed {
    private static volatile Object[] hog;
    private static volatile boolean stop;
    private static volatile int returned;
    private static volatile String unexpected;

    public static void main(String[] arguments) throws Exception {
      Store store =
          Bridge.open(
              new FileDisk(Path.of(arguments[0])),
              Options.defaults().durability(Durability.ASYNC),
              Tunings.small(true, 1));
      Table<Integer, String> table = table(store);
      try (Logged unused = new Logged()) {
        Thread writer = new Thread(() -> write(table));
        writer.start();
        Threads.await("all has been used once", () -> store.stats().checkpoints() > 3);
        for (int round = 0; round < Integer.parseInt(arguments[1]); round++) {
          fillTheHeap();
          int before = returned;
          Threads.await("it writes again", () -> returned > before + 200 || unexpected != null);
        }
        stop = true;
        writer.join();
        CompletableFuture<Change<Integer, String>> told = new CompletableFuture<>();
        table.watch(told::complete);
        table.expire(0, Duration.ofMillis(200));
        Threads.await("upkeep removes what has expired", told::isDone);
      }
      System.out.println(
          unexpected + " " + (table.size() + 1 - returned) + " " + store.verify().problems());
      store.close();
    }

    private static void write(Table<Integer, String> table) {
      for (int key = 0; !stop; ) {
        try {
          table.put(key, "value");
          returned = ++key;
        } catch (OutOfMemoryError e) {
          // It is repeated.
        } catch (RuntimeException | Error e) {
          unexpected =
              e.getCause() instanceof OutOfMemoryError && !(e instanceof StorageException)
                  ? unexpected
                  : e.toString();
        }
      }
    }

    private static void fillTheHeap() {
      for (int size = 1 << 18; size > 0; size /= 8) {
        try {
          while (true) {
            Object[] next = new Object[size];
            next[0] = hog;
            hog = next;
          }
        } catch (OutOfMemoryError e) {
          // On to smaller pieces.
        }
      }
      Pause.nanos(300_000_000);
      hog = null;
    }
  }

  @Test
  void theStoreOutlivesAHeapThatOtherCodeFills(@TempDir Path directory) throws Exception {
    try (ChildJvm child = new ChildJvm(Squeezed.class, directory, Profile.LONG ? 30 : 2)) {
      assertThat(child.readLine())
          .as("other failures, records too many, problems")
          .isEqualTo("null 0 []");
    }
  }
}
