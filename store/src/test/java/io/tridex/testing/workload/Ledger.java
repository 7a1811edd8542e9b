package io.tridex.testing.workload;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Snapshot;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjLongConsumer;

/**
 * A workload for several threads whose every record follows from one count per writer. So any state
 * can be checked, without knowing in which order the threads committed.
 */
public final class Ledger {
  public static final int WRITERS = 4;
  private static final int SLOTS = 25;
  private static final int ROUND = 12;
  private static final int TOTAL = -1;
  private static final SortedIndex<String, Integer> LENGTH =
      Index.sorted("length", KeyType.INT, String::length).summing(String::hashCode);

  private final Store store;
  private final int longestValue;
  private final Table<Integer, Long> counts;
  private final Table<Integer, String> entries;

  /** Seldom written, so that it is often quiet for one part of a checkpoint and not for another. */
  private final Table<Long, Long> rounds;

  public Ledger(Store store, int longestValue) {
    this.store = store;
    this.longestValue = longestValue;
    counts = store.table("counts", KeyType.INT, Codec.LONG);
    entries = store.table("entries", KeyType.INT, Codec.STRING, LENGTH);
    rounds = store.table("rounds", KeyType.LONG, Codec.LONG);
  }

  /** Commits a writer's next entry and returns its count. */
  public long append(int writer) {
    return store.transaction(
        () -> {
          long count = counts.merge(writer, 1L, Long::sum);
          entries.put(key(writer, count), value(writer, count));
          entries.moveBefore(key(writer, count), key(writer, count - 1));
          entries.remove(key(writer, count + 1));
          if (count % ROUND == 0) {
            rounds.put(count * WRITERS + writer, count);
          }
          counts.merge(TOTAL, 1L, Long::sum);
          return count;
        });
  }

  /** Returns endless tasks: the writers, and one that compacts and builds and drops an index. */
  public List<Runnable> tasks(ObjLongConsumer<Integer> committed) {
    List<Runnable> tasks = new ArrayList<>();
    for (int i = 0; i < WRITERS; i++) {
      int writer = i;
      tasks.add(
          () -> {
            while (true) {
              committed.accept(writer, append(writer));
            }
          });
    }
    tasks.add(
        () -> {
          while (true) {
            store.rawTable("entries").addIndex(Index.keyOrder());
            store.compact();
            store.dropIndex("entries", "@key");
          }
        });
    return tasks;
  }

  /** Checks that the store is sound and at one commit, and returns each writer's count. */
  public long[] audit() {
    long[] found = new long[WRITERS];
    try (Snapshot snapshot = store.snapshot()) {
      Table<Integer, Long> frozenCounts = snapshot.table(counts);
      Table<Integer, String> frozenEntries = snapshot.table(entries);
      Map<Integer, String> expected = new TreeMap<>();
      long total = 0;
      for (int writer = 0; writer < WRITERS; writer++) {
        found[writer] = frozenCounts.containsKey(writer) ? frozenCounts.get(writer) : 0;
        total += found[writer];
        List<Integer> newestFirst = new ArrayList<>();
        for (long count = Math.max(1, found[writer] - SLOTS + 2); count <= found[writer]; count++) {
          expected.put(key(writer, count), value(writer, count));
          newestFirst.add(0, key(writer, count));
        }
        assertThat(frozenEntries.inserted().keys())
            .filteredOn(newestFirst::contains)
            .isEqualTo(newestFirst);
      }
      assertThat(snapshot.table(rounds).size())
          .isEqualTo(Arrays.stream(found).map(count -> count / ROUND).sum());
      assertThat(frozenCounts.get(TOTAL)).isEqualTo(total == 0 ? null : total);
      Map<Integer, String> actual = new TreeMap<>();
      frozenEntries.by(LENGTH).forEach(entry -> actual.put(entry.getKey(), entry.getValue()));
      assertThat(actual).isEqualTo(expected);
      assertThat(frozenEntries.size()).isEqualTo(expected.size());
      assertThat(frozenEntries.by(LENGTH).sum())
          .isEqualTo(expected.values().stream().mapToLong(String::hashCode).sum());
    }
    assertThat(store.verify().problems()).isEmpty();
    return found;
  }

  /** Audits, and checks that each writer is at its promised count or has one commit more. */
  public long[] audit(long[] promised) {
    long[] found = audit();
    for (int writer = 0; writer < WRITERS; writer++) {
      assertThat(found[writer])
          .as("commits of writer %d", writer)
          .isBetween(promised[writer], promised[writer] + 1);
    }
    return found;
  }

  private static int key(int writer, long count) {
    return writer * SLOTS + (int) (count % SLOTS);
  }

  private String value(int writer, long count) {
    return writer + ":" + count + "x".repeat((int) (count * 7919 % longestValue));
  }
}
