package io.tridex.internal.leaf;

import io.tridex.internal.log.ByteReader;

/**
 * A bucket: pairs of a 48-bit hash and a position, in the order of the hashes. The low bits of a
 * hash chose the bucket, so the whole bytes that all share are stored once. The high bits tell
 * where in the bucket it lies, to within a few entries.
 *
 * <pre>
 * | header, with sharedBytes:1 shared:2 | anchors:8 | hash, position | hash, position | ...
 * </pre>
 *
 * Byte i of the anchors tells by how many entries the i-th eighth of the hashes begins off its even
 * share. That makes the first guess good enough for one cache miss.
 */
public final class HashImage extends Image {
  public static final int BITS = 48;

  /** Is no position. */
  public static final long NONE = Long.MAX_VALUE;

  static final int ENTRIES = HEADER + Long.BYTES;
  static final int MOST_SHARED = 2;
  static final int PARTS = 8;
  static final int PART_BITS = BITS - 3;

  private final byte sharedBytes;
  private final char shared;
  private final long anchors;

  public HashImage(Place place) {
    super(place);
    ByteReader.expect(place.length() >= ENTRIES);
    sharedBytes = bytes.get(at + OWN);
    shared = bytes.getChar(at + OWN + 1);
    anchors = bytes.getLong(at + HEADER);
    ByteReader.expect(sharedBytes >= 0 && sharedBytes <= MOST_SHARED);
    ByteReader.expect(shared >>> (8 * sharedBytes) == 0);
    ByteReader.expect(ENTRIES + (long) count * (hashBytes() + width) == place.length());
  }

  private int hashBytes() {
    return BITS / 8 - sharedBytes;
  }

  long hash(int index) {
    int size = hashBytes();
    return Packed.get(bytes, at + ENTRIES + index * (size + width), size) << (8 * sharedBytes)
        | shared;
  }

  long position(int index) {
    return numberAt(at + ENTRIES + (index + 1) * (hashBytes() + width) - width);
  }

  /** Returns the least position above {@code after} that has a hash, or {@link #NONE}. */
  public long next(long hash, long after) {
    int index = guess(hash);
    while (index < count && hash(index) < hash) {
      index++;
    }
    while (index > 0 && hash(index - 1) >= hash) {
      index--;
    }
    long next = NONE;
    for (; index < count && hash(index) == hash; index++) {
      long position = position(index);
      next = position > after && position < next ? position : next;
    }
    return next;
  }

  private int guess(long hash) {
    int part = (int) (hash >>> PART_BITS);
    int from = evenStart(part, count) + (byte) (anchors >>> (8 * part));
    int to = evenStart(part + 1, count) + (byte) (anchors >>> (8 * part) >>> 8);
    long within = (hash >>> (PART_BITS - 16)) & 0xFFFF;
    return Math.max(0, Math.min(count, from + (int) (((to - from) * within) >> 16)));
  }

  static int evenStart(int part, int count) {
    return (int) (((long) part * count) >> 3);
  }
}
