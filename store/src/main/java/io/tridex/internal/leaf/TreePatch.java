package io.tridex.internal.leaf;

import io.tridex.internal.log.ByteReader;

/**
 * Recent changes to a leaf of a B+tree: entries that were added to what lies below, or removed from
 * it. It is a node of {@link Slots}, where a position is doubled, plus 1 for a removal. A change
 * that undoes another takes that one's entry away. An entry that has come back with another weight
 * has two: the addition, and then the removal.
 */
public final class TreePatch {
  /** Beyond every position of a record, and still a long when doubled. */
  private static final long FAR = 1L << 61;

  private TreePatch() {}

  /** Returns a patch for a leaf whose keys take that many bytes. */
  public static long[] empty(int keyBytes) {
    long[] patch = Slots.empty();
    Slots.setNote(patch, keyBytes);
    return patch;
  }

  /** Returns the bytes of all the leaf's keys, with the changes made. */
  public static int keyBytes(long[] patch) {
    return Slots.note(patch);
  }

  public static long position(long[] patch, int index) {
    return Slots.position(patch, index) >> 1;
  }

  public static boolean isRemoval(long[] patch, int index) {
    return (Slots.position(patch, index) & 1) != 0;
  }

  /** Returns how many entries some of the changes add, less those that they remove. */
  public static int net(long[] patch, int from, int to) {
    int removals = 0;
    for (int i = from; i < to; i++) {
      removals += (int) Slots.position(patch, i) & 1;
    }
    return to - from - 2 * removals;
  }

  /** Adds to a sum the weights that the first changes add, less those that they remove. */
  public static void addWeights(long[] patch, int count, Sum sum) {
    for (int i = 0; i < count; i++) {
      if (isRemoval(patch, i)) {
        sum.subtract(Slots.weight(patch, i));
      } else {
        sum.add(Slots.weight(patch, i));
      }
    }
  }

  /** Returns how many changes come before an entry. */
  public static int search(long[] patch, long prefix, byte[] key, long position) {
    return Slots.search(patch, 0, prefix, key, Math.max(-FAR, Math.min(FAR, position)) << 1);
  }

  /** Compares the entry of a change with another. */
  public static int compare(long[] patch, int index, byte[] key, long position) {
    return Slots.compare(
        patch, index, Slots.prefixOf(key), key, position << 1 | (Slots.position(patch, index) & 1));
  }

  /** Returns whether it has a change to an entry. */
  public static boolean changes(long[] patch, long prefix, byte[] key, long position) {
    int index = search(patch, prefix, key, position);
    return index < Slots.count(patch)
        && position(patch, index) == position
        && compare(patch, index, key, position) == 0;
  }

  /** Returns the patch with one more change. It may be a new array. */
  public static long[] change(
      long[] patch, long prefix, byte[] key, long position, long weight, boolean removal) {
    int keyBytes = keyBytes(patch) + (removal ? -key.length : key.length);
    ByteReader.expect(keyBytes >= 0 && keyBytes <= Character.MAX_VALUE);
    long marked = position << 1 | (removal ? 1 : 0);
    int index = search(patch, prefix, key, position);
    long[] after = patch;
    if (index < Slots.count(patch)
        && Slots.compare(patch, index, prefix, key, marked ^ 1) == 0
        && Slots.weight(patch, index) == weight) {
      Slots.remove(patch, index);
    } else {
      after = Slots.insert(patch, index, key, marked, weight);
    }
    Slots.setNote(after, keyBytes);
    return after;
  }
}
