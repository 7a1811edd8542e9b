package io.tridex.internal.place;

import io.tridex.internal.index.PositionMap;
import io.tridex.internal.log.ByteReader;
import java.nio.ByteBuffer;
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
  private static final int KEY_BYTES = 3 * Long.BYTES;

  /** Returns the key that stands for it in insertion order and in a cursor. */
  public byte[] key() {
    return ByteBuffer.allocate(KEY_BYTES)
        .putLong(gap ^ Long.MIN_VALUE)
        .putLong(lane ^ Long.MIN_VALUE)
        .putLong(label ^ Long.MIN_VALUE)
        .array();
  }

  byte[] treeKey() {
    return Words.key(gap, lane, label);
  }

  /** Returns the place of a key, or null if no place has that key. */
  public static @Nullable Place parse(byte[] key) {
    Place place =
        key.length == KEY_BYTES ? new Place(word(key, 0), word(key, 1), word(key, 2)) : null;
    return place != null
            && place.gap > -PositionMap.BIAS
            && place.gap < PositionMap.BIAS
            && place.label > 0
            && place.label < LABELS
        ? place
        : null;
  }

  private static long word(byte[] key, int index) {
    return ByteReader.int64At(key, Long.BYTES * index) ^ Long.MIN_VALUE;
  }

  /** Reads one from a word on of a key of {@link Words}. */
  static Place in(byte[] key, int word) {
    return new Place(Words.at(key, word), Words.at(key, word + 1), Words.at(key, word + 2));
  }
}
