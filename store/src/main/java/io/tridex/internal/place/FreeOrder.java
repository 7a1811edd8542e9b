package io.tridex.internal.place;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.index.PageDamage;
import io.tridex.internal.index.PositionMap;
import io.tridex.internal.index.Ranked;
import java.util.function.LongPredicate;

/**
 * Insertion order in a table with moved records: the others at their positions, and the moved ones
 * in the gaps between. The key of a moved record's entry is its {@link Place}. A rank takes O(log
 * n) to work out, and O(log² n) to find again.
 */
public final class FreeOrder implements Ranked {
  private static final byte[] NO_KEY = {};

  private final PositionMap positions;
  private final Places places;
  private final Stretches stretches;

  public FreeOrder(PositionMap positions, Places places) {
    this.positions = positions;
    this.places = places;
    this.stretches = places.stretches;
  }

  @Override
  public long size() {
    return positions.size();
  }

  @Override
  public long rank(byte[] key, long position) {
    return key.length == 0
        ? unmovedBefore(position) + movedBeforeGap(position)
        : rank(placeOf(key), false);
  }

  @Override
  public long rankAfter(byte[] key, long position) {
    return key.length == 0
        ? unmovedBefore(position + 1) + movedBeforeGap(position)
        : rank(placeOf(key), true);
  }

  private long rank(Place place, boolean after) {
    byte[] key = place.treeKey();
    long gap = place.gap();
    long moved = places.byPlace.rank(key, after ? PositionMap.BIAS : Long.MIN_VALUE);
    Stretch stretch = stretches.covering(place);
    if (stretch != null) {
      moved +=
          movedBeforeGap(gap)
              - stretches.firstRecord(stretch)
              + stretches.recordsBefore(stretches.rank(gap, stretch.order()))
              - stretches.recordsBefore(stretches.rank(gap, 0));
    } else if (place.lane() != 0 && movedBeforeGap(gap + 1) > movedBeforeGap(gap)) {
      // If a record is there, the fault is not the cursor's.
      expect(
          places.byPlace.rank(key, Long.MIN_VALUE) == places.byPlace.rank(key, PositionMap.BIAS));
      throw new IllegalArgumentException(
          "The cursor names a place that this state of the table lacks: it is from a transaction"
              + " that was rolled back or lost, or from after this snapshot; start again without one");
    }
    return unmovedBefore(gap + 1) + moved;
  }

  private static Place placeOf(byte[] key) {
    Place place = Place.parse(key);
    expect(place != null);
    return requireNonNull(place);
  }

  private long unmovedBefore(long position) {
    return positions.rank(NO_KEY, position) - Words.rank(places.byPosition, position);
  }

  private long movedBeforeGap(long gap) {
    return Words.rank(places.byPlace, gap);
  }

  /** Returns the gap of the moved record that has a rank among those, or one beyond all. */
  private long gapOf(long moved) {
    return moved < places.size() ? Words.at(places.byPlace.keyAt(moved), 0) : PositionMap.BIAS;
  }

  @Override
  public void read(long rank, long[] target, int from, int to) {
    long moved =
        least(
            Math.max(0, rank - (size() - places.size())),
            Math.min(rank, places.size()),
            count -> count + unmovedBefore(gapOf(count) + 1) >= rank);
    long unmoved = rank - moved;
    long skipped = 0;
    for (int filled = from; filled < to; ) {
      int before = filled;
      long gap = gapOf(moved);
      for (long end = unmovedBefore(gap + 1); unmoved < end && filled < to; ) {
        skipped = skippedBefore(unmoved, skipped);
        int run = (int) Math.min(to - filled, Math.min(end, unmovedBeforeMoved(skipped)) - unmoved);
        expect(run > 0);
        positions.read(unmoved + skipped, target, filled, filled + run);
        filled += run;
        unmoved += run;
      }
      int run =
          filled < to && moved < places.size() ? readMoved(moved, gap, target, filled, to) : 0;
      filled += run;
      moved += run;
      expect(filled > before);
    }
  }

  /** Returns how many moved records have positions before an unmoved one, given a lower bound. */
  private long skippedBefore(long unmoved, long atLeast) {
    LongPredicate isPast = skipped -> unmovedBeforeMoved(skipped) > unmoved;
    long low = atLeast;
    long high = low;
    // When a run is read the answer is near, so the steps start small.
    for (long step = 1; high < places.size() && !isPast.test(high); step *= 16) {
      low = high + 1;
      high = Math.min(places.size(), high + step);
    }
    return least(low, high, isPast);
  }

  /** Takes the rank of a moved record in the order of positions. */
  private long unmovedBeforeMoved(long rank) {
    return (rank < places.size() ? positions.rank(NO_KEY, places.movedPosition(rank)) : size())
        - rank;
  }

  /** Reads moved records up to the end of their gap or stretch, and returns how many. */
  private int readMoved(long moved, long gap, long[] target, int from, int to) {
    long start = moved;
    long end = movedBeforeGap(gap + 1);
    long first = stretches.rank(gap, 0);
    long last = stretches.rank(gap + 1, 0) - 1;
    if (first <= last) {
      long wanted = stretches.recordsBefore(first) + moved - movedBeforeGap(gap);
      long rank = least(first, last, next -> stretches.recordsBefore(next + 1) > wanted);
      Stretch stretch = requireNonNull(stretches.at(rank, gap));
      start = stretches.firstRecord(stretch) + wanted - stretches.recordsBefore(rank);
      end = start + stretches.recordsBefore(rank + 1) - wanted;
    }
    int run = (int) Math.min(to - from, end - start);
    expect(run > 0);
    places.byPlace.read(start, target, from, from + run);
    return run;
  }

  @Override
  public byte[] keyAt(long rank) {
    Place place = places.of(positionAt(rank));
    return place == null ? NO_KEY : place.key();
  }

  /** Returns the least number from {@code from} on that passes, or else {@code to}. */
  private static long least(long from, long to, LongPredicate passes) {
    long low = from;
    for (long high = to; low < high; ) {
      long middle = (low + high) >>> 1;
      if (passes.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Places that contradict the records could make a read go on for ever. */
  private static void expect(boolean possible) {
    if (!possible) {
      throw PageDamage.impossible(null);
    }
  }
}
