package io.tridex.internal.place;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.TreeEntry;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The stretches of a table, each with the number of records in it. A replay may bring them in any
 * order, so a place need not be covered yet.
 */
final class Stretches {
  /** From gap, lane, start and order to the address of the log entry. */
  final CountedTree byStart;

  /** Gap, order, lane and start, weighted with the number of records. */
  final CountedTree inOrder;

  /** The table's {@link Places#byPlace}. */
  private final CountedTree records;

  Stretches(CountedTree byStart, CountedTree inOrder, CountedTree records) {
    this.byStart = byStart;
    this.inOrder = inOrder;
    this.records = records;
  }

  @Nullable Stretch covering(Place place) {
    byte[] key = Words.nearestInLane(byStart, place.gap(), place.lane(), place.label() + 1, true);
    return key == null
        ? null
        : new Stretch(place.gap(), place.lane(), Words.at(key, 2), Words.at(key, 3));
  }

  /** Returns the first label past a stretch. */
  long end(Stretch stretch) {
    byte[] next =
        Words.nearestInLane(byStart, stretch.gap(), stretch.lane(), stretch.start() + 1, false);
    return next == null ? Place.LABELS : Words.at(next, 2);
  }

  /** Returns how many stretches come before an order in a gap. */
  long rank(long gap, long order) {
    return Words.rank(inOrder, gap, order);
  }

  /** Returns the stretch of a rank if there is one in a gap, or else null. */
  @Nullable Stretch at(long rank, long gap) {
    if (rank < 0 || rank >= inOrder.size()) {
      return null;
    }
    byte[] key = inOrder.keyAt(rank);
    return Words.at(key, 0) == gap
        ? new Stretch(gap, Words.at(key, 2), Words.at(key, 3), Words.at(key, 1))
        : null;
  }

  /** Returns the number of records in the stretches before a rank. */
  long recordsBefore(long rank) {
    return inOrder.weightBefore(rank).low();
  }

  /** Returns the address of the entry that gave a stretch its order, or 0 if it has another. */
  long addressOf(Stretch stretch) {
    byte[] key = startKey(stretch);
    TreeEntry entry = byStart.nearest(key, false);
    return entry != null && Arrays.equals(entry.key(), key) ? entry.position() : 0;
  }

  /** Adds or renumbers a stretch, and returns the one that had its start, or null. */
  @Nullable Stretch set(Stretch stretch, long address) {
    Stretch old = covering(stretch.first());
    boolean replaces = old != null && old.start() == stretch.start();
    long shared = old == null ? 0 : count(old);
    if (old != null) {
      inOrder.remove(orderKey(old), 0, shared);
      if (replaces) {
        byStart.remove(startKey(old), addressOf(old));
      }
    }
    byStart.insert(startKey(stretch), address);
    long own = replaces ? shared : count(stretch);
    inOrder.insert(orderKey(stretch), 0, own);
    if (old != null && !replaces) {
      inOrder.insert(orderKey(old), 0, shared - own);
    }
    return replaces ? old : null;
  }

  /** Must be told before a record comes to a place or leaves it. */
  void willChange(Place place, int delta) {
    Stretch stretch = byStart.size() == 0 ? null : covering(place);
    if (stretch != null) {
      long count = count(stretch);
      inOrder.remove(orderKey(stretch), 0, count);
      inOrder.insert(orderKey(stretch), 0, count + delta);
    }
  }

  long count(Stretch stretch) {
    return Words.rank(records, stretch.gap(), stretch.lane(), end(stretch)) - firstRecord(stretch);
  }

  /** Returns the rank in {@link Places#byPlace} at which a stretch begins. */
  long firstRecord(Stretch stretch) {
    return records.rank(stretch.first().treeKey(), Long.MIN_VALUE);
  }

  private static byte[] startKey(Stretch stretch) {
    return Words.key(stretch.gap(), stretch.lane(), stretch.start(), stretch.order());
  }

  private static byte[] orderKey(Stretch stretch) {
    return Words.key(stretch.gap(), stretch.order(), stretch.lane(), stretch.start());
  }
}
