package io.tridex.internal.place;

import io.tridex.internal.index.Ranked;
import io.tridex.internal.index.TreeEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Chooses a free place beside a record, and changes nothing. */
public final class Placement {

  /** A place, and the stretches that must be added or renumbered first. */
  public record Choice(Place place, List<Stretch> stretches) {}

  /**
   * The free labels between two, in one stretch. They reach its start or its end if no record does.
   */
  private record Room(Stretch stretch, long low, long high, boolean atStart, boolean atEnd) {}

  /** Where a record stands: at its position, or in a place. */
  private record Spot(long position, @Nullable Place place) {
    long gap() {
      return place == null ? position : place.gap();
    }

    long rank(Ranked order) {
      return order.rank(place == null ? new byte[0] : place.key(), position);
    }
  }

  private final Places places;
  private final Stretches stretches;

  /** Labels are multiples of two to this power. It is 0 but in tests. */
  private final int grain;

  private final LongSupplier newLane;

  public Placement(Places places, int labelBits, LongSupplier newLane) {
    this.places = places;
    this.stretches = places.stretches;
    this.grain = Long.numberOfTrailingZeros(Place.LABELS) - labelBits;
    this.newLane = newLane;
  }

  /**
   * Chooses a place for a record just before or after another, or returns null if it is there
   * already. O(log n), amortized.
   *
   * @param order the table's insertion order
   */
  public @Nullable Choice beside(long position, long anchor, boolean before, Ranked order) {
    Spot moving = new Spot(position, places.of(position));
    Spot staying = new Spot(anchor, places.of(anchor));
    if (position == anchor
        || areNext(before ? moving : staying, before ? staying : moving, order)) {
      return null;
    }
    Room room = roomBeside(anchor, staying.place, before);
    if (isFree(room)) {
      return new Choice(placeIn(room), List.of());
    }
    Stretch stretch = room.stretch;
    long gap = stretch.gap();
    long rank = stretches.rank(gap, stretch.order());
    // The stretches on either side may have room at their ends, which lie at the same spot.
    Stretch next = room.atEnd ? stretches.at(rank + 1, gap) : null;
    Stretch previous = room.atStart ? stretches.at(rank - 1, gap) : null;
    if (next != null && isFree(startOf(next))) {
      return new Choice(placeIn(startOf(next)), List.of());
    } else if (previous != null && isFree(endOf(previous))) {
      return new Choice(placeIn(endOf(previous)), List.of());
    }
    return openLane(room, rank);
  }

  /** Ranks are the last resort, since each takes several cache misses in a large table. */
  private boolean areNext(Spot first, Spot second, Ranked order) {
    if (first.gap() > second.gap()) {
      return false;
    }
    TreeEntry next = places.byPlace.nearest(Words.key(first.gap() + 1), false);
    return (next == null || Words.at(next.key(), 0) >= second.gap())
        && second.rank(order) - first.rank(order) == 1;
  }

  private Room roomBeside(long anchor, @Nullable Place place, boolean before) {
    if (place != null) {
      Stretch stretch = orWhole(stretches.covering(place), place.gap());
      return before ? below(stretch, place.label()) : above(stretch, place.label());
    } else if (before) {
      return endOf(orWhole(stretches.at(stretches.rank(anchor, 0) - 1, anchor - 1), anchor - 1));
    }
    return startOf(orWhole(stretches.at(stretches.rank(anchor, 0), anchor), anchor));
  }

  private static Stretch orWhole(@Nullable Stretch stretch, long gap) {
    return stretch == null ? Stretch.whole(gap, 0) : stretch;
  }

  private Room startOf(Stretch stretch) {
    return above(stretch, stretch.start() - 1);
  }

  private Room endOf(Stretch stretch) {
    return below(stretch, stretches.end(stretch));
  }

  private Room above(Stretch stretch, long low) {
    long end = stretches.end(stretch);
    long next = nearestLabel(stretch, low + 1, false, end);
    return new Room(stretch, low, Math.min(end, next), low < stretch.start(), next >= end);
  }

  private Room below(Stretch stretch, long high) {
    long start = stretch.start();
    long previous = nearestLabel(stretch, high, true, 0);
    return new Room(
        stretch,
        Math.max(start - 1, previous),
        high,
        previous < start,
        high == stretches.end(stretch));
  }

  /**
   * Returns the first label from one on that a record of a stretch's lane has, or else the last
   * before it.
   */
  private long nearestLabel(Stretch stretch, long label, boolean below, long otherwise) {
    byte[] key = Words.nearestInLane(places.byPlace, stretch.gap(), stretch.lane(), label, below);
    return key == null ? otherwise : Words.at(key, 2);
  }

  private boolean isFree(Room room) {
    return (room.high - room.low) >> grain > 1;
  }

  /**
   * Halving would use up a bit of the label for each record that is put after the last one. So the
   * rounder bound is taken for the older, and the more the room has shrunk towards it, the smaller
   * is the step from the other. A run of n moves then takes 3 log n bits. Steps that shrank faster
   * would look like a longer run to moves that change sides, and those would take ever more.
   */
  private Place placeIn(Room room) {
    int lowZeros = Long.numberOfTrailingZeros(room.low | Place.LABELS);
    int highZeros = Long.numberOfTrailingZeros(room.high);
    int roomBits = Long.SIZE - 1 - Long.numberOfLeadingZeros(room.high - room.low);
    int runBits = Math.max(0, Math.max(lowZeros, highZeros) - roomBits) / 2;
    int step = Math.max(grain, roomBits - 1 - runBits);
    long label = lowZeros > highZeros ? (room.high - 1) >> step : (room.low >> step) + 1;
    return new Place(room.stretch.gap(), room.stretch.lane(), label << step);
  }

  /** Takes the rank of the room's stretch. */
  private Choice openLane(Room room, long rank) {
    Stretch stretch = room.stretch;
    Stretch lane = Stretch.whole(stretch.gap(), newLane.getAsLong());
    boolean listed = stretch.order() != 0;
    List<Stretch> fresh = new ArrayList<>(List.of(lane));
    if (!listed) {
      fresh.add(room.atStart ? 1 : 0, stretch);
    }
    if (!room.atStart && !room.atEnd) {
      fresh.add(new Stretch(stretch.gap(), stretch.lane(), room.low + 1, 0));
    }
    return new Choice(
        new Place(lane.gap(), lane.lane(), Place.LABELS / 2),
        new Numbering(stretches, lane.gap(), Math.max(0, grain - 8))
            .insert(listed && !room.atStart ? rank + 1 : rank, fresh));
  }
}
