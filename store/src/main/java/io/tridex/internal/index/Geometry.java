package io.tridex.internal.index;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;

/**
 * The sizes of pages. Tests shrink them so that a few records make deep trees.
 *
 * @param radixBits log2 of the children of a radix branch
 * @param positionBits log2 of the positions in a leaf of the position map
 * @param branchSlots the most children of a B+tree branch; at least 4
 * @param leafSlots the most entries in a B+tree leaf; at least 4
 * @param bucketLoad the mean number of entries in a hash bucket
 * @param patchSlots how many changes a leaf collects before they are folded into its image
 */
public record Geometry(
    int radixBits,
    int positionBits,
    int branchSlots,
    int leafSlots,
    int bucketLoad,
    int patchSlots) {
  public static final Geometry DEFAULT = new Geometry(6, 9, 64, 512, 384, 64);
  public static final Geometry TINY = new Geometry(2, 2, 4, 5, 3, 3);

  /** Returns roughly the most heap that a change to one short key takes, with its branches. */
  public int changeBytes() {
    return 64 * branchSlots;
  }

  /** Returns how many entries an index can have and stay in the processor's caches, roughly. */
  public int cachedEntries() {
    return branchSlots * leafSlots;
  }

  public void write(ByteWriter out) {
    for (int size : new int[] {radixBits, positionBits, branchSlots, leafSlots, bucketLoad}) {
      out.varint(size);
    }
  }

  /** Returns whether pages of the sizes that {@link #write} wrote are of this geometry. */
  public boolean matches(ByteReader in) {
    return in.count() == radixBits
        && in.count() == positionBits
        && in.count() == branchSlots
        && in.count() == leafSlots
        && in.count() == bucketLoad;
  }
}
