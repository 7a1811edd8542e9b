package io.tridex.internal.index;

import io.tridex.internal.leaf.Slots;
import io.tridex.internal.leaf.TreeImage;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Tells which positions have one key in a {@link CountedTree}. Once it has been asked enough to pay
 * for that, it lists the leaves of the key. The positions in a group are mostly spread evenly, so
 * it then goes nearly straight to the leaf, and to the entry.
 */
public final class GroupProbe {
  /** A descent costs as much as listing this many leaves. */
  private static final int LEAVES_FOR_A_DESCENT = 16;

  /** The list keeps their handles on the heap. */
  private static final int MOST_LEAVES = 4096;

  private static final int TOGETHER = 32;

  private final Pages pages;
  private final CountedTree tree;
  private final byte[] key;
  private final long prefix;
  private final int likelyLeaves;
  private long asked;

  /** The leaves in order, and the lowest position that belongs in each. The first has no bound. */
  private PageHandle[] leaves = {};

  private long[] bounds = {};
  private int count;

  /**
   * For each leaf, the image that was last seen to have only this key. It may be gone, so it is
   * only compared.
   */
  private @Nullable TreeImage[] seen = {};

  /** The leaves, and the entries, to a position. */
  private float leafDensity;

  private float entryDensity;

  // What is known of the positions that are being searched together.
  private final int[] indexes = new int[TOGETHER];
  private final @Nullable TreeImage[] images = new TreeImage[TOGETHER];
  private final int[] guesses = new int[TOGETHER];

  /** Takes about how many entries have the key. */
  GroupProbe(Pages pages, CountedTree tree, byte[] key, long entries) {
    this.pages = pages;
    this.tree = tree;
    this.key = key;
    this.prefix = Slots.prefixOf(key);
    this.likelyLeaves =
        (int) Math.min(MOST_LEAVES + 1, 2 + entries * 9 / 8 / pages.geometry().leafSlots());
  }

  /**
   * Tells of more positions to come, and returns whether each will cost much less than a descent.
   */
  public boolean expect(int positions) {
    asked += positions;
    PageHandle root = tree.root();
    if (count == 0
        && root != null
        && likelyLeaves <= Math.min(MOST_LEAVES, asked * LEAVES_FOR_A_DESCENT)) {
      list(root);
    }
    return count > 0;
  }

  /** Strikes from some positions, by their indexes, those that lack the key. */
  public void retain(long[] positions, BitSet chosen) {
    for (int next = chosen.nextSetBit(0); next >= 0; ) {
      int taken = 0;
      for (; next >= 0 && taken < TOGETHER; next = chosen.nextSetBit(next + 1)) {
        indexes[taken++] = next;
      }
      for (long missing = search(positions, taken); missing != 0; missing &= missing - 1) {
        chosen.clear(indexes[Long.numberOfTrailingZeros(missing)]);
      }
    }
  }

  private void list(PageHandle root) {
    leaves = new PageHandle[likelyLeaves];
    bounds = new long[likelyLeaves];
    long entries = list(root, tree.height(), tree.size(), -PositionMap.BIAS, true, true);
    seen = new TreeImage[count];
    leafDensity = count < 3 ? 0 : (float) (count - 2) / (bounds[count - 1] - bounds[1]);
    entryDensity = leafDensity * entries / count;
  }

  /**
   * Returns the entries of the leaves that it has added. Only pages at the group's ends have other
   * keys.
   */
  private long list(
      PageHandle page, int level, long entries, long bound, boolean atStart, boolean atEnd) {
    if (level == 0) {
      if (count == leaves.length) {
        leaves = Arrays.copyOf(leaves, 2 * count);
        bounds = Arrays.copyOf(bounds, 2 * count);
      }
      leaves[count] = page;
      bounds[count++] = bound;
      return entries;
    }
    Branch branch = pages.branch(page);
    int first = atStart ? CountedTree.childFor(branch, prefix, key, -PositionMap.BIAS) : 0;
    int last =
        atEnd ? CountedTree.childFor(branch, prefix, key, PositionMap.BIAS) : branch.size - 1;
    long added = 0;
    for (int i = first; i <= last; i++) {
      long lowest = i == first ? bound : Slots.position(branch.keys, i);
      added +=
          list(
              branch.child(i),
              level - 1,
              branch.counts[i],
              lowest,
              atStart && i == first,
              atEnd && i == last);
    }
    return added;
  }

  /** Returns a bit for each that is absent. It goes pass by pass, so that cache misses overlap. */
  private long search(long[] positions, int taken) {
    for (int i = 0; i < taken && count > 0; i++) {
      long position = positions[indexes[i]];
      int leaf = leafOf(position);
      images[i] = imageOf(leaf, position);
      guesses[i] = leaf == 0 ? 0 : (int) ((position - bounds[leaf]) * entryDensity);
    }
    for (int i = 0; i < taken; i++) {
      TreeImage image = images[i];
      guesses[i] =
          image == null ? 0 : image.refine(positions[indexes[i]], guesses[i], entryDensity);
    }
    long missing = 0;
    for (int i = 0; i < taken; i++) {
      TreeImage image = images[i];
      long position = positions[indexes[i]];
      boolean has =
          image == null ? tree.contains(key, position) : image.hasPosition(position, guesses[i]);
      missing |= (has ? 0L : 1L) << i;
    }
    return missing;
  }

  private int leafOf(long position) {
    int guess =
        count < 3
            ? 0
            : (int)
                Math.max(0, Math.min(count - 1, 1 + (long) ((position - bounds[1]) * leafDensity)));
    for (int tries = 0; tries < 3; tries++) {
      if (position < bounds[guess]) {
        guess--;
      } else if (guess + 1 < count && position >= bounds[guess + 1]) {
        guess++;
      } else {
        return guess;
      }
    }
    int found = Arrays.binarySearch(bounds, 0, count, position);
    return found < 0 ? -found - 2 : found;
  }

  /**
   * Returns an image of only this key that tells whether a leaf has a position, or null if there is
   * none.
   */
  private @Nullable TreeImage imageOf(int leaf, long position) {
    TreeImage image = TreeLeaf.imageFor(pages, leaves[leaf], prefix, key, position);
    if (image != null && !image.equals(seen[leaf])) {
      if (!image.isAllOf(key)) {
        return null;
      }
      seen[leaf] = image;
    }
    return image;
  }
}
