package io.tridex.internal.index;

import io.tridex.internal.leaf.Slots;
import io.tridex.internal.leaf.TreeImage;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Tells which positions have one key in a {@link CountedTree}. Once it has been asked enough to pay
 * for that, it lists the leaves of the key. The positions in a group are mostly spread evenly, so
 * it then goes nearly straight to the leaf.
 */
public final class GroupProbe {
  /** A descent costs as much as listing this many leaves. */
  private static final int LEAVES_FOR_A_DESCENT = 64;

  /** The list keeps their handles on the heap. */
  private static final int MOST_LEAVES = 4096;

  private final Pages pages;
  private final CountedTree tree;
  private final byte[] key;
  private final long prefix;
  private final int likelyLeaves;
  private long asked;

  /**
   * The leaves in order. Each but the first and the last has only this key, also under its patches:
   * a leaf's bounds narrow only by a split, which makes a new image.
   */
  private PageHandle[] leaves = {};

  /** The lowest position that belongs in each leaf, and then one beyond all. */
  private long[] bounds = {};

  private int count;

  /** The leaves to a position, times 2^32. */
  private long density;

  /** Takes about how many entries have the key. */
  GroupProbe(Pages pages, CountedTree tree, byte[] key, long entries) {
    this.pages = pages;
    this.tree = tree;
    this.key = key;
    this.prefix = Slots.prefixOf(key);
    this.likelyLeaves =
        (int) Math.min(MOST_LEAVES + 1, 4 + entries * 17 / 16 / pages.geometry().leafSlots());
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
      leaves = new PageHandle[likelyLeaves];
      bounds = new long[likelyLeaves + 1];
      if (tree.height() == 0) {
        leaves[count++] = root;
      } else {
        list(pages.branch(root), tree.height(), 0, true, true);
      }
      bounds[0] = Long.MIN_VALUE;
      bounds[count] = Long.MAX_VALUE;
      density = count < 3 ? 0 : ((count - 2L) << 32) / Math.max(1, bounds[count - 1] - bounds[1]);
    }
    return count > 0;
  }

  /** Adds the leaves below a branch. Only a branch at an end of the group has other keys. */
  private void list(Branch branch, int level, long bound, boolean atStart, boolean atEnd) {
    int first = atStart ? CountedTree.childFor(branch, prefix, key, -PositionMap.BIAS) : 0;
    int last =
        atEnd ? CountedTree.childFor(branch, prefix, key, PositionMap.BIAS) : branch.size - 1;
    if (level > 1) {
      for (int i = first; i <= last; i++) {
        long lowest = i == first ? bound : Slots.position(branch.keys, i);
        list(
            pages.branch(branch.child(i)),
            level - 1,
            lowest,
            atStart && i == first,
            atEnd && i == last);
      }
      return;
    }
    int added = last - first + 1;
    if (count + added > leaves.length) {
      leaves = Arrays.copyOf(leaves, 2 * count + added);
      bounds = Arrays.copyOf(bounds, leaves.length + 1);
    }
    System.arraycopy(branch.children, first, leaves, count, added);
    Slots.copyPositions(branch.keys, first, bounds, count, added);
    bounds[count] = bound;
    count += added;
  }

  /** Strikes from some positions, by their indexes, those that lack the key. */
  public void retain(long[] positions, BitSet chosen) {
    long[] words = chosen.toLongArray();
    for (int word = 0; word < words.length; word++) {
      words[word] = search(positions, Long.SIZE * word, words[word]);
    }
    chosen.and(BitSet.valueOf(words));
  }

  /** No branch depends on what a leaf holds, so the cache misses of several positions overlap. */
  private long search(long[] positions, int first, long wanted) {
    long found = 0;
    for (long rest = wanted; rest != 0; rest &= rest - 1) {
      int bit = Long.numberOfTrailingZeros(rest);
      long position = positions[first + bit];
      TreeImage image = count == 0 ? null : imageFor(position);
      found |=
          (image != null ? image.bitOf(position) : tree.contains(key, position) ? 1L : 0L) << bit;
    }
    return found;
  }

  /**
   * Returns an image of only this key that tells whether it has a position, or null if there is
   * none.
   */
  private @Nullable TreeImage imageFor(long position) {
    int leaf = leafOf(position);
    boolean inner = leaf > 0 && leaf < count - 1;
    TreeImage image = TreeLeaf.imageFor(pages, leaves[leaf], prefix, key, position);
    return image != null && (inner || image.isAllOf(key)) ? image : null;
  }

  private int leafOf(long position) {
    int guess =
        (int) Math.max(0, Math.min(count - 1, 1 + (((position - bounds[1]) * density) >> 32)));
    // It is mostly right or off by one, in a way that no branch could foresee.
    guess += (position >= bounds[guess + 1] ? 1 : 0) - (position < bounds[guess] ? 1 : 0);
    if (position >= bounds[guess] && position < bounds[guess + 1]) {
      return guess;
    }
    int found = Arrays.binarySearch(bounds, 0, count, position);
    return found < 0 ? -found - 2 : found;
  }
}
