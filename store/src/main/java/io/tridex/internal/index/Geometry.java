package io.tridex.internal.index;

/**
 * The sizes of pages. Tests shrink them so that a few records make deep trees.
 *
 * @param radixBits log2 of the children of a radix branch
 * @param positionBits log2 of the positions in a leaf of the position map
 * @param treeSlots the most entries or children in a B+tree node; at least 4
 * @param bucketLoad the mean number of entries in a hash bucket
 */
public record Geometry(int radixBits, int positionBits, int treeSlots, int bucketLoad) {
  public static final Geometry DEFAULT = new Geometry(6, 8, 64, 64);
  public static final Geometry TINY = new Geometry(2, 2, 4, 3);

  /** Returns roughly the most heap that a leaf of short keys takes, with its share of branches. */
  public int leafBytes() {
    return 64 * treeSlots;
  }

  /** Returns how many entries an index can have and stay in the processor's caches, roughly. */
  public int cachedEntries() {
    return treeSlots * treeSlots * treeSlots / 8;
  }
}
