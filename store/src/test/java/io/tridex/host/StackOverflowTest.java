package io.tridex.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.internal.disk.FileDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import io.tridex.testing.tools.Tunings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A runaway recursion in the application that calls the store on its way. */
class StackOverflowTest {
  record Count(long value) {}

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(Durability.class)
  void aCallThatOverflowsChangesNothingAndLeavesNoLock(Durability durability) throws Exception {
    Options options = Options.defaults().durability(durability);
    Store store = Bridge.open(new FileDisk(directory), options, Tunings.small(true, 1));
    SortedIndex<Count, Long> order =
        Index.sorted("order", KeyType.LONG, Count::value).summing(Count::value);
    Table<Integer, Count> table = store.table("t", KeyType.INT, Codec.json(Count.class), order);
    store.transaction(() -> IntStream.range(0, 300).forEach(i -> table.put(i, new Count(0))));
    Runnable increment = () -> table.update(0, count -> new Count(count.value + 1));
    // It is as deep as a view may be.
    View<Integer, Count> nested =
        Stream.iterate(table.by(order).filter(count -> count.value == 0), table.inserted()::and)
            .skip(64)
            .findFirst()
            .orElseThrow();
    View<Integer, Count> none = table.by(order).lessThan(0L);
    List<Runnable> calls =
        List.of(
            increment,
            () -> store.transaction(() -> store.transaction(increment)),
            () -> table.get(1),
            () -> table.by(order).values(),
            () -> store.snapshot().close(),
            () -> table.watch(change -> {}).close(),
            () -> table.by(order).sum(),
            () -> nested.page(null, 5),
            () -> table.getAll(List.of(1, 2)),
            () -> table.moveAfter(table.inserted().last().getKey(), 1),
            () -> take(none.or(none)),
            () -> take(table.by(order).and(table.inserted().skip(100))),
            store::sync);
    // The JVM gives up a class whose initializer overflows, so all are loaded first.
    calls.forEach(Runnable::run);
    int rounds = Profile.LONG ? 100 : 2;
    for (int round = 0; round < rounds; round++) {
      for (Runnable call : calls) {
        FutureTask<Integer> request = new FutureTask<>(() -> DeepStack.untilItFits(5, call));
        Thread thread = new Thread(null, request, "request", 256 << 10);
        thread.setDaemon(true);
        thread.start();
        assertThat(request.get(1, TimeUnit.MINUTES)).as("overflows").isGreaterThan(1);
      }
    }
    assertThat(table.get(0).value).isEqualTo(2L * (rounds + 1));
    assertThat(table.by(order).sum()).isEqualTo(2L * (rounds + 1));
    assertThat(table.size()).isEqualTo(300 - (rounds + 1));
    assertThat(store.verify().problems()).isEmpty();
    Threads.start(store::close).get(1, TimeUnit.MINUTES);
  }

  private static void take(View<Integer, Count> view) {
    try {
      view.takeFirst(Duration.ofMillis(5));
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
