package io.tridex.internal.leaf;

import io.tridex.internal.log.ByteReader;

/**
 * Recent changes to a bucket: pairs of hash and position that were added to what lies below, or
 * removed from it. A change that undoes another takes that one's entry away.
 */
public final class HashPatch {
  /** The hash, and twice the position plus 1 for a removal. */
  private static final int WORDS = 2;

  /** Never changed: the first change makes a new array. */
  private static final long[] EMPTY = TagList.empty();

  private HashPatch() {}

  public static long[] empty() {
    return EMPTY;
  }

  public static int count(long[] patch) {
    return TagList.count(patch);
  }

  static long hash(long[] patch, int index) {
    return patch[TagList.offset(patch, index, WORDS)];
  }

  public static long position(long[] patch, int index) {
    return patch[TagList.offset(patch, index, WORDS) + 1] >> 1;
  }

  public static boolean isRemoval(long[] patch, int index) {
    return (patch[TagList.offset(patch, index, WORDS) + 1] & 1) != 0;
  }

  /** Returns the first change with a hash, from an index on, or -1. */
  public static int find(long[] patch, long hash, int from) {
    int index = TagList.find(patch, tag(hash), from);
    while (index >= 0 && hash(patch, index) != hash) {
      index = TagList.find(patch, tag(hash), index + 1);
    }
    return index;
  }

  /** Returns the index of the change to a pair, or -1. */
  public static int indexOf(long[] patch, long hash, long position) {
    int index = find(patch, hash, 0);
    while (index >= 0 && position(patch, index) != position) {
      index = find(patch, hash, index + 1);
    }
    return index;
  }

  /** Returns the patch with one more change. It may be a new array. */
  public static long[] change(long[] patch, long hash, long position, boolean removal) {
    int index = indexOf(patch, hash, position);
    if (index >= 0) {
      ByteReader.expect(isRemoval(patch, index) != removal);
      TagList.remove(patch, index, WORDS);
      return patch;
    }
    long[] after = TagList.add(patch, tag(hash), WORDS);
    int at = TagList.offset(after, count(after) - 1, WORDS);
    after[at] = hash;
    after[at + 1] = position << 1 | (removal ? 1 : 0);
    return after;
  }

  private static int tag(long hash) {
    return (int) (hash >>> (HashImage.BITS - Short.SIZE));
  }
}
