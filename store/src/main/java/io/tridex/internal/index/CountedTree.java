package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.host.Guard;
import io.tridex.internal.index.Reshaping.Split;
import io.tridex.internal.leaf.Slots;
import io.tridex.internal.leaf.Sum;
import io.tridex.internal.leaf.TreeDraft;
import io.tridex.internal.leaf.TreePatch;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A B+tree of distinct (key, position) pairs whose branches count the entries below each child, so
 * that rank and select are O(log n). So is the sum of the weights that entries may have. A node
 * that falls under a quarter full is merged with a neighbour if they fit together, and an empty one
 * is freed. A change corrects the counts on its way down and ends in the patch of a leaf; see
 * {@link TreeLeaf}.
 */
public final class CountedTree implements Ranked {

  /** Receives entries. */
  public interface Entries {
    void accept(byte[] key, long position, long weight);
  }

  private final Pages pages;
  private final Geometry geometry;
  private final Reshaping reshaping;
  private @Nullable PageHandle root;
  private long size;

  /** The number of branches above each leaf. */
  private int height;

  /** Whether a position has ever had several keys at once. */
  private boolean multiValued;

  public CountedTree(Pages pages) {
    this(pages, null, 0, 0);
  }

  public CountedTree(Pages pages, ByteReader in) {
    this(pages, PageHandle.read(in), in.varint(), in.count(Long.SIZE));
    multiValued = in.int8() != 0;
  }

  private CountedTree(Pages pages, @Nullable PageHandle root, long size, int height) {
    this.height = height;
    this.pages = pages;
    this.geometry = pages.geometry();
    this.reshaping = new Reshaping(pages);
    this.root = root;
    this.size = size;
  }

  public CountedTree copy() {
    CountedTree copy = new CountedTree(pages, root, size, height);
    copy.multiValued = multiValued;
    return copy;
  }

  public @Nullable PageHandle root() {
    return root;
  }

  public void write(ByteWriter out) {
    PageHandle.write(root, out);
    out.varint(size);
    out.varint(height);
    out.int8(multiValued ? 1 : 0);
  }

  /** Returns false only if no position comes twice. */
  public boolean isMultiValued() {
    return multiValued;
  }

  /** The caller tells this, since the tree cannot see it. */
  public void noteMultiValued() {
    multiValued = true;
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
    return rank + TreeLeaf.rank(pages, page, prefix, key, position);
  }

  @Override
  public void read(long rank, long[] positions, int from, int to) {
    try {
      read(requireNonNull(root), rank, positions, from, to);
    } catch (IndexOutOfBoundsException e) {
      throw PageDamage.impossible(e);
    }
  }

  /** Returns how far {@code positions} is filled afterwards. */
  private int read(PageHandle page, long rank, long[] positions, int from, int to) {
    if (page.kind != PageKind.BRANCH) {
      return TreeLeaf.read(pages, page, (int) rank, positions, from, to);
    }
    int filled = from;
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
    try {
      return TreeLeaf.keyAt(pages, page, (int) skip);
    } catch (IndexOutOfBoundsException e) {
      throw PageDamage.impossible(e);
    }
  }

  @Override
  public Sum weightBefore(long rank) {
    Sum sum = new Sum();
    PageHandle page = root;
    long skip = rank;
    try {
      while (page != null && page.kind == PageKind.BRANCH) {
        Branch branch = pages.branch(page);
        int index = 0;
        while (index < branch.size && skip >= branch.counts[index]) {
          skip -= branch.counts[index++];
        }
        branch.addWeights(0, index, sum);
        page = skip == 0 ? null : branch.child(index);
      }
      TreeLeaf.addWeights(pages, page, (int) skip, sum);
    } catch (IndexOutOfBoundsException e) {
      throw PageDamage.impossible(e);
    }
    return sum;
  }

  /**
   * Returns a test for the positions that have a key, of which there are about that many, while the
   * tree does not change.
   */
  public GroupProbe group(byte[] key, long entries) {
    return new GroupProbe(pages, this, key, entries);
  }

  int height() {
    return height;
  }

  /** Notes the leaf that an entry belongs in, if the branches above it are on the heap. */
  public void foresee(byte[] key, long position, Prefetch prefetch) {
    long prefix = Slots.prefixOf(key);
    PageHandle page = root;
    for (int level = height; level > 0 && page != null; level--) {
      page =
          page.body instanceof Branch branch
              ? branch.children[childFor(branch, prefix, key, position)]
              : null;
    }
    prefetch.add(page);
  }

  public boolean contains(byte[] key, long position) {
    long prefix = Slots.prefixOf(key);
    PageHandle leaf = leafOf(prefix, key, position);
    return TreeLeaf.rank(pages, leaf, prefix, key, position + 1)
        > TreeLeaf.rank(pages, leaf, prefix, key, position);
  }

  /**
   * Returns the first entry whose key is not below a key, or else the last whose key is; null if
   * there is none. In a leaf with a patch this is several times as fast as going by the rank.
   */
  public @Nullable TreeEntry nearest(byte[] key, boolean below) {
    PageHandle leaf = leafOf(Slots.prefixOf(key), key, Long.MIN_VALUE);
    TreeEntry found = TreeLeaf.nearest(pages, leaf, key, Long.MIN_VALUE, below);
    if (found != null) {
      return found;
    }
    long rank = rank(key, Long.MIN_VALUE) - (below ? 1 : 0);
    return rank < 0 || rank >= size ? null : new TreeEntry(keyAt(rank), positionAt(rank));
  }

