package io.tridex.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.testing.disk.SimulatedDisk;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A filter is the application's code in the middle of a query, and may do anything. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class UnrulyFilterTest {
  private static final int RECORDS = 700;
  private static final SortedIndex<Long, Long> ORDER =
      Index.sorted("order", KeyType.LONG, (Long value) -> value).summing(value -> value);

  /** Each must look at all records of the test's views to give the one that matches. */
  enum Reading {
    ITERATOR(view -> view.iterator().next().getValue()),
    VALUES(view -> view.values().get(0)),
    SUM(View::sum),
    PAGE(view -> view.page(null, 5).entries().get(0).getValue()),
    POLL(view -> view.pollFirst().getValue()),
    REMOVE_ALL(view -> view.removeAll() * RECORDS);

    @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
    final Function<View<Integer, Long>, Long> of;

    Reading(Function<View<Integer, Long>, Long> of) {
      this.of = of;
    }

    boolean writes() {
      return this == POLL || this == REMOVE_ALL;
    }
  }

  // Its mappings throw when they are read after being closed.
  private final SimulatedDisk disk = new SimulatedDisk(1);
  private final Store store = Bridge.open(disk, Options.defaults(), Tunings.small(true, 1));
  private final Table<Integer, Long> table = store.table("t", KeyType.INT, Codec.LONG, ORDER);

  @BeforeEach
  void fill() {
    store.transaction(() -> IntStream.rangeClosed(1, RECORDS).forEach(i -> table.put(i, (long) i)));
  }

  @AfterEach
  void close() {
    store.close();
    disk.assertNothingOpen();
    assertThat(disk.rebuilds()).isZero();
  }

  /** Returns the view of the last record, whose filter acts once, some way before that. */
  private View<Integer, Long> lastAfter(Runnable action) {
    AtomicBoolean acted = new AtomicBoolean();
    return table
        .by(ORDER)
        .filter(
            value -> {
              if (value == 300 && !acted.getAndSet(true)) {
                action.run();
              }
              return value == RECORDS;
            });
  }

  private long read(Reading reading, boolean inTransaction, Runnable action) {
    Supplier<Long> read = () -> reading.of.apply(lastAfter(action));
    return inTransaction ? store.transaction(read) : read.get();
  }

  static Stream<Object[]> ways() {
    return Stream.of(Reading.values())
        .flatMap(reading -> Stream.of(false, true).map(within -> new Object[] {reading, within}));
  }

  @ParameterizedTest
  @MethodSource("ways")
  void itMayReadAndWriteAndTheQueryKeepsItsState(Reading reading, boolean inTransaction) {
    Runnable meddle =
        () -> {
          assertThat(table.inserted().filter(value -> value > 10).count()).isEqualTo(RECORDS - 10);
          table.by(ORDER).between(200L, 599L).removeAll();
          table.put(-1, (long) RECORDS);
          table.moveBefore(-1, 5);
        };
    assertThat(read(reading, inTransaction, meddle)).isEqualTo(RECORDS);
    assertThat(table.containsKey(RECORDS)).isEqualTo(!reading.writes());
    assertThat(table.size()).isEqualTo(reading.writes() ? 300 : 301);
    assertThat(table.inserted().rankOf(-1)).isEqualTo(4);
    assertThat(store.verify().problems()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("ways")
  void whatItThrowsReachesTheCallerAndNothingIsRemoved(Reading reading, boolean inTransaction) {
    for (Throwable failure :
        List.of(new IllegalStateException(), new AssertionError(), new IOException())) {
      assertThatThrownBy(() -> read(reading, inTransaction, () -> raise(failure)))
          .isSameAs(failure);
    }
    Threads.start(() -> table.put(0, 0L)).join();
    assertThat(table.size()).isEqualTo(RECORDS + 1);
  }

  /** Throws a checked exception too, as Kotlin can. */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void raise(Throwable failure) throws T {
    throw (T) failure;
  }

  @Test
  void aRemovalThatItCutsShortIsUndoneWithinATransactionThatGoesOn() {
    store.transaction(
        () -> {
          table.put(0, 0L);
          assertThatThrownBy(table.inserted().filter(value -> 1 / (value - 600) < 9)::removeAll)
              .isInstanceOf(ArithmeticException.class);
        });
    assertThat(table.size()).isEqualTo(RECORDS + 1);
  }

  @Test
  void anIteratorWhoseFilterHasThrownGoesOnAndSkipsNothing() {
    AtomicBoolean faulty = new AtomicBoolean(true);
    Iterator<Map.Entry<Integer, Long>> entries =
        table
            .inserted()
            .filter(value -> 1 / (value == 400 && faulty.getAndSet(false) ? 0 : 1) > 0)
            .iterator();
    List<Integer> keys = new ArrayList<>();
    Runnable drain = () -> entries.forEachRemaining(entry -> keys.add(entry.getKey()));
    assertThatThrownBy(drain::run).isInstanceOf(ArithmeticException.class);
    drain.run();
    assertThat(keys).isEqualTo(table.inserted().keys());
  }

  @ParameterizedTest
  @MethodSource("ways")
  void closingTheStoreFromItEndsTheQueryOrIsRefused(Reading reading, boolean inTransaction) {
    boolean refused = inTransaction || reading.writes();
    assertThatIllegalStateException()
        .isThrownBy(() -> read(reading, inTransaction, store::close))
        .withMessageContaining(refused ? "transaction" : "is closed");
    if (refused) {
      assertThat(table.size()).isEqualTo(RECORDS);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ITERATOR", "VALUES", "SUM", "PAGE"})
  void whileItBlocksOthersWriteAndCompact(Reading reading) {
    Runnable rewrite =
        () -> {
          table.by(ORDER).atLeast(100L).removeAll();
          store.compact();
          store.compact();
        };
    assertThat(read(reading, false, () -> Threads.start(rewrite).join())).isEqualTo(RECORDS);
    assertThat(table.size()).isEqualTo(99);
  }

  @ParameterizedTest
  @EnumSource(names = {"ITERATOR", "VALUES", "SUM", "PAGE"})
  void whileItBlocksAnotherClosesTheStore(Reading reading) {
    assertThatIllegalStateException()
        .isThrownBy(() -> read(reading, false, () -> Threads.start(store::close).join()))
        .withMessageContaining("is closed");
  }

  @Test
  void closingWaitsForAPollThatItBlocks() {
    Thread closer = new Thread(store::close);
    Runnable startClosing =
        () -> {
          closer.start();
          Threads.await("the closer waits", () -> closer.getState() != Thread.State.RUNNABLE);
        };
    assertThat(read(Reading.POLL, false, startClosing)).isEqualTo(RECORDS);
    Threads.await("the store is closed", () -> !closer.isAlive());
    try (Store again = Bridge.open(disk, Options.defaults(), Tunings.small(false, 1))) {
      assertThat(again.rawTable("t").size()).isEqualTo(RECORDS - 1);
    }
  }

  @Test
  void itSeesOnlyRecordsOfItsViewAndOnlyOnTheCallingThread() {
    Thread caller = Thread.currentThread();
    View<Integer, Long> tested =
        table
            .by(ORDER)
            .between(100L, 500L)
            .filter(
                value -> {
                  assertThat(value).isBetween(100L, 500L);
                  assertThat(Thread.currentThread()).isSameAs(caller);
                  return value % 2 == 0;
                });
    View<Integer, Long> few = table.by(ORDER).between(90L, 109L);
    assertThat(few.and(tested).count()).isEqualTo(5);
    assertThat(few.except(tested).count()).isEqualTo(15);
    assertThat(few.or(tested).count()).isEqualTo(216);
  }
}
