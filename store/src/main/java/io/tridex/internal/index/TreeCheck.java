package io.tridex.internal.index;

import java.util.function.Consumer;

/** Walks a {@link CountedTree} in order, checking order, bounds, counts and depth. */
final class TreeCheck {
  private final Pages pages;
  private final Consumer<String> problems;
  private final Runnable pause;
  private int leafDepth = -1;

  /** The last entry or bound passed. The next entry may equal a bound but not an entry. */
  private byte[] lastKey = {};

  private long lastPosition = Long.MIN_VALUE;
  private boolean lastWasBound = true;

  TreeCheck(Pages pages, Consumer<String> problems, Runnable pause) {
    this.pages = pages;
    this.problems = problems;
    this.pause = pause;
  }

  long count(PageHandle page, int depth) {
    if (page.kind == PageKind.TREE_LEAF) {
      return countLeaf((byte[]) pages.body(page), depth);
    }
    Branch branch = pages.branch(page);
    expect(
        branch.size > 0 && branch.size == Slots.count(branch.keys),
        "a branch is empty or lacks a key");
    long total = 0;
    for (int i = 0; i < branch.size; i++) {
      if (i > 0) {
        pass(branch.keys, i, true);
      }
      long count = count(branch.child(i), depth + 1);
      expect(count == branch.counts[i], "a subtree count is wrong");
      total += count;
    }
    return total;
  }

  private long countLeaf(byte[] leaf, int depth) {
    expect(leafDepth < 0 || leafDepth == depth, "leaves are at different depths");
    leafDepth = depth;
    int count = Slots.count(leaf);
    expect(count > 0 && count <= pages.geometry().treeSlots(), "a leaf is empty or overfull");
    for (int i = 0; i < count; i++) {
      pass(leaf, i, false);
    }
    pause.run();
    return count;
  }

  private void pass(byte[] node, int index, boolean bound) {
    int order = Slots.compare(node, index, Slots.prefixOf(lastKey), lastKey, lastPosition);
    expect(order > 0 || (order == 0 && lastWasBound), "entries are out of order");
    lastKey = Slots.key(node, index);
    lastPosition = Slots.position(node, index);
    lastWasBound = bound;
  }

  private void expect(boolean holds, String problem) {
    if (!holds) {
      problems.accept(problem);
    }
  }
}