  private @Nullable PageHandle leafOf(long prefix, byte[] key, long position) {
    PageHandle page = root;
    while (page != null && page.kind == PageKind.BRANCH) {
      Branch branch = pages.branch(page);
      page = branch.child(childFor(branch, prefix, key, position));
    }
    return page;
  }

  /** Visits all entries in order. */
  public void forEach(Entries entries) {
    if (root != null) {
      forEach(root, pages.newDrafts(), entries);
    }
  }

  private void forEach(PageHandle page, Drafts drafts, Entries entries) {
    if (page.kind == PageKind.BRANCH) {
      Branch branch = pages.branch(page);
      for (int i = 0; i < branch.size; i++) {
        forEach(branch.child(i), drafts, entries);
      }
    } else {
      TreeDraft leaf = (TreeDraft) drafts.of(page);
      for (int i = 0; i < leaf.count(); i++) {
        entries.accept(leaf.key(i), leaf.position(i), leaf.weight(i));
      }
    }
  }

  /** Adds an entry that is not there, and weighs nothing. */
  public void insert(byte[] key, long position) {
    insert(key, position, 0);
  }

  public void insert(byte[] key, long position, long weight) {
    PageHandle top =
        root == null ? pages.create(PageKind.TREE_LEAF, TreePatch.empty(0)) : pages.writable(root);
    root = top;
    Split split = insert(top, ++size, Slots.prefixOf(key), key, position, weight);
    if (split != null) {
      root = reshaping.rootOver(top, size, split);
      height++;
    }
  }

  /** Takes the number of entries that the page will have. */
  private @Nullable Split insert(
      PageHandle page, long count, long prefix, byte[] key, long position, long weight) {
    if (page.kind != PageKind.BRANCH) {
      change(page, prefix, key, position, weight, false);
      return reshaping.isOverfull(count, TreeLeaf.keyBytes(pages.leaf(page)))
          ? Guard.APART.apply(reshaping::splitLeaf, page, position)
          : null;
    }
    Branch branch = pages.branch(page);
    int index = childFor(branch, prefix, key, position);
    branch.weigh(index, weight, false);
    Split split =
        insert(
            pages.writableChild(branch, index),
            ++branch.counts[index],
            prefix,
            key,
            position,
            weight);
    return split == null
        ? null
        : Guard.APART.get(() -> reshaping.adoptAndSplit(page, index, split));
  }

  private void change(
      PageHandle leaf, long prefix, byte[] key, long position, long weight, boolean removal) {
    long[] patch = TreePatch.change(pages.patch(leaf), prefix, key, position, weight, removal);
    pages.replacePatch(leaf, patch);
    if (Slots.count(patch) >= geometry.patchSlots()
        || Slots.tailBytes(patch) > Reshaping.MAX_TAIL_BYTES) {
      pages.fold(leaf);
    }
  }

  /** Removes an entry that is there. If it is not, that shows when its leaf is next folded. */
  public void remove(byte[] key, long position) {
    remove(key, position, 0);
  }

  /** Takes the weight that the entry was inserted with. */
  public void remove(byte[] key, long position, long weight) {
    PageHandle top =
        pages.writable(requireNonNull(root, "The index lacks an entry of a live record"));
    root = top;
    remove(top, Slots.prefixOf(key), key, position, weight);
    size--;
    while (top.kind == PageKind.BRANCH && pages.branch(top).size == 1) {
      PageHandle only = pages.branch(top).child(0);
      pages.discard(top);
      top = only;
      height--;
    }
    if (size == 0) {
      pages.discard(top);
    }
    root = size == 0 ? null : top;
    height = size == 0 ? 0 : Math.max(0, height);
  }

  private void remove(PageHandle page, long prefix, byte[] key, long position, long weight) {
    if (page.kind != PageKind.BRANCH) {
      change(page, prefix, key, position, weight, true);
      return;
    }
    Branch branch = pages.branch(page);
    int index = childFor(branch, prefix, key, position);
    PageHandle child = pages.writableChild(branch, index);
    remove(child, prefix, key, position, weight);
    branch.weigh(index, weight, true);
    int left = Math.max(0, index - 1);
    if (--branch.counts[index] == 0) {
      branch.remove(index);
      pages.discard(child);
    } else if (branch.size > 1 && child.kind == PageKind.BRANCH) {
      if (pages.branch(child).size <= geometry.branchSlots() / 4) {
        Guard.APART.run(() -> reshaping.mergeBranchesIfRoom(branch, left));
      }
    } else if (branch.size > 1 && branch.counts[index] <= geometry.leafSlots() / 4) {
      Guard.APART.run(() -> reshaping.mergeLeavesIfRoom(branch, left));
    }
  }

  /** Returns the last child whose lower bound is not above the given entry. */
  static int childFor(Branch branch, long prefix, byte[] key, long position) {
    return Slots.search(branch.keys, 1, prefix, key, position + 1) - 1;
  }

  /** Reports every way in which the tree is not a well-formed one, with a pause after each leaf. */
  public void check(Consumer<String> problems, Runnable pause) {
    long counted =
        root == null ? 0 : new TreeCheck(pages, problems, pause).count(root, 0, new Sum());
    if (counted != size) {
      problems.accept("it has " + counted + " entries but says " + size);
    }
  }
}
