package io.tridex.internal.index;

import io.tridex.internal.host.Guard;

/**
 * Shares out the heap that a store may use. Dirty pages, those being written, values, hot keys, a
 * filter and a backlog each take what they need up to a share, and clean branches get the rest.
 * What concerns dirty pages is for the writer, and any thread may do the rest.
 */
public final class PageBudget {
  private final long total;
  private final BranchCache branches;

  /** The weight of the dirty pages that no checkpoint has taken on, an estimate. */
  private long dirtyBytes;

  /** The stored size of the leaves under those pages, which a checkpoint writes again. */
  private long rewrittenBytes;

  /** The weight that a failed checkpoint has left dirty. */
  private volatile long unwrittenBytes;

  // What the branches must leave free.
  private volatile long forDirty;
  private volatile long forWriting;
  private volatile long forValues;
  private volatile long forHotKeys;
  private volatile long forFilter;
  private volatile long forBacklog;

  PageBudget(long total, BranchCache branches) {
    this.total = total;
    this.branches = branches;
  }

  static long leastForBranches(long total) {
    return total / 8;
  }

  void addDirty(int bytes) {
    dirtyBytes = Math.max(0, dirtyBytes + bytes);
    if (dirtyBytes > forDirty) {
      forDirty = dirtyBytes + total / 32;
      Guard.APART.run(this::resize);
    }
  }

  void addRewritten(int bytes) {
    rewrittenBytes += bytes;
  }

  /** Returns the weight of the pages that the next checkpoint will write. */
  public long dirtyBytes() {
    return dirtyBytes + unwrittenBytes;
  }

  /** Returns roughly the most that the next checkpoint will write. */
  public long bytesToWrite() {
    return dirtyBytes() + rewrittenBytes;
  }

  /**
   * Returns the weight of dirty pages at which they are written out. Those being written and the
   * next ones share what the others leave. The more changes a leaf collects, the less is written.
   */
  public long dirtyLimit() {
    return Math.max(total / 4, (total * 25 / 32 - forValues - forBacklog) / 2);
  }

  void beginCheckpoint() {
    forWriting = dirtyBytes();
    unwrittenBytes = 0;
    dirtyBytes = 0;
    rewrittenBytes = 0;
    forDirty = 0;
  }

  void endCheckpoint(boolean written) {
    if (!written) {
      unwrittenBytes = forWriting;
    }
    forWriting = 0;
    resize();
  }

  public void reserveForValues(long bytes) {
    forValues = bytes;
    resize();
  }

  public void reserveForHotKeys(long bytes) {
    forHotKeys = bytes;
    resize();
  }

  /** It counts from the next resizing of the cache, and so needs no heap. */
  public void reserveForFilter(long bytes) {
    forFilter = bytes;
  }

  public void reserveForBacklog(long bytes) {
    if (forBacklog != bytes) {
      forBacklog = bytes;
      resize();
    }
  }

  private void resize() {
    long taken =
        forDirty + forWriting + unwrittenBytes + forValues + forHotKeys + forFilter + forBacklog;
    branches.limit(Math.max(leastForBranches(total), total - taken));
  }

  /** Returns the heap that is in use, but for values and a backlog. */
  public long heapBytes() {
    return branches.weight() + dirtyBytes() + forWriting + forHotKeys + forFilter;
  }
}
