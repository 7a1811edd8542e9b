package io.tridex.internal.index;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Maps each record's position to its log address, and so is the insertion-order index. Positions
 * are handed out consecutively, so a leaf is a plain array of addresses with 0 for a gap.
 */
public final class PositionMap implements Ranked {
  /**
   * Added to a position to make it positive. In base 64 its leaf digits are all 1, so positions on
   * both sides of 0 share a low root and nearly all of the room is ahead.
   */
  public static final long BIAS = 0x1041041041041L << 8;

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
    long[] leaf = leaves.leaf(leafOf(position));
    return leaf == null ? 0 : leaf[(int) position & mask];
  }

  /** Notes the slot of a position. */
  public void foresee(long position, Prefetch prefetch) {
    prefetch.add(leaves.page(leafOf(position)), position & mask);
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
    PageHandle leaf = leaves.edit(leafOf(position), delta, PageKind.POSITION_LEAF, mask + 1);
    ((long[]) pages.body(leaf))[(int) position & mask] = address;
  }

  @Override
  public long rank(byte[] key, long position) {
    if (position < -BIAS) {
      return 0;
    }
    long[] leaf = leaves.leaf(leafOf(position));
    return leaves.countBefore(leafOf(position))
        + (leaf == null ? 0 : taken(leaf, (int) position & mask));
  }

  @Override
  public void read(long rank, long[] positions, int from, int to) {
    int[] filled = {from};
    leaves.visit(
        rank,
        (number, leaf, skip, count) -> {
          int next = filled[0];
          boolean dense = count == leaf.length;
          for (int i = dense ? skip : 0, passed = i; i < leaf.length && next < to; i++) {
            if (leaf[i] != 0 && passed++ >= skip) {
              positions[next++] = (number << bits | i) - BIAS;
            }
          }
          filled[0] = next;
          return next < to;
        });
    if (filled[0] < to && filled[0] - from < size() - rank) {
      // The counts promise more than the leaves hold, and a walk by them might never end.
      throw PageKind.impossible(null);
    }
  }

  @Override
  public byte[] keyAt(long rank) {
    return NO_KEY;
  }

  /** Reports every way in which the map is not a well-formed one. */
  public void check(Consumer<String> problems) {
    leaves.check(leaf -> taken(leaf, leaf.length), problems);
  }

  private long leafOf(long position) {
    return (position + BIAS) >>> bits;
  }

  private static long taken(long[] leaf, int before) {
    long count = 0;
    for (int i = 0; i < before; i++) {
      count += -leaf[i] >>> 63;
    }
    return count;
  }

  /** Stores each taken slot as its distance from the one before, in slot and in address. */
  static void writeLeaf(long[] leaf, ByteWriter out) {
    out.varint(leaf.length);
    out.varint(taken(leaf, leaf.length));
    int lastSlot = 0;
    long lastAddress = 0;
    for (int i = 0; i < leaf.length; i++) {
      if (leaf[i] != 0) {
        out.varint(i - lastSlot);
        out.signed(leaf[i] - lastAddress);
        lastSlot = i;
        lastAddress = leaf[i];
      }
    }
  }

  static long[] readLeaf(ByteReader in) {
    long[] leaf = new long[in.count(PageKind.MOST_SLOTS)];
    int slot = 0;
    long address = 0;
    for (int left = in.count(); left > 0; left--) {
      slot += in.count();
      address += in.signed();
      ByteReader.expect(address > 0);
      leaf[slot] = address;
    }
    return leaf;
  }
}
