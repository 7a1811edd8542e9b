package io.tridex;

import java.util.Map;

/** Sizes at one instant, and counters since the store was opened. Immutable; each call is O(1). */
public interface Stats {
  /** Returns the number of records in all tables. */
  long records();

  /** Returns the number of the last commit. */
  long lastCommit();

  /** Returns the bytes that the current records take in the log, with their index keys. */
  long liveBytes();

  /** Returns the bytes of the log, live or not. */
  long logBytes();

  /** Returns the bytes of the index files. */
  long indexBytes();

  /** Returns the estimated heap that is in use of {@link Options#cacheBytes()}. */
  long cachedBytes();

  /** Returns how often an index page had to be looked up in its file. */
  long pageLoads();

  /** Returns how often a decoded value was found in the cache. */
  long valueHits();

  /** Returns how often a value that may be cached had to be decoded. */
  long valueMisses();

  /** Returns how often the log was forced to disk. */
  long forces();

  /** Returns the number of checkpoints written. */
  long checkpoints();

  /**
   * Returns how many records have been removed because they expired, also from tables that have
   * since been dropped. A record is hidden when it expires, and removed and counted soon after. The
   * count starts again if the store has to repair its indexes.
   */
  default long expiredRecords() {
    return 0;
  }

  /** Returns the figures of each table by its name, oldest table first. It cannot be changed. */
  default Map<String, TableStats> tables() {
    return Map.of();
  }
}
