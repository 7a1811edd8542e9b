package io.tridex.internal.leaf;

import io.tridex.internal.log.ByteReader;

/**
 * A leaf of a B+tree: entries of key and position, in order. Each distinct key is stored once,
 * without the start that all share.
 *
 * <pre>
 * | header, with lengthWidth:1 repeatWidth:1 weightWidth:1 |
 * | keys:2 shared:2 shortest:2 keyBytes:2 |
 * | shared start | lengths | repeats | suffixes | bitmap | positions | weights |
 * </pre>
 *
 * Lengths and repeats are running sums, with one number more than there are keys: of the bytes by
 * which suffixes exceed the shortest, and of the entries beyond one to a key. Where keys are of one
 * length, or distinct, that column has width 0. So has that of the weights, in zigzag form, where
 * all are 0. A leaf of one key whose positions lie close has a bit for each from the least on too,
 * so that a combined view can test one with a single read.
 */
public final class TreeImage extends Image {
  static final int SHARED = HEADER + Long.BYTES;

  /** More entries than any leaf has. */
  private static final int MOST_ENTRIES = 1 << 11;

  final char keys;
  final char shared;
  private final char shortest;
  private final char keyBytes;
  private final byte lengthWidth;
  private final byte repeatWidth;
  private final byte weightWidth;
  private final int suffixes;
  private final int bitmap;
  private final int positions;

  public TreeImage(Place place) {
    super(place);
    ByteReader.expect(place.length() >= SHARED && count <= MOST_ENTRIES);
    lengthWidth = bytes.get(at + OWN);
    repeatWidth = bytes.get(at + OWN + 1);
    weightWidth = bytes.get(at + OWN + 2);
    ByteReader.expect(weightWidth >= 0 && weightWidth <= Long.BYTES);
    keys = bytes.getChar(at + HEADER);
    shared = bytes.getChar(at + HEADER + 2);
    shortest = bytes.getChar(at + HEADER + 4);
    keyBytes = bytes.getChar(at + HEADER + 6);
    ByteReader.expect(lengthWidth >= 0 && lengthWidth <= 2 && repeatWidth >= 0 && repeatWidth <= 2);
    suffixes = at + SHARED + shared + (keys + 1) * (lengthWidth + repeatWidth);
    positions = at + place.length() - count * (width + weightWidth);
    ByteReader.expect(keys <= count && suffixes <= positions);
    bitmap = start(keys);
    ByteReader.expect(start(0) == suffixes && bitmap >= suffixes && bitmap <= positions);
    ByteReader.expect(first(0) == 0 && first(keys) == count && sumOfKeyBytes() == keyBytes);
  }

  /** Also checks that the running sums never fall. */
  private long sumOfKeyBytes() {
    if (lengthWidth + repeatWidth == 0) {
      return (long) count * (shared + shortest);
    }
    long sum = 0;
    for (int key = 0, start = suffixes, first = 0; key < keys; key++) {
      int end = start(key + 1);
      int next = first(key + 1);
      ByteReader.expect(end >= start && next > first);
      sum += (long) (next - first) * (shared + end - start);
      start = end;
      first = next;
    }
    return sum;
  }

  /** Returns the bytes that its keys would take if each entry had its own. */
  public int keyBytes() {
    return keyBytes;
  }

  /** Returns where the suffix of a key begins. */
  int start(int key) {
    int lengths = at + SHARED + shared;
    return suffixes
        + key * shortest
        + (int) Packed.get(bytes, lengths + key * lengthWidth, lengthWidth);
  }

  /** Returns the first entry that has a key. */
  int first(int key) {
    return key + (int) Packed.get(bytes, suffixes - (keys + 1 - key) * repeatWidth, repeatWidth);
  }

  public long position(int index) {
    return numberAt(positions + index * width);
  }

