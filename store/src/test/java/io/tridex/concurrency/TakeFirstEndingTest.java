package io.tridex.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Snapshot;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.error.SchemaException;
import io.tridex.testing.tools.Threads;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which a wait ends without a record. None of them removes one. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TakeFirstEndingTest {
  private static final SortedIndex<Long, Long> ORDER =
      Index.sorted("order", KeyType.LONG, (Long value) -> value);

  private final Store store = Store.inMemory();
  private final Table<Integer, Long> table = store.table("t", KeyType.INT, Codec.LONG, ORDER);

  @AfterEach
  void close() {
    store.close();
  }

  /** Returns two lines of three. */
  private List<Taker> waiters() {
    return Stream.of(table.by(ORDER), table.inserted().and(table.by(ORDER)))
        .flatMap(
            view -> Stream.of(Taker.waitingOn(view), Taker.watching(view), Taker.waitingOn(view)))
        .toList();
  }

  @Test
  void itGivesNullOnceTheTimeIsUpAndNoSooner() throws Exception {
    Duration timeout = Duration.ofMillis(50);
    long start = System.nanoTime();
    Taker taker = Taker.start(table.by(ORDER).atLeast(5L), timeout, Thread::new);
    // Commits that give it nothing neither end the wait nor begin it anew.
    Threads.await("it gives up", () -> table.merge(1, 1L, Long::min) > 0 && taker.call().isDone());
    assertThat(taker.key()).isNull();
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(timeout.toNanos());
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -1, Long.MIN_VALUE})
  void withNoTimeItIsAPoll(long seconds) throws Exception {
    assertThat(table.inserted().takeFirst(Duration.ofSeconds(seconds))).isNull();
    assertThat(table.inserted().awaitFirst(Duration.ofSeconds(seconds))).isNull();
    table.put(1, 5L);
    assertThat(table.inserted().awaitFirst(Duration.ofSeconds(seconds)))
        .isEqualTo(Map.entry(1, 5L));
    assertThat(table.inserted().takeFirst(Duration.ofSeconds(seconds))).isEqualTo(Map.entry(1, 5L));
    assertThat(table.size()).isZero();
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MAX_VALUE, Long.MAX_VALUE / 1_000_000_000, 1L << 34})
  void aHugeTimeDoesNotOverflow(long seconds) throws Exception {
    Taker taker = Taker.start(table.inserted(), Duration.ofSeconds(seconds), Thread::new).parked();
    table.put(1, 1L);
    assertThat(taker.key()).isOne();
  }

  @Test
  void aThreadThatIsInterruptedAlreadyTakesNothing() {
    table.put(1, 1L);
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> table.inserted().takeFirst(Duration.ZERO))
        .isInstanceOf(InterruptedException.class);
    assertThat(Thread.interrupted()).isFalse();
    assertThat(table.size()).isOne();
  }

  @Test
  void anInterruptThatRacesWithARecordLosesNeither() throws Exception {
    for (int round = 0; round < 100; round++) {
      Taker taker = Taker.waitingOn(table.inserted());
      table.put(round, 1L);
      LockSupport.parkNanos(round * 2000L);
      taker.thread().interrupt();
      try {
        assertThat(taker.key()).isEqualTo(round);
        assertThat(table.size()).isZero();
      } catch (ExecutionException e) {
        assertThat(e).hasCauseInstanceOf(InterruptedException.class);
        assertThat(table.remove(round)).isTrue();
      }
    }
  }

  @Test
  void closingWakesAll() {
    List<Taker> takers = waiters();
    store.close();
    for (Taker taker : takers) {
      assertThatThrownBy(taker::key)
          .cause()
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("closed");
    }
    assertThatIllegalStateException().isThrownBy(() -> table.inserted().takeFirst(Taker.FOR_EVER));
  }

  @ParameterizedTest
  @ValueSource(strings = {"table", "index", "key type"})
  void droppingWhatTheyWaitOnWakesAll(String dropped) {
    List<Taker> takers = waiters();
    switch (dropped) {
      case "table" -> store.dropTable("t");
      case "index" -> store.dropIndex("t", "order");
      default ->
          store.table(
              "t",
              KeyType.INT,
              Codec.LONG,
              Index.sorted("order", KeyType.INT, Long::intValue).version(2));
    }
    for (Taker taker : takers) {
      assertThatThrownBy(taker::key).hasCauseInstanceOf(SchemaException.class);
    }
  }

  @Test
  void itIsRefusedWhereItWouldHoldTheWriteLock() {
    table.put(1, 1L);
    Runnable take =
        () ->
            assertThatIllegalStateException()
                .isThrownBy(() -> table.inserted().takeFirst(Duration.ZERO))
                .withMessageContainingAll("takeFirst", "transaction");
    store.transaction(take);
    store.transaction(
        () -> {
          assertThatIllegalStateException()
              .isThrownBy(() -> table.inserted().awaitFirst(Duration.ZERO))
              .withMessageContainingAll("awaitFirst", "transaction");
        });
    store.bulkLoad(take);
    table.update(
        1,
        value -> {
          take.run();
          return 2L;
        });
    assertThat(table.get(1)).isEqualTo(2);
  }

  @Test
  void itIsRefusedAtOnceWhereNothingCanBeRemoved(@TempDir Path directory) {
    try (Snapshot snapshot = store.snapshot()) {
      assertThatThrownBy(() -> snapshot.table(table).inserted().takeFirst(Duration.ofSeconds(5)))
          .isInstanceOf(UnsupportedOperationException.class)
          .hasMessageContaining("snapshot");
    }
    store.backup(directory);
    try (Store copy = Store.open(directory, Options.defaults().readOnly())) {
      assertThatThrownBy(() -> copy.rawTable("t").inserted().takeFirst(Duration.ofSeconds(5)))
          .isInstanceOf(UnsupportedOperationException.class)
          .hasMessageContaining("read-only");
    }
    assertThatNullPointerException()
        .isThrownBy(() -> table.inserted().takeFirst(null))
        .withMessage("timeout");
  }

  @Test
  void aFilterThatThrowsEndsOneWaitAndTheNextInLineGoesOn() throws Exception {
    AtomicBoolean faulty = new AtomicBoolean(true);
    RuntimeException failure = new ArithmeticException("from the filter");
    View<Integer, Long> view =
        table
            .inserted()
            .filter(
                value -> {
                  if (faulty.getAndSet(false)) {
                    throw failure;
                  }
                  return true;
                });
    Taker first = Taker.waitingOn(view);
    Taker second = Taker.waitingOn(view);
    table.put(1, 1L);
    assertThatThrownBy(first::key).cause().isSameAs(failure);
    assertThat(second.key()).isOne();
  }
}
