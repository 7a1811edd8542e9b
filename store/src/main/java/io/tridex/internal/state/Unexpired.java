package io.tridex.internal.state;

import io.tridex.internal.index.Ranked;
import io.tridex.internal.leaf.Sum;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Row;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToLongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * An order without the records that have expired but are not yet removed. It keeps their ranks and
 * translates around them, so reads stay exact and write nothing. Hiding a record costs O(log n).
 *
 * <p>As time passes over an unchanged table, those that expire next are hidden by a layer on top.
 * Layers of like size are merged, so there are O(log n) of them and no read starts from nothing.
 */
public final class Unexpired implements Ranked {

  private final Ranked all;
  private final long expired;

  /** The ranks in {@link #all} to leave out, rising. */
  private final long[] hidden;

  /**
   * In a summing index, the high and the low word of the weight before each of those, and of all.
   */
  private final long[] hiddenWeights;

  /** Takes the weight of each hidden entry by its number, or null if the order has no sums. */
  private Unexpired(Ranked all, long expired, long[] hidden, @Nullable IntToLongFunction weights) {
    this.all = all;
    this.expired = expired;
    this.hidden = hidden;
    hiddenWeights = new long[weights == null ? 0 : 2 * hidden.length + 2];
    Sum sum = new Sum();
    for (int i = 0; weights != null && i < hidden.length; i++) {
      sum.add(weights.applyAsLong(i));
      hiddenWeights[2 * i + 2] = sum.high();
      hiddenWeights[2 * i + 3] = sum.low();
    }
  }

  /**
   * Returns an order of a table without its first {@code expired} expiring records, or null if more
   * than {@code mostNew} of them have not been hidden before. Any reader of the table may call it.
   *
   * @param index null for insertion order
   */
  public static @Nullable Ranked of(
      TableState table, @Nullable IndexDef index, long expired, long mostNew) {
    Map<Integer, Unexpired> known = table.unexpired;
    if (known == null) {
      known = new ConcurrentHashMap<>();
      table.unexpired = known;
    }
    int id = table.def().orderId(index);
    Unexpired start = upTo(known.get(id), expired);
    long more = expired - (start == null ? 0 : start.expired);
    if (start != null && more == 0) {
      return start;
    } else if (more > mostNew) {
      return null;
    }
    Unexpired order = extend(start, table, index, expired);
    known.put(id, order);
    return order;
  }

  /** Returns the highest layer that hides no more than that many records, or null. */
  private static @Nullable Unexpired upTo(@Nullable Unexpired top, long expired) {
    Unexpired layer = top;
    while (layer != null && layer.expired > expired) {
      layer = layer.all instanceof Unexpired below ? below : null;
    }
    return layer;
  }

  /**
   * Returns an order without a table's first expiring records, of which {@code start} lacks some.
   */
  private static Unexpired extend(
      @Nullable Unexpired start, TableState table, @Nullable IndexDef index, long expired) {
    Ranked all = start != null ? start : table.order(index);
    LongStream.Builder ranks = LongStream.builder();

    for (long i = start == null ? 0 : start.expired; i < expired; i++) {
      if (index == null) {
        long position = table.expiries.positionAt(i);
        ranks.add(all.rank(table.insertedKey(position), position));
      } else {
        Row row = table.rows().rowAt(table.expiries, i, Row.Detail.INDEX_KEYS);
        row.keysIn(index)
            .forEach(key -> ranks.add(all.rank(table.treeKey(index, key), row.position())));
      }
    }
    long[] hidden = ranks.build().toArray();
    Arrays.sort(hidden);
    Unexpired top =
        new Unexpired(
            all,
            expired,
            hidden,
            index != null && index.isSumming() ? i -> all.weightAt(hidden[i]) : null);
    while (top.all instanceof Unexpired below
        && below.hidden.length <= 2L * top.hidden.length + 8) {
      top = top.mergedInto(below);
    }
    return top;
  }

  private Unexpired mergedInto(Unexpired below) {
    long[] both = new long[below.hidden.length + hidden.length];
    long[] weights = new long[hiddenWeights.length == 0 ? 0 : both.length];
    for (int own = 0, theirs = 0, to = 0; to < both.length; to++) {
      boolean isOwn =
          own < hidden.length
              && (theirs == below.hidden.length || hidden[own] + theirs < below.hidden[theirs]);
      both[to] = isOwn ? hidden[own] + theirs : below.hidden[theirs];
      if (weights.length > 0) {
        weights[to] = isOwn ? hiddenWeight(own) : below.hiddenWeight(theirs);
      }
      own += isOwn ? 1 : 0;
      theirs += isOwn ? 0 : 1;
    }
    return new Unexpired(
        below.all, expired, both, hiddenWeights.length == 0 ? null : i -> weights[i]);
  }

  private long hiddenWeight(int number) {
    return hiddenWeights[2 * number + 3] - hiddenWeights[2 * number + 1];
  }

  @Override
  public long size() {
    return all.size() - hidden.length;
  }

  @Override
  public long rank(byte[] key, long position) {
    return visibleBefore(all.rank(key, position));
  }

  @Override
  public long rankAfter(byte[] key, long position) {
    return visibleBefore(all.rankAfter(key, position));
  }

  @Override
  public Sum weightBefore(long rank) {
    int passed = hiddenBefore(rank);
    Sum sum = all.weightBefore(rank + passed);
    if (hiddenWeights.length > 0) {
      sum.subtract(hiddenWeights[2 * passed], hiddenWeights[2 * passed + 1]);
    }
    return sum;
  }

  private long visibleBefore(long rank) {
    int found = Arrays.binarySearch(hidden, rank);
    return rank - (found < 0 ? -found - 1 : found);
  }

  @Override
  public void read(long rank, long[] positions, int from, int to) {
    for (int filled = from; filled < to; ) {
      long next = rank + filled - from;
      int passed = hiddenBefore(next);
      long run =
          passed == hidden.length
              ? to - filled
              : Math.min(to - filled, hidden[passed] - next - passed);
      all.read(next + passed, positions, filled, filled + (int) run);
      filled += (int) run;
    }
  }

  @Override
  public byte[] keyAt(long rank) {
    return all.keyAt(rank + hiddenBefore(rank));
  }

  /** Returns how many hidden entries precede the visible entry of a rank. */
  private int hiddenBefore(long rank) {
    int low = 0;
    for (int high = hidden.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (hidden[middle] - middle <= rank) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
