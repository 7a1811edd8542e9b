package io.tridex;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** How to open a store. Immutable: each setter returns a changed copy, in O(1). */
public final class Options {
  private static final long MIN_CACHE_BYTES = 1 << 20;

  private final Durability durability;
  private final long cacheBytes;
  private final InstantSource clock;
  private final boolean readOnly;
  private final @Nullable Duration writeTimeout;

  private Options(
      Durability durability,
      long cacheBytes,
      InstantSource clock,
      boolean readOnly,
      @Nullable Duration writeTimeout) {
    this.durability = durability;
    this.cacheBytes = cacheBytes;
    this.clock = clock;
    this.readOnly = readOnly;
    this.writeTimeout = writeTimeout;
  }

  /** Returns {@link Durability#SYNC}, the system clock, and a quarter of the heap as cache. */
  public static Options defaults() {
    long cacheBytes = Math.max(MIN_CACHE_BYTES, Runtime.getRuntime().maxMemory() / 4);
    return new Options(Durability.SYNC, cacheBytes, InstantSource.system(), false, null);
  }

  /** Sets when commits return. */
  public Options durability(Durability durability) {
    return new Options(
        requireNonNull(durability, "durability"), cacheBytes, clock, readOnly, writeTimeout);
  }

  /** Returns when commits return. */
  public Durability durability() {
    return durability;
  }

  /**
   * Sets the most heap for what the store keeps between calls: recent changes to the indexes, their
   * upper levels, the addresses of hot keys and decoded values. Records and the indexes' leaves are
   * read from their files, through the operating system's cache, and do not count. More makes
   * writes to a large store faster.
   *
   * @throws IllegalArgumentException if it is less than 1 MiB
   */
  public Options cacheBytes(long bytes) {
    if (bytes < MIN_CACHE_BYTES) {
      throw new IllegalArgumentException(
          "cacheBytes is " + bytes + "; it must be at least " + MIN_CACHE_BYTES);
    }
    return new Options(durability, bytes, clock, readOnly, writeTimeout);
  }

  /** Returns the most heap for what the store keeps between calls. */
  public long cacheBytes() {
    return cacheBytes;
  }

  /** Sets the clock that expiry goes by. It is read in whole milliseconds. */
  public Options clock(InstantSource clock) {
    return new Options(
        durability, cacheBytes, requireNonNull(clock, "clock"), readOnly, writeTimeout);
  }

  /** Returns the clock that expiry goes by. */
  public InstantSource clock() {
    return clock;
  }

  /**
   * Sets how long a call may wait for another thread's write or transaction before it throws {@link
   * io.tridex.error.WriteTimeoutException}, having changed nothing. By default it waits for ever.
   * The limit is not on a write's own work, its force, or {@link Store#close}.
   *
   * @throws IllegalArgumentException if it is not positive
   */
  public Options writeTimeout(Duration timeout) {
    if (requireNonNull(timeout, "timeout").isNegative() || timeout.isZero()) {
      throw new IllegalArgumentException("writeTimeout is " + timeout + "; it must be positive");
    }
    return new Options(durability, cacheBytes, clock, readOnly, timeout);
  }

  /** Returns how long a call may wait for another thread's write, or null if there is no limit. */
  public @Nullable Duration writeTimeout() {
    return writeTimeout;
  }

  /**
   * Opens an existing store without creating or changing anything in its directory. Several
   * processes may read a directory at once, but not while one writes it.
   */
  public Options readOnly() {
    return new Options(durability, cacheBytes, clock, true, writeTimeout);
  }

  /** Returns whether {@link #readOnly()} was asked for. */
  public boolean isReadOnly() {
    return readOnly;
  }
}
