package io.tridex.internal.settings;

import java.time.InstantSource;

/**
 * How a store is opened.
 *
 * @param sync whether a commit waits for its force
 * @param cacheBytes the heap for index pages and decoded values
 * @param writeTimeoutNanos how long a call may wait for the write lock
 */
public record Settings(
    boolean sync,
    boolean readOnly,
    long cacheBytes,
    long writeTimeoutNanos,
    InstantSource clock,
    Tuning tuning) {

  /** Returns the most ops that are applied at a time. */
  public int stagedOps() {
    return (int) Math.min(tuning.stagedOps(), Math.max(4, cacheBytes >> 15));
  }

  /** Returns the most heap for the filter of a load. */
  public long filterBytes() {
    return cacheBytes / 32;
  }

  /** Returns how many staged ops make a transaction a part of a load. */
  public int loadOps() {
    return tuning.stagedOps() / 64;
  }

  /** Returns the most heap for the addresses of recently read keys. */
  public long hotKeyBytes() {
    return cacheBytes / 16;
  }
}
