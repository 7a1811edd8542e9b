package io.tridex.host;

import static io.tridex.host.ChaosRun.persist;
import static io.tridex.host.ChaosRun.survives;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.HashIndex;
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
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * Combined views, sums, moves and waits under {@link Chaos}, beside a list that they must match.
 */
public final class ViewChaosRun implements BiFunction<Long, Path, Map<String, Long>> {
  private static final Duration FOR_EVER = Duration.ofDays(1);
  private static final SortedIndex<Long, Long> ORDER =
      Index.sorted("order", KeyType.LONG, (Long value) -> value).summing(value -> value);
  private static final HashIndex<Long, Long> REST =
      Index.hashed("rest", KeyType.LONG, (Long value) -> value % 4);

  private final Map<String, Long> tally = new HashMap<>();
  private Random random;
  private Table<Long, Long> table;

  /** The records in insertion order. Each has its key as its value. */
  private List<Long> expected;

  @Override
  public Map<String, Long> apply(Long seed, Path unused) {
    random = new Random(seed);
    Chaos.random.setSeed(seed);
    expected = List.of();
    SimulatedDisk disk = new SimulatedDisk(seed);
    Store store = Bridge.open(disk, Options.defaults(), Tunings.small(true, seed | 1));
    table = store.table("t", KeyType.LONG, Codec.LONG, ORDER, REST);
    try {
      Chaos.raging = true;
      for (long serial = 1; serial <= 200; serial++) {
        step(serial);
        checkQueries();
      }
      Chaos.raging = false;
      assertThat(store.verify().problems()).isEmpty();
      Chaos.raging = true;
      CompletableFuture<Void> waiter = waiterFor(-1);
      persist(store::close);
      assertThatThrownBy(waiter::join).cause().hasMessageContaining("is closed");
    } finally {
      Chaos.raging = false;
      Thread.interrupted();
    }
    disk.assertNothingOpen();
    tally.put("errors", Chaos.errors.get());
    tally.put("interrupts", Chaos.interrupts.get());
    return tally;
  }

  /** Has the records for which {@link #matches} holds. */
  private View<Long, Long> combined() {
    return table
        .by(ORDER)
        .and(table.by(REST).anyOf(List.of(0L, 1L)).or(table.by(ORDER).atMost(20L)))
        .except(table.by(ORDER).between(50L, 60L))
        .filter(value -> value % 3 != 0);
  }

  private static boolean matches(long key) {
    return (key % 4 < 2 || key <= 20) && (key < 50 || key > 60) && key % 3 != 0;
  }

  private List<Long> matching() {
    return expected.stream().filter(ViewChaosRun::matches).sorted().toList();
  }

  private void step(long serial) {
    List<Long> next = new ArrayList<>(expected);
    int dice = expected.size() < 5 ? 0 : random.nextInt(10);
    if (dice < 4) {
      next.add(serial);
      CompletableFuture<Void> waiter = waiterFor(serial);
      while (!expected.equals(next)) {
        commit(next, () -> survives(() -> table.put(serial, serial)));
      }
      waiter.join();
    } else if (dice < 9) {
      Long key = next.remove(random.nextInt(next.size()));
      Long anchor = next.get(random.nextInt(3));
      next.add(next.indexOf(anchor) + dice % 2, key);
      Runnable move =
          dice % 2 == 0 ? () -> table.moveBefore(key, anchor) : () -> table.moveAfter(key, anchor);
      commit(next, () -> survives(move));
    } else {
      matching().stream().findFirst().ifPresent(next::remove);
      commit(next, () -> survives(() -> take(next)));
    }
  }

  private void take(List<Long> next) {
    try {
      Thread.interrupted();
      Map.Entry<Long, Long> taken = combined().takeFirst(Duration.ofMillis(1));
      assertThat(taken == null ? null : taken.getKey())
          .isEqualTo(matching().stream().findFirst().orElse(null));
    } catch (InterruptedException e) {
      next.clear();
      next.addAll(expected);
    }
  }

  private void commit(List<Long> next, Supplier<Boolean> write) {
    boolean returned = write.get();
    List<Long> found = persist(() -> table.inserted().keys());
    if (returned || !found.equals(expected)) {
      assertThat(found).as("after a commit that returned: %s", returned).isEqualTo(next);
      expected = next;
    }
    tally.merge(returned ? "commits" : "thrown", 1L, Long::sum);
  }

  /** Starts a thread that waits through all blows. Only being woken lets it end. */
  private CompletableFuture<Void> waiterFor(long key) {
    AtomicReference<Thread> thread = new AtomicReference<>();
    CompletableFuture<Void> waiter =
        Threads.start(
            () -> {
              thread.set(Thread.currentThread());
              AtomicBoolean seen = new AtomicBoolean();
              while (!seen.get()) {
                persist(() -> seen.set(await(key)));
              }
            });
    Threads.await(
        "the waiter sleeps",
        () ->
            waiter.isDone()
                || (thread.get() != null && thread.get().getState() == Thread.State.TIMED_WAITING));
    return waiter;
  }

  private boolean await(long key) {
    try {
      assertThat(table.by(ORDER).equalTo(key).awaitFirst(FOR_EVER)).isEqualTo(Map.entry(key, key));
      return true;
    } catch (InterruptedException e) {
      return false;
    }
  }

  private void checkQueries() {
    List<Long> keys = matching();
    List<Long> last = keys.subList(Math.max(0, keys.size() - 3), keys.size());
    switch (random.nextInt(6)) {
      case 0 -> check(() -> combined().stream().map(Map.Entry::getKey).toList(), keys);
      case 1 -> check(() -> combined().sum(), sum(keys));
      case 2 -> check(() -> table.by(ORDER).sum(), sum(expected));
      case 3 -> check(() -> List.copyOf(table.getAll(expected).values()), expected);
      case 4 ->
          check(
              () -> combined().pageBefore(null, 3).entries(),
              last.stream().map(key -> Map.entry(key, key)).toList());
      default ->
          check(
              () -> table.inserted().and(combined()).keys(),
              expected.stream().filter(keys::contains).toList());
    }
  }

  private static void check(Supplier<Object> query, Object answer) {
    assertThat(persist(query)).isEqualTo(answer);
  }

  private static long sum(List<Long> values) {
    return values.stream().mapToLong(Long::longValue).sum();
  }
}
