package io.tridex.internal.place;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.PositionMap;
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
    long after = Words.rank(byStart, place.gap(), place.lane(), place.label() + 1);
    return inLane(after - 1, place);
  }

  /** Returns the first label past a stretch. */
  long end(Stretch stretch) {
    long after = Words.rank(byStart, stretch.gap(), stretch.lane(), stretch.start() + 1);
    Stretch next = inLane(after, stretch.first());
    return next == null ? Place.LABELS : next.start();
  }

  private @Nullable Stretch inLane(long rank, Place place) {
    if (rank < 0 || rank >= byStart.size()) {
      return null;
    }
    byte[] key = byStart.keyAt(rank);
    return Words.at(key, 0) == place.gap() && Words.at(key, 1) == place.lane()
        ? new Stretch(place.gap(), place.lane(), Words.at(key, 2), Words.at(key, 3))
        : null;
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
    long rank = byStart.rank(key, Long.MIN_VALUE);
    return byStart.rank(key, PositionMap.BIAS) > rank ? byStart.positionAt(rank) : 0;
  }

  /** Adds or renumbers a stretch, and returns the one that had its start, or null. */
  @Nullable Stretch set(Stretch stretch, long address) {
    Stretch old = covering(stretch.first());
    boolean replaces = old != null && old.start() == stretch.start();
    if (old != null) {
      inOrder.remove(orderKey(old), 0, count(old));
      if (replaces) {
        byStart.remove(startKey(old), addressOf(old));
      }
    }
    byStart.insert(startKey(stretch), address);
    inOrder.insert(orderKey(stretch), 0, count(stretch));
    if (old != null && !replaces) {
      inOrder.insert(orderKey(old), 0, count(old));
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
    return records.rank(stretch.first().key(), Long.MIN_VALUE);
  }

  private static byte[] startKey(Stretch stretch) {
    return Words.key(stretch.gap(), stretch.lane(), stretch.start(), stretch.order());
  }

  private static byte[] orderKey(Stretch stretch) {
    return Words.key(stretch.gap(), stretch.order(), stretch.lane(), stretch.start());
  }
}
