package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A sparse array of leaves, numbered by non-negative longs, in a radix tree that counts their
 * entries. Finding a leaf takes no search. The root covers just the numbers that share a prefix and
 * grows upwards when another is needed; a leaf without entries is freed.
 */
final class Radix {
  /** Is shown leaves in order; returns whether to go on. */
  interface Visitor {
    boolean visit(long number, PageHandle leaf, int skip, long count);
  }

  private final Pages pages;
  private final int bits;
  private final int mask;
  private @Nullable PageHandle root;

  /** How far to shift a leaf's number to get the prefix that all leaves under the root share. */
  private int span;

  private long prefix;
  private long size;

  Radix(Pages pages) {
    this(pages, null, 0, 0, 0);
  }

  Radix(Pages pages, ByteReader in) {
    this(pages, PageHandle.read(in), in.count(Long.SIZE - 1), in.varint(), in.varint());
    ByteReader.expect(span % bits == 0 && (root == null || span > 0));
    ByteReader.expect(size >= 0 && Long.numberOfLeadingZeros(prefix) >= span);
  }

  private Radix(Pages pages, @Nullable PageHandle root, int span, long prefix, long size) {
    this.pages = pages;
    this.bits = pages.geometry().radixBits();
    this.mask = (1 << bits) - 1;
    this.root = root;
    this.span = span;
    this.prefix = prefix;
    this.size = size;
  }

  Radix copy() {
    return new Radix(pages, root, span, prefix, size);
  }

  void write(ByteWriter out) {
    PageHandle.write(root, out);
    out.varint(span);
    out.varint(prefix);
    out.varint(size);
  }

  @Nullable PageHandle root() {
    return root;
  }

  long size() {
    return size;
  }

  @Nullable PageHandle page(long number) {
    PageHandle page = number >>> span == prefix ? root : null;
    for (int shift = span - bits; shift >= 0 && page != null; shift -= bits) {
      page = pages.branch(page).children[(int) (number >>> shift) & mask];
    }
    return page;
  }

  /**
   * Returns a leaf that may be changed, having added {@code delta} to its count. A missing leaf is
   * made with an empty patch. Call {@link #prune} after a negative delta.
   */
  PageHandle edit(long number, long delta, PageKind kind, long[] emptyPatch) {
    PageHandle page = cover(number);
    size += delta;
    for (int shift = span - bits; shift >= 0; shift -= bits) {
      Branch branch = pages.branch(page);
      int index = (int) (number >>> shift) & mask;
      branch.counts[index] += delta;
      if (branch.children[index] == null) {
        branch.children[index] = shift == 0 ? pages.create(kind, emptyPatch) : newBranch();
      }
      page = pages.writableChild(branch, index);
    }
    return page;
  }

  /** Returns a writable root that covers a leaf's number. */
  private PageHandle cover(long number) {
    PageHandle top = root;
    if (top == null) {
      top = newBranch();
      span = bits;
      prefix = number >>> span;
    }
    while (number >>> span != prefix) {
      PageHandle parent = newBranch();
      pages.branch(parent).children[(int) prefix & mask] = top;
      pages.branch(parent).counts[(int) prefix & mask] = size;
      top = parent;
      span += bits;
      prefix >>>= bits;
    }
    PageHandle writable = pages.writable(top);
    if (writable != root) {
      root = writable;
    }
    return writable;
  }

  private PageHandle newBranch() {
    return pages.create(PageKind.BRANCH, new Branch(mask + 1, mask + 1, Branch.NO_KEYS));
  }

  /** Frees whatever is empty on the path to a leaf that was just edited. */
  void prune(long number) {
    PageHandle page = requireNonNull(root);
    boolean freeing = size == 0;
    if (freeing) {
      root = null;
    }
    for (int shift = span - bits; shift >= 0; shift -= bits) {
      Branch branch = pages.branch(page);
      if (freeing) {
        pages.discard(page);
      }
      int index = (int) (number >>> shift) & mask;
      page = branch.child(index);
      if (branch.counts[index] == 0) {
        branch.children[index] = null;
        freeing = true;
      }
    }
    if (freeing) {
      pages.discard(page);
    }
  }

  /** Returns the number of entries in the leaves before one. */
  long countBefore(long number) {
    if (number >>> span != prefix) {
      return number >>> span < prefix ? 0 : size;
    }
    long count = 0;
    PageHandle page = root;
    for (int shift = span - bits; shift >= 0 && page != null; shift -= bits) {
      Branch branch = pages.branch(page);
      int index = (int) (number >>> shift) & mask;
      count += branch.countBefore(index);
      page = branch.children[index];
    }
    return count;
  }

  /** Visits the leaves from the one that holds the entry of a rank. */
  void visit(long rank, Visitor visitor) {
    if (root != null) {
      visit(root, prefix, rank, visitor);
    }
  }

  private boolean visit(PageHandle page, long path, long rank, Visitor visitor) {
    Branch branch = pages.branch(page);
    long skip = rank;
    for (int i = 0; i <= mask; i++) {
      if (skip >= branch.counts[i]) {
        skip -= branch.counts[i];
        continue;
      }
      PageHandle child = branch.child(i);
      long number = path << bits | i;
      boolean more =
          child.kind == PageKind.BRANCH
              ? visit(child, number, skip, visitor)
              : visitor.visit(number, child, (int) skip, branch.counts[i]);
      if (!more) {
        return false;
      }
      skip = 0;
    }
    return true;
  }

  /** Reports wrong counts and empty pages, given how to count a leaf's entries. */
  void check(ToLongFunction<PageHandle> entries, Consumer<String> problems) {
    if ((root == null ? 0 : check(root, entries, problems)) != size) {
      problems.accept("its size is wrong");
    }
  }

  private long check(
      PageHandle page, ToLongFunction<PageHandle> entries, Consumer<String> problems) {
    long total = 0;
    if (page.kind == PageKind.BRANCH) {
      Branch branch = pages.branch(page);
      for (int i = 0; i <= mask; i++) {
        PageHandle child = branch.children[i];
        long count = child == null ? 0 : check(child, entries, problems);
        if (count != branch.counts[i]) {
          problems.accept("a subtree count is wrong");
        }
        total += count;
      }
    } else {
      total = entries.applyAsLong(page);
    }
    if (total == 0) {
      problems.accept("an empty page was kept");
    }
    return total;
  }
}
