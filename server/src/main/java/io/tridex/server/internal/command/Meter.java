package io.tridex.server.internal.command;

import org.jspecify.annotations.Nullable;

/**
 * Times and counts one client's requests, for the thread that has its session.
 *
 * <p>Two readings of the clock and three shared counters would add a third to the cost of a GET. So
 * in a burst of requests each starts when the last one ended, and the counts of a repeated command
 * are shared when it changes or the burst ends.
 */
public final class Meter {
  private boolean inBurst;
  private long lastNanos;

  // What has not been shared yet.
  private CommandCounts.@Nullable OfCommand command;
  private long calls;
  private long nanos;
  private long hits;
  private long misses;

  /**
   * Returns the {@link System#nanoTime} at which the last request ended, or else begins a burst.
   */
  public long now() {
    return inBurst ? lastNanos : lap();
  }

  /** Ends a request, and returns the time. */
  public long lap() {
    inBurst = true;
    lastNanos = System.nanoTime();
    return lastNanos;
  }

  @SuppressWarnings("ReferenceEquality") // There is one for each command.
  public void countCall(CommandCounts.OfCommand called, long itsNanos) {
    if (called != command) {
      shareCalls();
      command = called;
    }
    calls++;
    nanos += itsNanos;
  }

  /** Counts keys that the client has asked for. */
  public void countLookups(long found, long absent) {
    hits += found;
    misses += absent;
  }

  /** Shares all counts. What time passes from now until the next request is nobody's. */
  public void endBurst(CommandCounts counts) {
    inBurst = false;
    shareCalls();
    if (hits + misses > 0) {
      counts.countLookups(hits, misses);
      hits = 0;
      misses = 0;
    }
  }

  private void shareCalls() {
    if (command != null && calls > 0) {
      command.calls().add(calls);
      calls = 0;
      command.nanos().add(nanos);
      nanos = 0;
    }
  }
}
