package io.tridex.internal.index;

import io.tridex.internal.leaf.PositionImage;
import io.tridex.internal.leaf.PositionPatch;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Maps each record's position to its log address, and so is the insertion-order index. Positions
 * are handed out consecutively, so a leaf is a plain array of addresses, with gaps.
 */
public final class PositionMap implements Ranked {
  /** No position is this far from 0. Cursors hold positions with it added, so it never changes. */
  public static final long BIAS = 0x1041041041041L << 8;

  /**
   * Added to a position to make it positive. In base 64 its leaf digits are all 1, so positions on
   * both sides of 0 share a low root and nearly all of the room is ahead.
   */
  private static final long ORIGIN = 0x1041041041041L << 9;

  private static final byte[] NO_KEY = {};

  private final Pages pages;
  private final Radix leaves;
  private final int bits;
  private final int mask;

  public PositionMap(Pages pages) {
    this(pages, new Radix(pages));
  }

  public PositionMap(Pages pages, ByteReader in) {
    this(pages, new Radix(pages, in));
  }

  private PositionMap(Pages pages, Radix leaves) {
    this.pages = pages;
    this.leaves = leaves;
    this.bits = pages.geometry().positionBits();
    this.mask = (1 << bits) - 1;
  }

  public PositionMap copy() {
    return new PositionMap(pages, leaves.copy());
  }

  public @Nullable PageHandle root() {
    return leaves.root();
  }

  public void write(ByteWriter out) {
    leaves.write(out);
  }

  @Override
  public long size() {
    return leaves.size();
  }

  /** Returns the address at a position, or 0. */
  public long get(long position) {
    int slot = (int) position & mask;
    for (PageHandle page = leaves.page(leafOf(position)); page != null; ) {
      PageHandle base = page.base;
      Object body = pages.leaf(page);
      if (body instanceof PositionImage image) {
        return image.address(slot);
      }
      int index = PositionPatch.find((long[]) body, slot);
      if (index >= 0) {
        return PositionPatch.address((long[]) body, index);
      }
      page = base;
    }
    return 0;
  }

  /** Returns whether any leaf may have a patch, which makes the way to an address longer. */
  public boolean hasPatches() {
    PageHandle root = root();
    return root != null && !root.clean;
  }

  /** Notes what {@link #get} will read. */
  public void foresee(long position, Prefetch prefetch) {
    prefetch.add(leaves.page(leafOf(position)), (int) position & mask);
  }

  /** Gives a free position an address. */
  public void add(long position, long address) {
    set(position, address, 1);
  }

  /** Gives a taken position another address. */
  public void move(long position, long address) {
    set(position, address, 0);
  }

  /** Frees a taken position. */
  public void remove(long position) {
    set(position, 0, -1);
    leaves.prune(leafOf(position));
  }

  private void set(long position, long address, int delta) {
    PageHandle leaf =
        leaves.edit(leafOf(position), delta, PageKind.POSITION_LEAF, PositionPatch.empty());
    long[] patch = PositionPatch.set(pages.patch(leaf), (int) position & mask, address);
    pages.replacePatch(leaf, patch);
    if (PositionPatch.count(patch) >= pages.geometry().patchSlots()) {
      pages.fold(leaf);
    }
  }

  @Override
  public long rank(byte[] key, long position) {
    if (position < -BIAS) {
      return 0;
    }
    long[] taken = taken(leaves.page(leafOf(position)));
    int slot = (int) position & mask;
    long rank =
        leaves.countBefore(leafOf(position)) + Long.bitCount(taken[slot >>> 6] & ~(-1L << slot));
    for (int word = 0; word < slot >>> 6; word++) {
      rank += Long.bitCount(taken[word]);
    }
    return rank;
  }

  @Override
  public void read(long rank, long[] positions, int from, int to) {
    int[] filled = {from};
    leaves.visit(
        rank,
        (number, leaf, skip, count) -> {
          filled[0] = read(taken(leaf), (number << bits) - ORIGIN, skip, positions, filled[0], to);
          return filled[0] < to;
        });
    if (filled[0] < to && filled[0] - from < size() - rank) {
      // The counts promise more than the leaves hold, and a walk by them might never end.
      throw PageDamage.impossible(null);
    }
  }

  /** Returns how far {@code positions} is filled afterwards. */
  private static int read(long[] taken, long first, int skip, long[] positions, int from, int to) {
    int filled = from;
    for (int word = 0, left = skip; word < taken.length && filled < to; word++) {
      if (left >= Long.bitCount(taken[word])) {
        left -= Long.bitCount(taken[word]);
        continue;
      }
      for (long rest = taken[word]; rest != 0 && filled < to; rest &= rest - 1) {
        if (left > 0) {
          left--;
        } else {
          positions[filled++] = first + (long) Long.SIZE * word + Long.numberOfTrailingZeros(rest);
        }
      }
    }
    return filled;
  }

  /** Returns a bit for each slot of a leaf, which is set if the slot is taken. */
  private long[] taken(@Nullable PageHandle leaf) {
    PageHandle base = leaf == null ? null : leaf.base;
    Object body = leaf == null ? null : pages.leaf(leaf);
    if (body instanceof long[] patch) {
      long[] taken = taken(base);
      for (int i = 0; i < PositionPatch.count(patch); i++) {
        int slot = PositionPatch.slot(patch, i);
        taken[slot >>> 6] &= ~(1L << slot);
        taken[slot >>> 6] |= PositionPatch.address(patch, i) == 0 ? 0 : 1L << slot;
      }
      return taken;
    }
    long[] taken = new long[PositionImage.words(mask + 1)];
    for (int word = 0; body != null && word < taken.length; word++) {
      taken[word] = ((PositionImage) body).taken(word);
    }
    return taken;
  }

  @Override
  public byte[] keyAt(long rank) {
    return NO_KEY;
  }

  /** Reports every way in which the map is not a well-formed one. */
  public void check(Consumer<String> problems) {
    Drafts drafts = pages.newDrafts();
    leaves.check(leaf -> drafts.of(leaf).count(), problems);
  }

  private long leafOf(long position) {
    return (position + ORIGIN) >>> bits;
  }
}
