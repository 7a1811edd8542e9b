package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.leaf.Slots;
import io.tridex.internal.leaf.TreeImage;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether positions have one key in a {@link CountedTree}. For each branch that it passes it
 * works out once which children hold that key, so that the way down compares only positions.
 */
public final class GroupProbe {
  private static final int TOGETHER = 32;

  /** The children of a branch that may hold the key. All but the first have it in their bound. */
  private final class Span {
    final Branch branch;
    final int first;
    final int count;
    final @Nullable Span[] below;

    Span(PageHandle page, int level) {
      branch = pages.branch(page);
      first = CountedTree.childFor(branch, prefix, key, -PositionMap.BIAS);
      count = CountedTree.childFor(branch, prefix, key, PositionMap.BIAS) - first + 1;
      below = new Span[level > 1 ? count : 0];
    }

    int childFor(long position) {
      int child = first;
      for (int left = count; left > 1; left -= left >>> 1) {
        long bound = Slots.position(branch.keys, child + (left >>> 1));
        child += (left >>> 1) & (int) ((bound - position - 1) >> 63);
      }
      return child;
    }
  }

  private final Pages pages;
  private final @Nullable PageHandle root;
  private final int height;
  private final byte[] key;
  private final long prefix;
  private @Nullable Span top;

  // What is known of the positions that are being searched together.
  private final int[] indexes = new int[TOGETHER];
  private final @Nullable PageHandle[] leaves = new PageHandle[TOGETHER];
  private final @Nullable TreeImage[] images = new TreeImage[TOGETHER];
  private final int[] guesses = new int[TOGETHER];

  GroupProbe(Pages pages, @Nullable PageHandle root, int height, byte[] key) {
    this.pages = pages;
    this.root = root;
    this.height = height;
    this.key = key;
    this.prefix = Slots.prefixOf(key);
  }

  /** Strikes from some positions, by their indexes, those that lack the key. */
  public void retain(long[] positions, BitSet chosen) {
    if (root == null) {
      chosen.clear();
      return;
    }
    for (int next = chosen.nextSetBit(0); next >= 0; ) {
      int count = 0;
      for (; next >= 0 && count < indexes.length; next = chosen.nextSetBit(next + 1)) {
        indexes[count] = next;
        leaves[count++] = height == 0 ? root : leafFor(root, positions[next]);
      }
      search(positions, count, chosen);
    }
  }

  /** Pass by pass, so that no search waits for the cache misses of the one before. */
  private void search(long[] positions, int count, BitSet chosen) {
    for (int i = 0; i < count; i++) {
      TreeImage image =
          TreeLeaf.imageFor(pages, requireNonNull(leaves[i]), prefix, key, positions[indexes[i]]);
      images[i] = image != null && image.isAllOf(key) ? image : null;
    }
    for (int i = 0; i < count; i++) {
      TreeImage image = images[i];
      guesses[i] = image == null ? 0 : image.guess(positions[indexes[i]]);
    }
    for (int i = 0; i < count; i++) {
      TreeImage image = images[i];
      guesses[i] = image == null ? 0 : image.refine(positions[indexes[i]], guesses[i]);
    }
    long missing = 0;
    for (int i = 0; i < count; i++) {
      TreeImage image = images[i];
      long position = positions[indexes[i]];
      boolean has =
          image == null
              ? TreeLeaf.contains(pages, requireNonNull(leaves[i]), prefix, key, position)
              : image.hasPosition(position, guesses[i]);
      missing |= (has ? 0L : 1L) << i;
    }
    for (; missing != 0; missing &= missing - 1) {
      chosen.clear(indexes[Long.numberOfTrailingZeros(missing)]);
    }
  }

  private PageHandle leafFor(PageHandle rootBranch, long position) {
    if (top == null) {
      top = new Span(rootBranch, height);
    }
    Span span = top;
    for (int level = height - 1; level > 0; level--) {
      int child = span.childFor(position);
      Span next = span.below[child - span.first];
      if (next == null) {
        next = new Span(span.branch.child(child), level);
        // Held here, a branch would stay on the heap after the cache has let it go.
        span.below[child - span.first] = pages.isEvicting() ? null : next;
      }
      span = next;
    }
    return span.branch.child(span.childFor(position));
  }
}
