package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.leaf.Slots;
import io.tridex.internal.leaf.Sum;
import io.tridex.internal.leaf.TreeImage;
import io.tridex.internal.leaf.TreePatch;
import io.tridex.internal.log.ByteReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads a leaf of a B+tree through its patches. A change is noted without a look at what lies
 * below, so the place of a patch's entry is worked out by the reader that needs it.
 */
final class TreeLeaf {
  private TreeLeaf() {}

  /** Returns the bytes of all keys of a leaf with this body. */
  static int keyBytes(Object body) {
    return body instanceof TreeImage image ? image.keyBytes() : TreePatch.keyBytes((long[]) body);
  }

  /** Returns how many entries come before the given one. */
  static int rank(Pages pages, @Nullable PageHandle leaf, long prefix, byte[] key, long position) {
    int rank = 0;
    for (PageHandle page = leaf; page != null; ) {
      PageHandle base = page.base;
      Object body = pages.leaf(page);
      if (body instanceof TreeImage image) {
        return rank + image.rank(key, position);
      }
      long[] patch = (long[]) body;
      rank += TreePatch.net(patch, 0, TreePatch.search(patch, prefix, key, position));
      page = base;
    }
    return rank;
  }

  /** Fills {@code positions[from..to)} from a rank on, as far as it can, and returns how far. */
  static int read(
      Pages pages, @Nullable PageHandle leaf, int rank, long[] positions, int from, int to) {
    if (leaf == null || from == to) {
      return from;
    }
    PageHandle base = leaf.base;
    Object body = pages.leaf(leaf);
    if (body instanceof TreeImage image) {
      return image.read(rank, positions, from, to);
    }
    long[] patch = (long[]) body;
    int index = firstFrom(pages, base, patch, rank);
    int below = rank - TreePatch.net(patch, 0, index);
    int filled = from;
    for (; index < Slots.count(patch) && filled < to; index++) {
      int place = rankBelow(pages, base, patch, index);
      filled =
          read(
              pages,
              base,
              below,
              positions,
              filled,
              Math.min(to, filled + Math.max(0, place - below)));
      boolean removal = TreePatch.isRemoval(patch, index);
      below = removal ? place + 1 : place;
      if (!removal && filled < to) {
        positions[filled++] = TreePatch.position(patch, index);
      }
    }
    return read(pages, base, below, positions, filled, to);
  }

  /** Adds the weights of the first entries to a sum. */
  static void addWeights(Pages pages, @Nullable PageHandle leaf, int entries, Sum sum) {
    if (leaf == null || entries == 0) {
      return;
    }
    PageHandle base = leaf.base;
    Object body = pages.leaf(leaf);
    if (body instanceof TreeImage image) {
      image.addWeights(entries, sum);
    } else {
      long[] patch = (long[]) body;
      int index = firstFrom(pages, base, patch, entries);
      TreePatch.addWeights(patch, index, sum);
      addWeights(pages, base, entries - TreePatch.net(patch, 0, index), sum);
    }
  }

  /** Returns the image that tells whether a leaf has an entry, or null if its patches do. */
  static @Nullable TreeImage imageFor(
      Pages pages, PageHandle leaf, long prefix, byte[] key, long position) {
    for (PageHandle page = leaf; page != null; ) {
      PageHandle base = page.base;
      Object body = pages.leaf(page);
      if (body instanceof TreeImage image) {
        return image;
      } else if (TreePatch.changes((long[]) body, prefix, key, position)) {
        break;
      }
      page = base;
    }
    return null;
  }

  /**
   * Returns its first entry that is not below the given one, or else its last that is, if it has
   * such.
   */
  static @Nullable TreeEntry nearest(
      Pages pages, @Nullable PageHandle leaf, byte[] key, long position, boolean below) {
    if (leaf == null) {
      return null;
    }
    PageHandle base = leaf.base;
    Object body = pages.leaf(leaf);
    if (body instanceof TreeImage image) {
      int index = image.rank(key, position) - (below ? 1 : 0);
      return index < 0 || index == image.count()
          ? null
          : new TreeEntry(image.keyAt(index), image.position(index));
    }
    long[] patch = (long[]) body;
    int step = below ? -1 : 1;
    TreeEntry found = nearest(pages, base, key, position, below);
    for (int i = TreePatch.search(patch, Slots.prefixOf(key), key, position) - (below ? 1 : 0);
        i >= 0 && i < Slots.count(patch);
        i += step) {
      if (found != null && step * TreePatch.compare(patch, i, found.key(), found.position()) > 0) {
        break;
      } else if (!TreePatch.isRemoval(patch, i)) {
        return new TreeEntry(Slots.key(patch, i), TreePatch.position(patch, i));
      }
      // The change takes away just what was found.
      found =
          found == null
              ? null
              : nearest(pages, base, found.key(), found.position() + (below ? 0 : 1), below);
    }
    return found;
  }

  static byte[] keyAt(Pages pages, @Nullable PageHandle leaf, int rank) {
    ByteReader.expect(leaf != null);
    PageHandle base = requireNonNull(leaf).base;
    Object body = pages.leaf(leaf);
    if (body instanceof TreeImage image) {
      return image.keyAt(rank);
    }
    long[] patch = (long[]) body;
    int index = firstFrom(pages, base, patch, rank);
    int below = rank - TreePatch.net(patch, 0, index);
    boolean added = index < Slots.count(patch) && rankBelow(pages, base, patch, index) == below;
    return added ? Slots.key(patch, index) : keyAt(pages, base, below);
  }

  /**
   * Returns the first change that adds the entry of a rank or comes after it. A queue's first leaf
   * has a long run of removals before that, which is not walked.
   */
  private static int firstFrom(Pages pages, @Nullable PageHandle base, long[] patch, int rank) {
    int low = 0;
    int netBeforeLow = 0;
    for (int high = Slots.count(patch); low < high; ) {
      int middle = (low + high) >>> 1;
      int net = netBeforeLow + TreePatch.net(patch, low, middle);
      int before = rankBelow(pages, base, patch, middle) + net;
      if (before < rank || (before == rank && TreePatch.isRemoval(patch, middle))) {
        low = middle + 1;
        netBeforeLow = net + TreePatch.net(patch, middle, low);
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns how many entries of the base come before a change. */
  private static int rankBelow(Pages pages, @Nullable PageHandle base, long[] patch, int index) {
    if (base == null) {
      return 0;
    }
    byte[] key = Slots.key(patch, index);
    return rank(pages, base, Slots.prefixOf(key), key, TreePatch.position(patch, index));
  }
}
