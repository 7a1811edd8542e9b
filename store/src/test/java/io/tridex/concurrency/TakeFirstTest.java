package io.tridex.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.testing.tools.ManualClock;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gets a record that threads wait for, and what wakes them. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TakeFirstTest {
  private static final SortedIndex<Long, Long> ORDER =
      Index.sorted("order", KeyType.LONG, (Long value) -> value);
  private static final HashIndex<Long, Long> DIGIT =
      Index.hashed("digit", KeyType.LONG, (Long value) -> value % 10);
  private static final Predicate<Long> EVEN = value -> value % 2 == 0;

  private final ManualClock clock = new ManualClock();
  private final Store store = Store.inMemory(Options.defaults().clock(clock));
  private final Table<Integer, Long> table = open();

  private Table<Integer, Long> open() {
    return store.table("t", KeyType.INT, Codec.LONG, ORDER, DIGIT);
  }

  @AfterEach
  void close() {
    store.close();
  }

  /** Each has the value 2, and is made anew for each taker. */
  enum Shape {
    PLAIN(Table::inserted),
    BOUNDED(table -> table.by(ORDER).between(0L, 5L).reversed().limit(3)),
    GROUP(table -> table.by(DIGIT).equalTo(2L)),
    ANY_OF(table -> table.by(DIGIT).anyOf(List.of(2L, 3L))),
    COMBINED(
        table ->
            table
                .by(ORDER)
                .and(table.by(DIGIT).equalTo(2L).or(table.by(DIGIT).equalTo(3L)))
                .except(table.by(ORDER).atLeast(9L))
                .filter(EVEN));

    @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
    final Function<Table<Integer, Long>, View<Integer, Long>> of;

    Shape(Function<Table<Integer, Long>, View<Integer, Long>> of) {
      this.of = of;
    }
  }

  @Test
  void aWaiterLooksOnlyAfterACommitToItsTable() throws Exception {
    Table<Integer, Long> other = store.table("other", KeyType.INT, Codec.LONG);
    table.put(1, 1L);
    AtomicInteger looks = new AtomicInteger();
    Taker taker =
        Taker.waitingOn(table.inserted().filter(value -> looks.incrementAndGet() > 0 && value > 1));
    int before = looks.get();
    for (int i = 0; i < 20; i++) {
      other.put(i, 2L);
      assertThatIllegalStateException()
          .isThrownBy(
              () ->
                  store.transaction(
                      () -> {
                        table.put(2, 2L);
                        assertThat(table.inserted().count()).isEqualTo(2);
                        throw new IllegalStateException("undone");
                      }));
      // Time for a waiter that polls, or is woken in vain, to show it.
      Thread.sleep(10);
    }
    assertThat(looks).hasValue(before);
    taker.parked();
    table.put(3, 3L);
    assertThat(taker.key()).isEqualTo(3);
    assertThat(table.inserted().keys()).containsExactly(1);
  }

  @Test
  void aTakerThatFindsNothingNeedsNoWriteLock() {
    store.transaction(
        () -> {
          table.put(1, 1L);
          Taker.waitingOn(table.inserted());
          Taker brief = Taker.start(table.inserted(), Duration.ofMillis(1), Thread::new);
          assertThat(brief.call()).succeedsWithin(Duration.ofSeconds(30)).isNull();
        });
    Threads.await("the commit has served the first", () -> table.size() == 0);
  }

  @ParameterizedTest
  @EnumSource(Shape.class)
  void waitersOnViewsMadeAlikeAreServedInOrder(Shape shape) throws Exception {
    List<Taker> takers = new ArrayList<>();
    for (int i = 0; i < 9; i++) {
      takers.add(Taker.waitingOn(shape.of.apply(open())));
    }
    // Those that give up, at the head, in the middle and at the end, leave the line whole.
    for (int place : new int[] {8, 4, 0}) {
      Taker leaving = takers.remove(place);
      leaving.thread().interrupt();
      assertThatThrownBy(leaving::key).hasCauseInstanceOf(InterruptedException.class);
    }
    takers.add(Taker.waitingOn(shape.of.apply(table)));
    for (int i = 0; i < takers.size(); i++) {
      table.put(i, 2L);
      assertThat(takers.get(i).key()).isEqualTo(i);
    }
  }

  @Test
  void oneCommitOfManyRecordsServesAsManyWaiters() throws Exception {
    List<Taker> takers = Stream.generate(() -> Taker.waitingOn(table.by(ORDER))).limit(6).toList();
    table.putAll(Map.of(0, 0L, 1, 1L, 2, 2L, 3, 3L, 4, 4L));
    for (int i = 0; i < 5; i++) {
      assertThat(takers.get(i).key()).isEqualTo(i);
    }
    takers.get(5).parked();
  }

  @Test
  void allWhoOnlyAwaitARecordSeeItUntilATakerInTheLineHasIt() throws Exception {
    List<Taker> before = Stream.generate(() -> Taker.watching(table.inserted())).limit(3).toList();
    Taker taker = Taker.waitingOn(table.inserted());
    Taker after = Taker.watching(table.inserted());
    table.put(1, 1L);
    for (Taker watcher : before) {
      assertThat(watcher.key()).isOne();
    }
    assertThat(taker.key()).isOne();
    table.put(2, 2L);
    assertThat(after.key()).isEqualTo(2);
    assertThat(table.inserted().keys()).containsExactly(2);
  }

  @Test
  void aWaiterThatHasNothingDoesNotHoldUpOneOnAnotherView() throws Exception {
    Taker odd = Taker.waitingOn(table.inserted().filter(EVEN.negate()));
    Taker high = Taker.waitingOn(table.by(ORDER).atLeast(9L));
    Taker even = Taker.waitingOn(table.inserted().filter(EVEN));
    Taker low = Taker.waitingOn(table.by(ORDER).atLeast(2L).atMost(2L));
    table.put(4, 4L);
    assertThat(even.key()).isEqualTo(4);
    table.put(2, 2L);
    assertThat(low.key()).isEqualTo(2);
    odd.parked();
    high.parked();
  }

  @Test
  void eachRecordGoesToOneOfManyTakers() throws Exception {
    Queue<Integer> taken = new ConcurrentLinkedQueue<>();
    List<CompletableFuture<Void>> takers = new ArrayList<>();
    for (int i = 0; i < 15; i++) {
      View<Integer, Long> view = Shape.values()[i % Shape.values().length].of.apply(table);
      // Some keep timing out, so that leaving the line races with being woken.
      Duration timeout = i % 3 == 2 ? Duration.ofMillis(1) : Taker.FOR_EVER;
      takers.add(Threads.start(() -> takeUntilClosed(view, timeout, taken)));
    }
    int records = Profile.LONG ? 100_000 : 2000;
    for (int i = 0; i < records; i++) {
      table.put(i, i % 7 == 0 ? 3L : 2L);
      if (i % 50 == 0) {
        Threads.await("the table is empty", () -> table.size() == 0);
      }
    }
    Threads.await("the table is empty", () -> table.size() == 0);
    store.close();
    takers.forEach(CompletableFuture::join);
    assertThat(taken.stream().sorted().toList())
        .isEqualTo(IntStream.range(0, records).boxed().toList());
  }

  private static void takeUntilClosed(
      View<Integer, Long> view, Duration timeout, Queue<Integer> taken) {
    assertThatIllegalStateException()
        .isThrownBy(
            () -> {
              while (true) {
                Map.Entry<Integer, Long> entry = view.takeFirst(timeout);
                if (entry != null) {
                  taken.add(entry.getKey());
                }
              }
            })
        .withMessageContaining("closed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "update",
        "remove",
        "moveToFront",
        "moveBefore",
        "moveAfter",
        "expiry",
        "transaction",
        "bulkLoad",
        "raw",
        "map"
      })
  void anyChangeThatFillsTheViewWakesIt(String change) throws Exception {
    table.put(1, 1L, Duration.ofDays(1));
    table.put(2, 2L);
    // The first record blocks the view for as long as it is first and odd.
    Taker taker = Taker.waitingOn(table.inserted().limit(1).filter(EVEN));
    Runnable rotate =
        () -> {
          table.put(3, 3L);
          table.inserted().pollFirst();
        };
    switch (change) {
      case "update" -> table.update(1, value -> 4L);
      case "remove" -> table.remove(1);
      case "moveToFront" -> table.moveToFront(2);
      case "moveBefore" -> table.moveBefore(2, 1);
      case "moveAfter" -> table.moveAfter(1, 2);
      case "expiry" -> clock.advance(Duration.ofDays(1));
      case "transaction" -> store.transaction(rotate);
      case "bulkLoad" -> store.bulkLoad(rotate);
      case "raw" -> store.rawTable("t").remove(1);
      default -> table.asMap().remove(1);
    }
    assertThat(taker.key()).isEqualTo(change.equals("update") ? 1 : 2);
  }

  @Test
  void aMoveBetweenTwoOthersWakesIt() throws Exception {
    List.of(1, 3, 5, 2).forEach(key -> table.put(key, (long) key));
    Taker taker = Taker.waitingOn(table.inserted().limit(2).filter(EVEN));
    table.moveBefore(2, 3);
    assertThat(taker.key()).isEqualTo(2);
  }

  @Test
  void aWaiterOutlastsClearingCompactionAndARebuiltIndex() throws Exception {
    table.put(1, 1L);
    Taker taker = Taker.waitingOn(table.by(DIGIT).equalTo(2L));
    store.compact();
    table.clear();
    store.table("t", KeyType.INT, Codec.LONG, ORDER, DIGIT.version(2));
    taker.parked();
    table.put(2, 2L);
    assertThat(taker.key()).isEqualTo(2);
  }

  @Test
  void thousandsOfVirtualThreadsWaitAndAreEachServed() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "virtual threads need Java 21");
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    ThreadFactory virtual =
        (ThreadFactory)
            Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    List<Taker> takers = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      View<Integer, Long> view = Shape.values()[i % Shape.values().length].of.apply(table);
      takers.add(Taker.start(view, Taker.FOR_EVER, virtual));
    }
    takers.forEach(Taker::parked);
    IntStream.range(0, takers.size()).forEach(key -> table.put(key, 2L));
    Set<Integer> keys = new HashSet<>();
    for (Taker taker : takers) {
      keys.add(taker.key());
    }
    assertThat(keys).hasSameSizeAs(takers).doesNotContainNull();
    assertThat(table.size()).isZero();
  }
}
