package io.tridex.internal.settings;

import io.tridex.internal.index.Geometry;
import java.util.concurrent.TimeUnit;

/**
 * The sizes and thresholds of the engine. Users never set them; tests shrink them.
 *
 * @param minSegmentBytes the size of the first log segment
 * @param slackBytes the garbage that any store may keep in its log; also the usual segment size
 * @param partBytes how much of a transaction is buffered before it is written
 * @param stagedOps how many changes a transaction defers before it forks the indexes
 * @param tailBytes the log that may be written between checkpoints, and so is replayed after a
 *     crash
 * @param checkBytes index files of up to this size are checked in whole at opening
 * @param transactionBytes the limit on one transaction
 * @param maxCacheBytes a cap on the cache, below what users may set
 * @param expiryBatch how many expired records are removed at a time, and by one write at most
 * @param patienceNanos how long the application's code is waited for before something is done about
 *     it
 * @param labelBits how finely the room between two records is divided before a lane is opened in it
 * @param background false to do all upkeep in the writing thread, which makes runs repeatable
 * @param seed the seed for a new store, or 0 for a random one
 */
public record Tuning(
    Geometry geometry,
    int minSegmentBytes,
    int slackBytes,
    int partBytes,
    int stagedOps,
    long tailBytes,
    long checkBytes,
    long transactionBytes,
    long maxCacheBytes,
    int expiryBatch,
    long patienceNanos,
    int labelBits,
    Planning planning,
    boolean background,
    long seed) {

  public static final Tuning DEFAULT =
      new Tuning(
          Geometry.DEFAULT,
          1 << 18,
          16 << 20,
          1 << 20,
          4096,
          96 << 20,
          32 << 20,
          1L << 30,
          Long.MAX_VALUE,
          true,
          0);

  /** Takes the sizes, and has the usual values for the rest. */
  public Tuning(
      Geometry geometry,
      int minSegmentBytes,
      int slackBytes,
      int partBytes,
      int stagedOps,
      long tailBytes,
      long checkBytes,
      long transactionBytes,
      long maxCacheBytes,
      boolean background,
      long seed) {
    this(
        geometry,
        minSegmentBytes,
        slackBytes,
        partBytes,
        stagedOps,
        tailBytes,
        checkBytes,
        transactionBytes,
        maxCacheBytes,
        512,
        TimeUnit.SECONDS.toNanos(5),
        62,
        Planning.DEFAULT,
        background,
        seed);
  }

  /** Returns a tuning under which a few dozen small writes split pages, checkpoint and compact. */
  public static Tuning tiny(boolean background, long seed) {
    return new Tuning(
        Geometry.TINY,
        512,
        1024,
        256,
        4,
        4096,
        0,
        1L << 30,
        48 << 10,
        DEFAULT.expiryBatch,
        DEFAULT.patienceNanos,
        3,
        Planning.TINY,
        background,
        seed);
  }
}
