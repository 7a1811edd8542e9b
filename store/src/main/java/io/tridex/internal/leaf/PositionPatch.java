package io.tridex.internal.leaf;

/**
 * Recent changes to a leaf of the position map: slots, each with its address or 0 if it is free.
 */
public final class PositionPatch {
  /** Never changed: the first change makes a new array. */
  private static final long[] EMPTY = TagList.empty();

  private PositionPatch() {}

  public static long[] empty() {
    return EMPTY;
  }

  public static int count(long[] patch) {
    return TagList.count(patch);
  }

  /** Returns the index of a slot's change, or -1. */
  public static int find(long[] patch, int slot) {
    return TagList.find(patch, slot, 0);
  }

  public static int slot(long[] patch, int index) {
    return TagList.tag(patch, index);
  }

  public static long address(long[] patch, int index) {
    return patch[TagList.offset(patch, index, 1)];
  }

  /** Returns the patch with a slot set. It may be a new array. */
  public static long[] set(long[] patch, int slot, long address) {
    int index = find(patch, slot);
    long[] after = index < 0 ? TagList.add(patch, slot, 1) : patch;
    after[TagList.offset(after, index < 0 ? count(after) - 1 : index, 1)] = address;
    return after;
  }
}
