package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.leaf.Image;
import io.tridex.internal.leaf.PositionImage;
import org.jspecify.annotations.Nullable;

/**
 * Has several leaves fetched from memory together. Reached one by one, each would stall its caller
 * for a chain of cache misses. It only reads, and so has no bearing on any result. It is for one
 * thread, which must be one that may read the leaves.
 */
public final class Prefetch {

  private static final int NO_SLOT = -1;

  /** As far as a search of a patch reads. */
  private static final int TOUCHED_WORDS = 72;

  /** Each is a handle at first, and then what that leads to. */
  private final @Nullable Object[] layers;

  private final @Nullable Object[] bases;
  private final int[] slots;
  private int count;

  /** Java has no prefetch, so memory is read, and this keeps the compiler from leaving that out. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  public Prefetch(int mostLeaves) {
    layers = new Object[mostLeaves];
    bases = new Object[mostLeaves];
    slots = new int[mostLeaves];
  }

  /** Notes a leaf whose patch will be changed, without reading even its handle. */
  void add(@Nullable PageHandle leaf) {
    add(leaf, NO_SLOT);
  }

  /** Notes a leaf of the position map, of which a slot will be read. */
  void add(@Nullable PageHandle leaf, int slot) {
    if (leaf != null && count < slots.length) {
      slots[count] = slot;
      layers[count++] = leaf;
    }
  }

  /** Fetches what was noted, pass by pass, so that no load waits for the one before. */
  public void run() {
    int leaves = count;
    count = 0;
    long sum = 0;
    for (int i = 0; i < leaves; i++) {
      PageHandle leaf = (PageHandle) requireNonNull(layers[i]);
      bases[i] = slots[i] == NO_SLOT ? null : leaf.base;
      layers[i] = leaf.body;
    }
    for (int i = 0; i < leaves; i++) {
      sum += layers[i] instanceof long[] patch ? patch[0] : 0;
      bases[i] = bases[i] instanceof PageHandle base ? base.body : layers[i];
    }
    for (int i = 0; i < leaves; i++) {
      if (layers[i] instanceof long[] patch) {
        sum += slots[i] == NO_SLOT ? touch(patch) : patch[Math.min(8, patch.length - 1)];
      }
      sum += bases[i] instanceof Image image ? image.count() : 0;
    }
    for (int i = 0; i < leaves; i++) {
      if (slots[i] != NO_SLOT && bases[i] instanceof PositionImage image && !image.isGone()) {
        sum += image.address(slots[i]);
      }
      layers[i] = null;
      bases[i] = null;
    }
    sink = sum;
  }

  private static long touch(long[] patch) {
    long sum = 0;
    for (int at = 8; at < Math.min(patch.length, TOUCHED_WORDS); at += 8) {
      sum += patch[at];
    }
    return sum;
  }
}
