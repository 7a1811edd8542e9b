package io.tridex.internal.place;

/**
 * The labels of a lane from one on, up to the next stretch of that lane. A gap has stretches once
 * it has more than its own lane.
 *
 * @param order where it comes among the stretches of its gap; 0 until it is numbered
 */
public record Stretch(long gap, long lane, long start, long order) {
  /** Returns the stretch of a whole lane. */
  static Stretch whole(long gap, long lane) {
    return new Stretch(gap, lane, 1, 0);
  }

  Stretch numbered(long newOrder) {
    return new Stretch(gap, lane, start, newOrder);
  }

  Place first() {
    return new Place(gap, lane, start);
  }
}
