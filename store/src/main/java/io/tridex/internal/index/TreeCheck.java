package io.tridex.internal.index;

import io.tridex.internal.leaf.Slots;
import io.tridex.internal.leaf.Sum;
import io.tridex.internal.leaf.TreeDraft;
import java.util.Arrays;
import java.util.function.Consumer;

/** Walks a {@link CountedTree} in order, checking order, bounds, counts, sums and depth. */
final class TreeCheck {
  private final Pages pages;
  private final Drafts drafts;
  private final Consumer<String> problems;
  private final Runnable pause;
  private int leafDepth = -1;

  /** The last entry or bound passed. The next entry may equal a bound but not an entry. */
  private byte[] lastKey = {};

  private long lastPosition = Long.MIN_VALUE;
  private boolean lastWasBound = true;

  TreeCheck(Pages pages, Consumer<String> problems, Runnable pause) {
    this.pages = pages;
    this.drafts = pages.newDrafts();
    this.problems = problems;
    this.pause = pause;
  }

  /** Returns the number of entries below a page, and adds their weights to a sum. */
  long count(PageHandle page, int depth, Sum weight) {
    if (page.kind != PageKind.BRANCH) {
      TreeDraft leaf = (TreeDraft) drafts.of(page);
      leaf.addWeights(0, weight);
      return countLeaf(leaf, depth);
    }
    Branch branch = pages.branch(page);
    expect(
        branch.size > 0 && branch.size == Slots.count(branch.keys),
        "a branch is empty or lacks a key");
    long total = 0;
    for (int i = 0; i < branch.size; i++) {
      if (i > 0) {
        pass(Slots.key(branch.keys, i), Slots.position(branch.keys, i), true);
      }
      Sum found = new Sum();
      long count = count(branch.child(i), depth + 1, found);
      weight.add(found);
      Sum told = new Sum();
      branch.addWeights(i, i + 1, told);
      told.subtract(found);
      expect(told.isZero(), "a subtree sum is wrong");
      expect(count == branch.counts[i], "a subtree count is wrong");
      total += count;
    }
    return total;
  }

  private long countLeaf(TreeDraft leaf, int depth) {
    expect(leafDepth < 0 || leafDepth == depth, "leaves are at different depths");
    leafDepth = depth;
    int count = leaf.count();
    expect(count > 0 && count <= pages.geometry().leafSlots(), "a leaf is empty or overfull");
    for (int i = 0; i < count; i++) {
      pass(leaf.key(i), leaf.position(i), false);
    }
    pause.run();
    return count;
  }

  private void pass(byte[] key, long position, boolean bound) {
    int order = Arrays.compareUnsigned(key, lastKey);
    order = order == 0 ? Long.compare(position, lastPosition) : order;
    expect(order > 0 || (order == 0 && lastWasBound), "entries are out of order");
    lastKey = key;
    lastPosition = position;
    lastWasBound = bound;
  }

  private void expect(boolean holds, String problem) {
    if (!holds) {
      problems.accept(problem);
    }
  }
}
