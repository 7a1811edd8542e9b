package io.tridex.internal.disk;

import io.tridex.error.StorageException;
import io.tridex.internal.host.Guard;
import io.tridex.internal.host.Pause;
import java.io.File;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Tells a writer whether the directory is still its own. A loss is final.
 *
 * <p>A check takes some system calls and no descriptor. That is too dear for each of a run of
 * writes, so one check is good for a <em>lease</em>, which a new owner outwaits.
 *
 * <p>Its monitor is held for checks and for writes to the log, so a check never sees half a write.
 * It is taken after the {@link FileDisk}'s and an {@link Appender}'s, and before the {@link
 * LockFile}'s.
 */
final class Ownership {
  static final long LEASE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

  /** A pause this long between two writes ends the run, and the lease with it. */
  private static final long GAP_NANOS = TimeUnit.MICROSECONDS.toNanos(100);

  /** An opener that got hold of a dropped lock gives it back well within this time. */
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(3);

  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  final LogTip tip;

  /**
   * Stands in for any failure after a write: an OutOfMemoryError would tell that there was none.
   */
  final StorageException untold;

  private final String shownDirectory;
  private final LockFile lock;
  private final Path lockPath;
  private final File lockAsFile;
  private final Object lockIdentity;
  private final Runnable inspection = this::inspectWithHeap;
  private volatile long leaseStart = System.nanoTime() - LEASE_NANOS;

  /** When the lease was last taken or used. Raced over, which can only end it early. */
  private long lastUse;

  private volatile @Nullable Loss loss;
  private volatile boolean ended;

  Ownership(String shownDirectory, LockFile lock, Path lockPath, Object lockIdentity, LogTip tip) {
    this.shownDirectory = shownDirectory;
    this.lock = lock;
    this.lockPath = lockPath;
    this.lockAsFile = lockPath.toFile();
    this.lockIdentity = lockIdentity;
    this.tip = tip;
    this.untold =
        new StorageException(
            String.join(
                " ",
                "Cannot write to the store in",
                shownDirectory,
                "and the heap is too full to tell why"),
            null);
  }

  /** Throws unless the directory is this store's now. */
  synchronized void check() {
    inspectApart();
    throwIfLost();
  }

  /** As {@link #check}, unless the last one's lease still runs. */
  void checkLease() {
    if (!hasLease()) {
      check();
    }
  }

  /**
   * As {@link #checkLease}, for a step that is no commit: it neither needs a run nor extends one.
   */
  void checkRecently() {
    if (!isLeasedAt(System.nanoTime())) {
      check();
    }
  }

  /** Throws if a file that has just been mapped may be another writer's. */
  synchronized void checkNoOtherWriter() {
    inspectApart();
    if (loss != null && loss.toAnotherWriter) {
      throwIfLost();
    }
  }

  /** As {@link #check}, for after a write or a force: it makes do without heap or stack. */
  synchronized void confirm() {
    try {
      inspectApart();
    } catch (OutOfMemoryError | StackOverflowError e) {
      try {
        inspect(false);
      } catch (OutOfMemoryError | StackOverflowError again) {
        // The check before the write stands, and the next write makes another.
      }
    }
    throwIfLost();
  }

  /** For after a write. However long that took, it was no pause between two. */
  void confirmLease() {
    long now = System.nanoTime();
    if (isLeasedAt(now)) {
      lastUse = now;
    } else {
      confirm();
    }
  }

  private boolean hasLease() {
    long now = System.nanoTime();
    boolean running = isLeasedAt(now) && now - lastUse < GAP_NANOS;
    if (running) {
      lastUse = now;
    }
    return running;
  }

  private boolean isLeasedAt(long now) {
    return now - leaseStart < LEASE_NANOS && loss == null && !ended;
  }

  /** An inspection is rare and long, and HotSpot would compile it into every write. */
  private void inspectApart() {
    Guard.APART.run(inspection);
  }

  private void inspectWithHeap() {
    inspect(true);
  }

  private void inspect(boolean useHeap) {
    if (loss != null || ended) {
      return;
    }
    try {
      // The lock comes first: what the files show after that, no other writer can change.
      loss = useHeap ? regainLock() : null;
      long start = System.nanoTime();
      if (loss == null) {
        loss = inspectFiles(useHeap);
      }
      if (loss == null && useHeap) {
        leaseStart = start;
        lastUse = System.nanoTime();
      }
    } catch (IOException e) {
      throw Failures.of("check the ownership of", shownDirectory, e);
    }
  }

  private @Nullable Loss regainLock() throws IOException {
    for (long start = System.nanoTime(); !lock.renew(); Pause.nanos(RETRY_NANOS)) {
      Loss found = inspectFiles(true);
      if (found != null) {
        return found;
      }
      if (System.nanoTime() - start > PATIENCE_NANOS) {
        return lock.renew() ? null : Loss.LOCK_TAKEN;
      }
    }
    return null;
  }

  private @Nullable Loss inspectFiles(boolean useHeap) throws IOException {
    if (lock.record.isReplaced()) {
      return Loss.RECORD_REPLACED;
    }
    Loss ofLock = inspectLockName(useHeap);
    return ofLock == null ? tip.inspect(useHeap) : ofLock;
  }

  private @Nullable Loss inspectLockName(boolean useHeap) throws IOException {
    if (!useHeap) {
      return lockAsFile.exists() ? null : Loss.LOCK_DELETED;
    }
    try {
      return Platform.identity(lockPath).equals(lockIdentity) ? null : Loss.LOCK_REPLACED;
    } catch (NoSuchFileException e) {
      return Loss.LOCK_DELETED;
    }
  }

  private void throwIfLost() {
    Loss found = loss;
    if (found == null && !ended) {
      return;
    }
    try {
      throw lost(shownDirectory, found == null ? "it has been closed" : found.what);
    } catch (OutOfMemoryError e) {
      throw untold;
    }
  }

  static StorageException lost(String shownDirectory, String what) {
    return new StorageException(
        String.join("", "The store in ", shownDirectory, " has lost its directory: ", what), null);
  }

  /** After this no path is used and nothing is written. May be repeated. */
  synchronized void end() {
    ended = true;
    try {
      if (loss == null) {
        lock.record.erase();
      }
    } catch (IOException e) {
      // A record that is left behind blocks nobody.
    }
  }
}
