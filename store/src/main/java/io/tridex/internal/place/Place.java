package io.tridex.internal.place;

import io.tridex.internal.index.PositionMap;
import org.jspecify.annotations.Nullable;

/**
 * Where a moved record stands. It keeps its meaning for good, whether or not a record is there.
 *
 * @param gap the position after which it lies, and which need not be taken
 * @param lane 0 for the gap's own, or a number that the table gives out only once
 * @param label its order within the lane, from 1 to below {@link #LABELS}
 */
public record Place(long gap, long lane, long label) {
  static final long LABELS = 1L << 62;

  /** Returns the key that stands for it in insertion order and in a cursor. */
  public byte[] key() {
    return Words.key(gap, lane, label);
  }

  /** Returns the place of a key, or null if no place has that key. */
  public static @Nullable Place parse(byte[] key) {
    Place place = key.length == 3 * Long.BYTES ? in(key, 0) : null;
    return place != null
            && place.gap > -PositionMap.BIAS
            && place.gap < PositionMap.BIAS
            && place.label > 0
            && place.label < LABELS
        ? place
        : null;
  }

  static Place in(byte[] key, int word) {
    return new Place(Words.at(key, word), Words.at(key, word + 1), Words.at(key, word + 2));
  }
}