  long weight(int index) {
    long zigzag = Packed.get(bytes, positions + count * width + index * weightWidth, weightWidth);
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  boolean hasWeights() {
    return weightWidth > 0;
  }

  /** Adds the weights of the first entries to a sum. */
  public void addWeights(int entries, Sum sum) {
    ByteReader.expect(entries >= 0 && entries <= count);
    // Half by half, so that the loop has no carry.
    long highs = 0;
    long lows = 0;
    for (int i = 0; i < entries && hasWeights(); i++) {
      long weight = weight(i);
      highs += weight >> 32;
      lows += weight & 0xFFFFFFFFL;
    }
    sum.add(highs >> 32, highs << 32);
    sum.add(lows);
  }

  /** Returns whether all its entries have this key, as in most leaves of a large group. */
  public boolean isAllOf(byte[] key) {
    return keys == 1 && shortest == 0 && compare(at + SHARED, shared, key, 0, key.length) == 0;
  }

  /** Returns 1 if a leaf of one key has a position, and else 0. */
  public int bitOf(long position) {
    if (bitmap == positions) {
      int rank = rankAmong(0, count, position);
      return rank < count && position(rank) == position ? 1 : 0;
    }
    long offset = (position - least) >> 3;
    return offset < 0 || offset >= positions - bitmap
        ? 0
        : bytes.get(bitmap + (int) offset) >> ((position - least) & 7) & 1;
  }

  /** Fills {@code target[from..to)} from an entry on, as far as it can, and returns how far. */
  public int read(int index, long[] target, int from, int to) {
    ByteReader.expect(index >= 0);
    int end = Math.min(to, from + Math.max(0, count - index));
    for (int i = from; i < end; i++) {
      target[i] = position(index + i - from);
    }
    return end;
  }

  public byte[] keyAt(int index) {
    ByteReader.expect(index >= 0 && index < count);
    int low = repeatWidth == 0 ? index : 0;
    for (int high = Math.min(index, keys - 1); low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (first(middle) <= index) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    byte[] key = new byte[shared + start(low + 1) - start(low)];
    bytes.get(at + SHARED, key, 0, shared);
    bytes.get(start(low), key, shared, key.length - shared);
    return key;
  }

  /** Returns how many entries come before the given one. */
  public int rank(byte[] key, long position) {
    int order = compare(at + SHARED, shared, key, 0, Math.min(shared, key.length));
    if (order != 0) {
      return order < 0 ? count : 0;
    }
    int low = keysWithLowerHead(Packed.head(key, shared, key.length - shared));
    for (int high = keys, middle = low; low < high; middle = (low + high) >>> 1) {
      int start = start(middle);
      order = compare(start, start(middle + 1) - start, key, shared, key.length - shared);
      if (order == 0) {
        return rankAmong(first(middle), first(middle + 1), position);
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return first(low);
  }

  /**
   * Searches by the first eight bytes of the suffixes, eight ways at a time. The loads of a round
   * do not depend on each other, so their cache lines arrive together.
   */
  private int keysWithLowerHead(long head) {
    long wanted = head ^ Long.MIN_VALUE;
    int low = 0;
    for (int left = keys; left > 0; ) {
      int step = (left >>> 3) + 1;
      int passed = 0;
      for (int key = low + step - 1; key < low + left; key += step) {
        int start = start(key);
        int length = lengthWidth == 0 ? shortest : start(key + 1) - start;
        passed += step * Packed.isLess(head(start, length) ^ Long.MIN_VALUE, wanted);
      }
      low += passed;
      left = Math.min(step - 1, left - passed);
    }
    return low;
  }

  private long head(int start, int length) {
    int size = Math.min(length, Long.BYTES);
    return Packed.get(bytes, start, size) << (-8 * size);
  }

  private int compare(int start, int length, byte[] key, int from, int keyLength) {
    for (int done = 0; done < length && done < keyLength; done += Long.BYTES) {
      long own = head(start + done, length - done);
      long other = Packed.head(key, from + done, keyLength - done);
      if (own != other) {
        return Long.compareUnsigned(own, other);
      }
    }
    return length - keyLength;
  }

  private int rankAmong(int from, int to, long position) {
    if (position <= least) {
      return from;
    }
    int low = from;
    for (int high = to; low < high; ) {
      int middle = (low + high) >>> 1;
      if (position(middle) < position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
