package io.tridex.internal.index;

import io.tridex.internal.leaf.Image;
import io.tridex.internal.leaf.Slots;
import io.tridex.internal.leaf.Sum;
import io.tridex.internal.leaf.TreeDraft;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Splits and merges the writable nodes of a {@link CountedTree}. Writer only. */
final class Reshaping {
  /** A branch of long keys splits at this many bytes of tails, and a patch is folded. */
  static final int MAX_TAIL_BYTES = 3072;

  /** A leaf of long keys splits at this many bytes of them, which keeps it one MapDB record. */
  private static final int MAX_KEY_BYTES = 8 << 10;

  /** Neither splits for its bytes before it has this many entries to share. */
  private static final int MIN_SPLIT = 8;

  /**
   * The new right half of a node, the number and the weight of its entries, and its lower bound.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Split(PageHandle page, long count, Sum weight, byte[] key, long position) {}

  private final Pages pages;
  private final Geometry geometry;

  Reshaping(Pages pages) {
    this.pages = pages;
    this.geometry = pages.geometry();
  }

  /** Returns a new root over the two halves of the old one, which had that many entries. */
  PageHandle rootOver(PageHandle left, long size, Split split) {
    Sum weight = new Sum();
    weight.add(split.weight);
    if (left.kind == PageKind.BRANCH) {
      Branch half = pages.branch(left);
      half.addWeights(0, half.size, weight);
    } else {
      TreeLeaf.addWeights(pages, left, (int) (size - split.count), weight);
    }
    Branch branch = newBranch(Slots.insert(Slots.empty(), 0, new byte[0], Long.MIN_VALUE, 0));
    branch.insert(0, left, size);
    branch.weigh(0, weight);
    adopt(branch, 0, split);
    return pages.create(PageKind.BRANCH, branch);
  }

  /** Enters a child's right half into a branch, and splits that in turn if it is too full. */
  @Nullable Split adoptAndSplit(PageHandle page, int index, Split split) {
    Branch branch = pages.branch(page);
    adopt(branch, index, split);
    if (!isOverfull(branch.size, branch.keys, Branch.NO_KEYS)) {
      return null;
    }
    Branch right = slice(branch, branch.size / 2, branch.size);
    pages.replaceBody(page, slice(branch, 0, branch.size / 2));
    Sum weight = new Sum();
    right.addWeights(0, right.size, weight);
    return new Split(
        pages.create(PageKind.BRANCH, right),
        right.countBefore(right.size),
        weight,
        Slots.key(right.keys, 0),
        Slots.position(right.keys, 0));
  }

  Split splitLeaf(PageHandle page, long newPosition) {
    TreeDraft draft = (TreeDraft) pages.drafts().of(page);
    int count = draft.count();
    // Keys that arrive in order leave full leaves behind them. So does a large group, once it has a
    // leaf's end to itself.
    int group = draft.entriesOfFirstKey();
    int kept = count / 2;
    if (draft.position(count - 1) == newPosition) {
      kept = count - 1;
    } else if (group > kept && draft.position(group - 1) == newPosition) {
      kept = group;
    }
    // As much of the key as parts it from the one before, so that long keys leave branches wide.
    byte[] bound = draft.key(kept);
    int common = bound.length > Long.BYTES ? Arrays.mismatch(draft.key(kept - 1), bound) : -1;
    long position = draft.position(kept);
    Sum weight = new Sum();
    draft.addWeights(kept, weight);
    PageHandle right = pages.create(PageKind.TREE_LEAF, draft.cutFrom(kept));
    pages.replaceBody(page, draft.toImage());
    return new Split(
        right,
        (long) count - kept,
        weight,
        common < 0 ? bound : Arrays.copyOf(bound, common + 1),
        position);
  }

  /** Enters the right half of the child at an index into its parent. */
  private static void adopt(Branch parent, int index, Split split) {
    parent.keys = Slots.insert(parent.keys, index + 1, split.key, split.position, 0);
    parent.counts[index] -= split.count;
    parent.insert(index + 1, split.page, split.count);
    Sum lost = new Sum();
    lost.subtract(split.weight);
    parent.weigh(index, lost);
    parent.weigh(index + 1, split.weight);
  }

  private Branch newBranch(long[] keys) {
    return new Branch(geometry.branchSlots() + 1, 0, keys);
  }

  private Branch slice(Branch source, int from, int to) {
    Branch slice = newBranch(Slots.slice(source.keys, from, to));
    slice.append(source, from, to);
    return slice;
  }

  /** Merges the leaf at an index with the next one. */
  void mergeLeavesIfRoom(Branch parent, int index) {
    PageHandle left = parent.child(index);
    PageHandle right = parent.child(index + 1);
    long count = parent.counts[index] + parent.counts[index + 1];
    if (count <= geometry.leafSlots() * 3 / 4
        && !isOverfull(
            count, TreeLeaf.keyBytes(pages.leaf(left)) + TreeLeaf.keyBytes(pages.leaf(right)))) {
      Image both = pages.drafts().of(left, right).toImage();
      pages.replaceBody(pages.writableChild(parent, index), both);
      absorbNext(parent, index);
    }
  }

  /** Merges the branch at an index with the next one. */
  void mergeBranchesIfRoom(Branch parent, int index) {
    Branch left = pages.branch(parent.child(index));
    Branch right = pages.branch(parent.child(index + 1));
    int count = left.size + right.size;
    if (count <= geometry.branchSlots() * 3 / 4 && !isOverfull(count, left.keys, right.keys)) {
      Branch into = pages.branch(pages.writableChild(parent, index));
      // The right node's key 0 was never consulted. Its true bound is the one in the parent.
      into.keys =
          Slots.insert(
              Slots.join(into.keys, Slots.slice(right.keys, 1, right.size)),
              into.size,
              Slots.key(parent.keys, index + 1),
              Slots.position(parent.keys, index + 1),
              0);
      into.append(right, 0, right.size);
      absorbNext(parent, index);
    }
  }

  private void absorbNext(Branch parent, int index) {
    pages.discard(parent.child(index + 1));
    parent.counts[index] += parent.counts[index + 1];
    Sum gained = new Sum();
    parent.addWeights(index + 1, index + 2, gained);
    parent.weigh(index, gained);
    parent.remove(index + 1);
  }

  boolean isOverfull(long entries, int keyBytes) {
    return entries > geometry.leafSlots() || (keyBytes > MAX_KEY_BYTES && entries >= MIN_SPLIT);
  }

  private boolean isOverfull(int children, long[] keys, long[] moreKeys) {
    return children > geometry.branchSlots()
        || (Slots.tailBytes(keys) + Slots.tailBytes(moreKeys) > MAX_TAIL_BYTES
            && children >= MIN_SPLIT);
  }
}
