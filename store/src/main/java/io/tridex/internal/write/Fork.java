package io.tridex.internal.write;

import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.Pages;
import io.tridex.internal.state.Reindexing;
import io.tridex.internal.state.State;

/**
 * A transaction's own copy of the committed state, which stays pinned for the readers. Its pages
 * are written out as it grows, and in a bulk transaction new index entries may wait in backlogs.
 */
final class Fork {
  private final Pages pages;
  private final long backlogLimit;
  private final Runnable checkpointIfDue;
  private final Reindexing indexes;
  private final Epochs.Pin committedPin;
  private State state;

  /** Whether a table may have a backlog. */
  private boolean backlogged;

  Fork(
      State committed, Pages pages, long cacheBytes, Reindexing indexes, Runnable checkpointIfDue) {
    this.pages = pages;
    this.backlogLimit = cacheBytes / 4;
    this.checkpointIfDue = checkpointIfDue;
    this.indexes = indexes;
    this.state = committed.copy();
    this.committedPin = committed.pin(); // Last, since no failure may lose it.
  }

  State state() {
    return state;
  }

  /** Returns whether every index has all its entries. */
  boolean isWhole() {
    return !backlogged;
  }

  /**
   * Applies ops.
   *
   * @param mayDefer whether their index entries may go to backlogs
   */
  void apply(Staged staged, boolean mayDefer) {
    if (mayDefer && pages.isEvicting()) {
      staged.forEachPut(row -> state.startBacklog(row.table()));
      backlogged = true;
      pages.budget().reserveForBacklog(backlogLimit);
    }
    staged.applyTo(state, indexes);
  }

  /** Frees the heap of backlogs and dirty pages as far as is due, or of all backlogs. */
  void settle(boolean whole) {
    if (backlogged && (whole || state.backlogBytes() > backlogLimit)) {
      drainBacklogs();
    }
    checkpointIfDue.run();
  }

  void drainBacklogs() {
    if (backlogged) {
      state.drainBacklogs(checkpointIfDue);
      backlogged = false;
    }
  }

  /** Goes on from a pinned earlier state of its own. */
  void returnTo(State saved) {
    state = saved.copy();
  }

  /** Lets go of the state that it was forked from. It needs no heap. */
  void end() {
    committedPin.close();
    pages.budget().reserveForBacklog(0);
  }
}
