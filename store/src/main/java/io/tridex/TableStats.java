package io.tridex;

import java.time.Duration;

/** One table's part of {@link Stats}. Immutable; each call is O(1). */
public interface TableStats {
  /** Returns the number of records, without those that have expired. */
  long records();

  /** Returns how many of the {@link #records()} have an expiry. */
  long expiringRecords();

  /** Returns this table's part of {@link Stats#expiredRecords()}. Clearing the table keeps it. */
  long expiredRecords();

  /**
   * Returns the mean time that the {@link #expiringRecords()} have left, or zero if there are none.
   * It is exact to the millisecond for up to 32 records. For more it is an estimate, off by at most
   * a sixteenth of the time between the first expiry and the last.
   */
  Duration meanTimeToLive();

  /** Returns this table's part of {@link Stats#liveBytes()}. */
  long liveBytes();
}
