package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Has the leaves that are about to be changed fetched from memory together. Reached one by one,
 * each would stall the writer for a chain of cache misses. It only reads, and so has no bearing on
 * any result. One thread at a time.
 */
public final class Prefetch {

  private static final int MOST_LEAVES = 64;

  private final @Nullable PageHandle[] leaves = new PageHandle[MOST_LEAVES];
  private final @Nullable Object[] bodies = new Object[MOST_LEAVES];
  private final long[] places = new long[MOST_LEAVES];
  private int count;

  /** Java has no prefetch, so memory is read, and this keeps the compiler from leaving that out. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  public boolean hasRoom() {
    return count < MOST_LEAVES;
  }

  /**
   * Notes a leaf without reading even its handle, unless there is no more room.
   *
   * @param place the position in a leaf of the position map, or the hash in a bucket
   */
  void add(@Nullable PageHandle leaf, long place) {
    if (leaf != null && hasRoom()) {
      places[count] = place;
      leaves[count++] = leaf;
    }
  }

  /** Fetches what was noted, pass by pass, so that no load waits for the one before. */
  public void run() {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      bodies[i] = requireNonNull(leaves[i]).body;
    }
    for (int i = 0; i < count; i++) {
      Object body = bodies[i];
      sum += body == null ? 0 : requireNonNull(leaves[i]).kind.touch(body, places[i]);
      leaves[i] = null;
      bodies[i] = null;
    }
    sink = sum;
    count = 0;
  }
}
