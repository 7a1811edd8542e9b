package io.tridex.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Stats;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.WriteTimeoutException;
import io.tridex.internal.disk.FileDisk;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.host.Pause;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.ChildJvm;
import io.tridex.testing.tools.Logged;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Waiting for a thread that is in no hurry: a transaction, or a reader. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WaitingTest {
  private static final Tuning IMPATIENT =
      Tunings.with(Tuning.DEFAULT, Map.of("patienceNanos", 50_000_000L));

  private final CompletableFuture<Boolean> inside = new CompletableFuture<>();
  private final CompletableFuture<Boolean> release = new CompletableFuture<>();

  private static Table<Integer, String> table(Store store) {
    return store.table("t", KeyType.INT, Codec.STRING);
  }

  private void dawdle() {
    inside.complete(true);
    release.join();
  }

  private Thread start(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  @Test
  void aWriterThatWaitsLongLogsWhoHoldsTheLockAndWhere() {
    try (Logged logged = new Logged();
        Store store = Bridge.open(new MemoryDisk(), Options.defaults(), IMPATIENT)) {
      Table<Integer, String> table = table(store);
      start("holder", () -> store.transaction(this::dawdle));
      inside.join();
      CompletableFuture<Void> write = Threads.start(() -> table.put(1, "a"));
      LogRecord warning = logged.await("'holder' is writing");
      release.complete(true);
      write.join();
      assertThat(warning.getMessage()).contains("parallel stream");
      assertThat(warning.getThrown().getStackTrace())
          .anyMatch(frame -> frame.getMethodName().equals("dawdle"));
      assertThat(table.get(1)).isEqualTo("a");
    }
  }

  @Test
  void aWriteThatTimesOutChangesNothingAndCanBeRepeated() {
    try (Store store = Store.inMemory(Options.defaults().writeTimeout(Duration.ofMillis(20)))) {
      Table<Integer, String> table = table(store);
      start("holder", () -> store.transaction(this::dawdle));
      inside.join();
      Thread.currentThread().interrupt();
      for (Runnable call :
          List.<Runnable>of(() -> table.put(1, "a"), store::compact, () -> table.watch(c -> {}))) {
        assertThatThrownBy(call::run)
            .isInstanceOf(WriteTimeoutException.class)
            .hasMessageContaining("'holder'");
      }
      assertThat(Thread.interrupted()).isTrue();
      assertThat(table.size()).isZero();
      release.complete(true);
      Threads.await("the write gets through", () -> tryPut(table));
      assertThat(table.get(1)).isEqualTo("a");
    }
  }

  private static boolean tryPut(Table<Integer, String> table) {
    try {
      table.put(1, "a");
      return true;
    } catch (WriteTimeoutException e) {
      return false;
    }
  }

  @Test
  void theTimeoutEndsATransactionThatWaitsForAnotherThreadsWrite() {
    try (Store store = Store.inMemory(Options.defaults().writeTimeout(Duration.ofMillis(200)))) {
      Table<Integer, String> table = table(store);
      Runnable work =
          () -> {
            table.put(1, "a");
            Threads.start(() -> table.put(2, "b")).join();
          };
      assertThatThrownBy(() -> store.transaction(work))
          .hasCauseInstanceOf(WriteTimeoutException.class);
      assertThat(table.size()).isZero();
    }
  }

  @Test
  void theTimeoutIsCheckedAndKeptByOtherOptions() {
    assertThat(Options.defaults().writeTimeout()).isNull();
    assertThatThrownBy(() -> Options.defaults().writeTimeout(Duration.ZERO))
        .isInstanceOf(IllegalArgumentException.class);
    Duration forever = Duration.ofSeconds(Long.MAX_VALUE);
    Options options =
        Options.defaults()
            .writeTimeout(forever)
            .durability(Durability.ASYNC)
            .cacheBytes(1 << 20)
            .clock(InstantSource.system());
    assertThat(options.readOnly().writeTimeout()).isEqualTo(forever);
    Store.inMemory(options).close();
  }

  /** The child, which exits with a transaction open and close() in a shutdown hook. */
  static final class Exiting {
    public static void main(String[] arguments) {
      Options options = Options.defaults().durability(Durability.ASYNC);
      Store store = Bridge.open(new FileDisk(Path.of(arguments[0])), options, IMPATIENT);
      Table<Integer, String> table = table(store);
      table.put(1, "committed");
      Runnable hook =
          () -> {
            try {
              table.put(3, "from the hook");
            } catch (IllegalStateException e) {
              System.out.println("refused");
            }
            store.close();
            System.out.println("closed");
          };
      Runtime.getRuntime().addShutdownHook(new Thread(hook));
      Runnable exit = () -> System.exit(2);
      store.transaction(
          () -> {
            table.put(2, "never");
            (arguments[1].equals("itself") ? exit : (Runnable) () -> Threads.start(exit).join())
                .run();
          });
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"itself", "a thread that it waits for"})
  void theJvmEndsIfATransactionExits(String who, @TempDir Path directory) throws Exception {
    try (ChildJvm child = new ChildJvm(Exiting.class, directory, who)) {
      assertThat(child.readLine()).isEqualTo("refused");
      assertThat(child.readLine()).isEqualTo("closed");
      assertThat(child.readLine()).isNull();
    }
    try (Store store = Store.open(directory)) {
      assertThat(table(store).inserted().values()).containsExactly("committed");
    }
  }

  /** Opens a store, and leaves a reader inside it, in the clock. */
  private Store storeWithReader(FutureTask<String> read, CompletableFuture<Store> opened) {
    InstantSource clock =
        () -> {
          if (Thread.currentThread().getName().equals("reader")) {
            dawdle();
          }
          return Instant.now();
        };
    Store store = Store.inMemory(Options.defaults().clock(clock));
    table(store).put(1, "one", Duration.ofDays(1));
    opened.complete(store);
    start("reader", read);
    inside.join();
    return store;
  }

  @Test
  void anInterruptedCloseSleepsUntilTheReaderHasLeft() throws Exception {
    CompletableFuture<Store> opened = new CompletableFuture<>();
    FutureTask<String> read = new FutureTask<>(() -> table(opened.join()).get(1));
    Store store = storeWithReader(read, opened);
    FutureTask<Boolean> close =
        new FutureTask<>(
            () -> {
              Thread.currentThread().interrupt();
              store.close();
              return Thread.interrupted();
            });
    Thread closer = start("closer", close);
    Threads.await(
        "it sleeps at the latch with its interrupt put aside",
        () ->
            List.of(closer.getStackTrace()).toString().contains("Latch")
                && !closer.isInterrupted());
    // A call that is refused meanwhile must not let new readers in behind the closer's back.
    assertThatThrownBy(store::verify).isInstanceOf(IllegalStateException.class);
    FutureTask<Stats> late = new FutureTask<>(store::stats);
    Thread lateReader = start("late", late);
    Threads.await(
        "it waits",
        () ->
            late.isDone()
                || List.of(lateReader.getStackTrace()).toString().contains("Latch.pause"));
    assertThat(late).isNotDone();
    assertThat(close).isNotDone();
    release.complete(true);
    assertThatThrownBy(late::get).hasCauseInstanceOf(IllegalStateException.class);
    assertThat(read.get()).isEqualTo("one");
    assertThat(close.get()).as("the interrupt is kept").isTrue();
  }

  /** A thread that spins gets through its rounds at once. A loaded machine only makes it pass. */
  @Test
  void anInterruptedThreadReallySleeps() {
    long start = System.nanoTime();
    Thread.currentThread().interrupt();
    for (int i = 0; i < 10; i++) {
      Pause.nanos(10_000_000);
    }
    long slept = System.nanoTime() - start;
    assertThat(Thread.interrupted()).isTrue();
    assertThat(slept).isGreaterThan(50_000_000);
  }

  @Test
  void interruptedVirtualReadersLeaveTheirCarriersToOthers() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "virtual threads need Java 21");
    CompletableFuture<Store> opened = new CompletableFuture<>();
    Store store = storeWithReader(new FutureTask<>(() -> table(opened.join()).get(1)), opened);
    Table<Integer, String> table = table(store);
    Thread writer = start("writer", () -> table.put(2, "two"));
    Threads.await(
        "the writer has closed the latch",
        () -> List.of(writer.getStackTrace()).toString().contains("Latch"));
    ExecutorService virtual =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    List<Future<Boolean>> readers = new ArrayList<>();
    for (int i = 0; i < 4 * Runtime.getRuntime().availableProcessors(); i++) {
      readers.add(
          virtual.submit(
              () -> {
                Thread.currentThread().interrupt();
                return table.get(2).equals("two") && Thread.interrupted();
              }));
    }
    assertThat(virtual.submit(() -> release.complete(true)).get()).isTrue();
    for (Future<Boolean> reader : readers) {
      assertThat(reader.get()).isTrue();
    }
    store.close();
  }
}
