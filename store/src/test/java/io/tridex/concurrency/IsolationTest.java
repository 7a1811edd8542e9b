package io.tridex.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Page;
import io.tridex.Snapshot;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.internal.settings.Tuning;
import io.tridex.testing.tools.KeptDisk;
import io.tridex.testing.tools.Profile;
import io.tridex.testing.tools.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class IsolationTest {
  private static final int ROUNDS = Profile.LONG ? 20_000 : 500;
  private static final SortedIndex<Long, Long> VALUE = Index.sorted("value", KeyType.LONG, v -> v);

  private final Store store = new KeptDisk().open(Options.defaults(), Tuning.DEFAULT);
  private final Table<Long, Long> table =
      store.table("t", KeyType.LONG, Codec.LONG, VALUE, Index.keyOrder());

  @AfterEach
  void verifyAndClose() {
    try (store) {
      assertThat(store.verify().problems()).isEmpty();
    }
  }

  private static CompletableFuture<Void> inThreads(int count, Runnable task) {
    return CompletableFuture.allOf(
        Stream.generate(() -> Threads.start(task))
            .limit(count)
            .toArray(CompletableFuture<?>[]::new));
  }

  private static long sum(List<Long> values) {
    return values.stream().mapToLong(Long::longValue).sum();
  }

  private static long below(long bound) {
    return ThreadLocalRandom.current().nextLong(bound);
  }

  @Test
  void readersNeverSeeHalfACommit() {
    Table<Long, Long> mirror = store.table("mirror", KeyType.LONG, Codec.LONG);
    LongStream.range(0, 300).forEach(key -> table.put(key, 10L));
    mirror.putAll(table.asMap());
    Runnable transfer =
        () -> {
          long from = below(300);
          long to = below(300);
          long balance = table.get(from);
          table.remove(from);
          table.put(from, balance - 1);
          mirror.put(from, balance - 1);
          mirror.put(to, table.update(to, old -> old + 1));
        };
    CompletableFuture<Void> writers =
        inThreads(2, () -> LongStream.range(0, ROUNDS).forEach(i -> store.transaction(transfer)));
    Runnable reader =
        () -> {
          do {
            assertThat(table.size()).isEqualTo(300);
            assertThat(table.get(below(300))).isNotNull();
            assertThat(sum(table.by(VALUE).values())).isEqualTo(3000);
            try (Snapshot snapshot = store.snapshot()) {
              assertThat(snapshot.table(table).asMap()).isEqualTo(snapshot.table(mirror).asMap());
            }
          } while (!writers.isDone());
        };
    CompletableFuture.allOf(inThreads(2, reader), writers).join();
  }

  @Test
  void readersDoNotWaitForAnOpenTransaction() {
    table.put(0L, 0L);
    Runnable reader =
        () -> {
          assertThat(table.get(0L)).isZero();
          assertThat(table.by(VALUE).keys()).containsExactly(0L);
          assertThat(store.table("t", KeyType.LONG, Codec.LONG, VALUE).size()).isOne();
          try (Snapshot snapshot = store.snapshot()) {
            assertThat(snapshot.table(table).size()).isOne();
          }
        };
    store.transaction(
        () -> {
          table.put(0L, 1L);
          inThreads(1, reader).join();
          LongStream.range(1, 5000).forEach(key -> table.put(key, key));
          assertThat(table.by(VALUE).count()).isEqualTo(5000);
          inThreads(1, reader).join();
        });
  }

  @Test
  void eachJobGoesToExactlyOneThread() {
    Queue<Long> taken = new ConcurrentLinkedQueue<>();
    Runnable worker =
        () -> {
          for (int i = 0; i < ROUNDS; i++) {
            table.put(table.nextId(), below(10));
            taken.add((i % 2 == 0 ? table.inserted() : table.by(VALUE)).pollFirst().getKey());
          }
        };
    inThreads(6, worker).join();
    assertThat(taken.stream().sorted().toList())
        .isEqualTo(LongStream.rangeClosed(1, 6L * ROUNDS).boxed().toList());
  }

  @Test
  void compoundMapOperationsLoseNoUpdate() {
    AtomicLong computed = new AtomicLong();
    Runnable worker =
        () -> {
          for (Map<Long, Long> map : List.of(table.asMap(), table.asSortedMap())) {
            for (long i = 1; i <= ROUNDS; i++) {
              map.computeIfAbsent(i, key -> computed.incrementAndGet());
              map.merge(0L, 1L, Long::sum);
              for (Long old = map.get(0L); !map.replace(0L, old, old + 1); ) {
                old = map.get(0L);
              }
            }
          }
        };
    inThreads(4, worker).join();
    assertThat(table.get(0L)).isEqualTo(16L * ROUNDS);
    assertThat(computed).hasValue(ROUNDS);
  }

  @Test
  void pagingNeitherSkipsNorRepeatsARecordThatStays() {
    LongStream.range(0, 400).forEach(key -> table.put(key, key / 10));
    List<Long> even = LongStream.range(0, 200).map(half -> 2 * half).boxed().toList();
    Runnable churn =
        () -> {
          for (int i = 0; i < 4 * ROUNDS; i++) {
            table.remove(2 * below(200) + 1);
            table.put(2 * below(200) + 1, below(40));
            table.moveToFront(2 * below(200) + 1);
          }
        };
    CompletableFuture<Void> writers = inThreads(2, churn);
    do {
      for (View<Long, Long> view : List.of(table.inserted(), table.by(VALUE))) {
        List<Long> seen = new ArrayList<>();
        String cursor = null;
        do {
          Page<Long, Long> page = view.page(cursor, 7);
          page.entries().forEach(entry -> seen.add(entry.getKey()));
          cursor = page.next();
        } while (cursor != null);
        assertThat(seen.stream().filter(key -> key % 2 == 0).toList()).isEqualTo(even);
      }
    } while (!writers.isDone());
    writers.join();
  }

  @Test
  void readsGoOnWhileAnIndexIsBuilt() {
    store.transaction(() -> LongStream.range(0, 6000).forEach(key -> table.put(key, key)));
    Runnable reader =
        () -> {
          assertThat(table.by(VALUE).values()).hasSize(6000);
          assertThat(store.rawTable("t").indexes()).hasSize(2);
        };
    SortedIndex<Long, Long> negated =
        Index.sorted(
            "negated",
            KeyType.LONG,
            value -> {
              if (value % 2900 == 0) {
                inThreads(1, reader).join();
              }
              return -value;
            });
    store.table("t", KeyType.LONG, Codec.LONG, VALUE, negated);
    assertThat(table.by(negated).keys()).isEqualTo(table.by(VALUE).reversed().keys());
  }
}
