package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A B+tree of distinct (key, position) pairs whose branches count the entries below each child, so
 * that rank and select are O(log n). A node that falls under a quarter full is merged with a
 * neighbour if they fit together, and an empty one is freed.
 */
public final class CountedTree implements Ranked {
  /**
   * A node of long keys splits at this many bytes of tails, once it has enough entries to share.
   */
  private static final int MAX_TAIL_BYTES = 3072;

  private static final int MIN_SPLIT = 8;

  /** The new right half of a node, and the number of entries in it. */
  private record Split(PageHandle page, long count) {}

  private final Pages pages;
  private final int maxSlots;
  private @Nullable PageHandle root;
  private long size;

  public CountedTree(Pages pages) {
    this(pages, null, 0);
  }

  public CountedTree(Pages pages, ByteReader in) {
    this(pages, PageHandle.read(in), in.varint());
  }

  private CountedTree(Pages pages, @Nullable PageHandle root, long size) {
    this.pages = pages;
    this.maxSlots = pages.geometry().treeSlots();
    this.root = root;
    this.size = size;
  }

  public CountedTree copy() {
    return new CountedTree(pages, root, size);
  }

  public @Nullable PageHandle root() {
    return root;
  }

  public void write(ByteWriter out) {
    PageHandle.write(root, out);
    out.varint(size);
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public long rank(byte[] key, long position) {
    if (root == null) {
      return 0;
    }
    long prefix = Slots.prefixOf(key);
    long rank = 0;
    PageHandle page = root;
    while (page.kind == PageKind.BRANCH) {
      Branch branch = pages.branch(page);
      int index = childFor(branch, prefix, key, position);
      rank += branch.countBefore(index);
      page = branch.child(index);
    }
    return rank + Slots.search(slots(page), 0, prefix, key, position);
  }

  @Override
  public void read(long rank, long[] positions, int from, int to) {
    read(requireNonNull(root), rank, positions, from, to);
  }

  /** Returns how far {@code positions} is filled afterwards. */
  private int read(PageHandle page, long rank, long[] positions, int from, int to) {
    int filled = from;
    if (page.kind == PageKind.TREE_LEAF) {
      byte[] leaf = slots(page);
      for (int i = (int) rank, count = Slots.count(leaf); i < count && filled < to; i++) {
        positions[filled++] = Slots.position(leaf, i);
      }
      return filled;
    }
    Branch branch = pages.branch(page);
    long skip = rank;
    int index = 0;
    while (skip >= branch.counts[index]) {
      skip -= branch.counts[index++];
    }
    for (; index < branch.size && filled < to; index++, skip = 0) {
      filled = read(branch.child(index), skip, positions, filled, to);
    }
    return filled;
  }

  @Override
  public byte[] keyAt(long rank) {
    PageHandle page = requireNonNull(root);
    long skip = rank;
    while (page.kind == PageKind.BRANCH) {
      Branch branch = pages.branch(page);
      int index = 0;
      while (skip >= branch.counts[index]) {
        skip -= branch.counts[index++];
      }
      page = branch.child(index);
    }
    return Slots.key(slots(page), (int) skip);
  }

  /** Notes the leaf that an entry belongs in. */
  public void foresee(byte[] key, long position, Prefetch prefetch) {
    if (size >= pages.geometry().cachedEntries()) {
      long prefix = Slots.prefixOf(key);
      PageHandle page = requireNonNull(root);
      for (int level = height(); level > 0; level--) {
        Branch branch = pages.branch(page);
        page = branch.child(childFor(branch, prefix, key, position));
      }
      prefetch.add(page, 0);
    }
  }

  /**
   * Returns the number of branches above each leaf. The first path is always in the processor's
   * cache.
   */
  private int height() {
    int height = 0;
    for (PageHandle page = requireNonNull(root);
        page.kind == PageKind.BRANCH;
        page = pages.branch(page).child(0)) {
      height++;
    }
    return height;
  }

  public boolean contains(byte[] key, long position) {
    return rank(key, position + 1) > rank(key, position);
  }

  /** Visits all entries in order. */
  public void forEach(ObjLongConsumer<byte[]> entries) {
    if (root != null) {
      forEach(root, entries);
    }
  }

  private void forEach(PageHandle page, ObjLongConsumer<byte[]> entries) {
    byte[] slots = slots(page);
    for (int i = 0; i < Slots.count(slots); i++) {
      if (page.kind == PageKind.BRANCH) {
        forEach(pages.branch(page).child(i), entries);
      } else {
        entries.accept(Slots.key(slots, i), Slots.position(slots, i));
      }
    }
  }

  /** Adds an entry that is not there. */
  public void insert(byte[] key, long position) {
    PageHandle top =
        root == null ? pages.create(PageKind.TREE_LEAF, Slots.empty()) : pages.writable(root);
    root = top;
    size++;
    Split split = insert(top, Slots.prefixOf(key), key, position);
    if (split != null) {
      Branch branch =
          new Branch(maxSlots + 1, 0, Slots.insert(Slots.empty(), 0, new byte[0], Long.MIN_VALUE));
      branch.insert(0, top, size);
      adopt(branch, 0, split);
      root = pages.create(PageKind.BRANCH, branch);
    }
  }

  private @Nullable Split insert(PageHandle page, long prefix, byte[] key, long position) {
    if (page.kind == PageKind.TREE_LEAF) {
      byte[] before = slots(page);
      int index = Slots.search(before, 0, prefix, key, position);
      byte[] leaf = Slots.insert(before, index, key, position);
      int count = Slots.count(leaf);
      if (!overfull(count, Slots.tailBytes(leaf))) {
        pages.replaceBody(page, leaf);
        return null;
      }
      // Keys that arrive in order leave full leaves behind them.
      int kept = index == count - 1 ? index : count / 2;
      pages.replaceBody(page, Slots.slice(leaf, 0, kept));
      return new Split(
          pages.create(PageKind.TREE_LEAF, Slots.slice(leaf, kept, count)), (long) count - kept);
    }
    Branch branch = pages.branch(page);
    int index = childFor(branch, prefix, key, position);
    branch.counts[index]++;
    Split split = insert(pages.writableChild(branch, index), prefix, key, position);
    if (split == null) {
      return null;
    }
    adopt(branch, index, split);
    if (!overfull(branch.size, Slots.tailBytes(branch.keys))) {
      return null;
    }
    Branch right = slice(branch, branch.size / 2, branch.size);
    pages.replaceBody(page, slice(branch, 0, branch.size / 2));
    return new Split(pages.create(PageKind.BRANCH, right), right.countBefore(right.size));
  }

  /** Enters the right half of the child at an index into its parent. */
  private void adopt(Branch parent, int index, Split split) {
    byte[] first = slots(split.page);
    byte[] bound = Slots.key(first, 0);
    if (split.page.kind == PageKind.TREE_LEAF && bound.length > Long.BYTES) {
      // As much of the key as parts it from the one before, so that long keys leave branches wide.
      byte[] left = slots(parent.child(index));
      int common = Arrays.mismatch(Slots.key(left, Slots.count(left) - 1), bound);
      bound = common < 0 ? bound : Arrays.copyOf(bound, common + 1);
    }
    parent.keys = Slots.insert(parent.keys, index + 1, bound, Slots.position(first, 0));
    parent.counts[index] -= split.count;
    parent.insert(index + 1, split.page, split.count);
  }

  private Branch slice(Branch source, int from, int to) {
    Branch slice = new Branch(maxSlots + 1, 0, Slots.slice(source.keys, from, to));
    slice.append(source, from, to);
    return slice;
  }

  /** Removes an entry that is there. */
  public void remove(byte[] key, long position) {
    PageHandle top =
        pages.writable(requireNonNull(root, "The index lacks an entry of a live record"));
    root = top;
    remove(top, Slots.prefixOf(key), key, position);
    size--;
    while (top.kind == PageKind.BRANCH && pages.branch(top).size == 1) {
      PageHandle only = pages.branch(top).child(0);
      pages.discard(top);
      top = only;
    }
    if (size == 0) {
      pages.discard(top);
    }
    root = size == 0 ? null : top;
  }

  private void remove(PageHandle page, long prefix, byte[] key, long position) {
    if (page.kind == PageKind.TREE_LEAF) {
      byte[] leaf = slots(page);
      int index = Slots.search(leaf, 0, prefix, key, position);
      if (index == Slots.count(leaf) || Slots.compare(leaf, index, prefix, key, position) != 0) {
        throw new IllegalStateException("The index lacks an entry of a live record");
      }
      Slots.remove(leaf, index);
      return;
    }
    Branch branch = pages.branch(page);
    int index = childFor(branch, prefix, key, position);
    PageHandle child = pages.writableChild(branch, index);
    remove(child, prefix, key, position);
    if (--branch.counts[index] == 0) {
      branch.remove(index);
      pages.discard(child);
    } else if (branch.size > 1 && Slots.count(slots(child)) <= maxSlots / 4) {
      mergeIfRoom(branch, index == 0 ? 0 : index - 1);
    }
  }

  /** Merges the child at an index with the next one. */
  private void mergeIfRoom(Branch parent, int index) {
    PageHandle right = parent.child(index + 1);
    byte[] leftSlots = slots(parent.child(index));
    byte[] rightSlots = slots(right);
    int count = Slots.count(leftSlots) + Slots.count(rightSlots);
    if (count > maxSlots * 3 / 4
        || overfull(count, Slots.tailBytes(leftSlots) + Slots.tailBytes(rightSlots))) {
      return;
    }
    PageHandle left = pages.writableChild(parent, index);
    if (left.kind == PageKind.TREE_LEAF) {
      pages.replaceBody(left, Slots.join(leftSlots, rightSlots));
    } else {
      // The right node's key 0 was never consulted. Its true bound is the one in the parent.
      Branch from = pages.branch(right);
      Branch into = pages.branch(left);
      into.keys =
          Slots.insert(
              Slots.join(leftSlots, Slots.slice(rightSlots, 1, from.size)),
              into.size,
              Slots.key(parent.keys, index + 1),
              Slots.position(parent.keys, index + 1));
      into.append(from, 0, from.size);
    }
    parent.counts[index] += parent.counts[index + 1];
    parent.remove(index + 1);
    pages.discard(right);
  }

  private boolean overfull(int count, int tailBytes) {
    return count > maxSlots || (tailBytes > MAX_TAIL_BYTES && count >= MIN_SPLIT);
  }

  /** Returns the last child whose lower bound is not above the given entry. */
  private static int childFor(Branch branch, long prefix, byte[] key, long position) {
    return Slots.search(branch.keys, 1, prefix, key, position + 1) - 1;
  }

  /** Returns a leaf's entries or a branch's keys. */
  private byte[] slots(PageHandle page) {
    Object body = pages.body(page);
    return body instanceof Branch branch ? branch.keys : (byte[]) body;
  }

  public void check(Consumer<String> problems) {
    check(problems, () -> {});
  }

  /** Reports every way in which the tree is not a well-formed one, with a pause after each leaf. */
  public void check(Consumer<String> problems, Runnable pause) {
    long counted = root == null ? 0 : new TreeCheck(pages, problems, pause).count(root, 0);
    if (counted != size) {
      problems.accept("it has " + counted + " entries but says " + size);
    }
  }
}
