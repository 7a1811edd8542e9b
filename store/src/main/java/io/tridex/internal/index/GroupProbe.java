package io.tridex.internal.index;

import io.tridex.internal.leaf.Slots;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether positions have one key in a {@link CountedTree}. For each branch that it passes it
 * works out once which children hold that key, so that the way down compares only positions.
 */
final class GroupProbe implements LongPredicate {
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

  GroupProbe(Pages pages, @Nullable PageHandle root, int height, byte[] key) {
    this.pages = pages;
    this.root = root;
    this.height = height;
    this.key = key;
    this.prefix = Slots.prefixOf(key);
  }

  @Override
  public boolean test(long position) {
    if (root == null) {
      return false;
    }
    return TreeLeaf.contains(
        pages, height == 0 ? root : leafFor(root, position), prefix, key, position);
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
