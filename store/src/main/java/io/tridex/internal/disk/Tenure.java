package io.tridex.internal.disk;

import io.tridex.error.StoreLockedException;
import io.tridex.internal.host.Pause;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** All that a store holds of its directory from locking to unlocking. Guarded by its disk. */
final class Tenure {
  private final String shownDirectory;
  private final boolean shared;
  private final DirectoryLock lock;
  private @Nullable DirectoryHandle handle;
  private @Nullable Ownership ownership;
  private @Nullable LogTip tip;

  Tenure(String shownDirectory, boolean shared) {
    this.shownDirectory = shownDirectory;
    this.shared = shared;
    this.lock = new DirectoryLock(shownDirectory, shared);
  }

  /**
   * Whatever it throws, the caller calls {@link #end}.
   *
   * @throws StoreLockedException if another store has the directory
   */
  void begin(Path real, Object identity, String name) throws IOException {
    handle = DirectoryHandle.open(real);
    Path directory = handle == null ? real : handle.path();
    if (!Platform.identity(directory).equals(identity)) {
      throw Ownership.lost(shownDirectory, RealDirectory.GONE);
    }
    Path path = directory.resolve(name);
    if (!shared && !Files.exists(path)) {
      Platform.create(path);
    }
    if (!shared || Files.exists(path)) {
      Object lockIdentity = Platform.identity(path);
      LockFile file = lock.acquire(path, lockIdentity);
      if (!Platform.POSIX) {
        return;
      }
      if (file.record.hasLivingOwner(directory, name) || !file.settle()) {
        throw lock.taken("another process");
      }
      if (!shared) {
        file.record.sign(path, handle);
        outwaitLease();
        LogTip own = new LogTip(directory, FileDisk.list(directory));
        ownership = new Ownership(shownDirectory, file, path, lockIdentity, own);
        return;
      }
    }
    tip = new LogTip(directory, FileDisk.list(directory));
  }

  /**
   * An owner whose lock file was deleted may still be writing on the strength of its last check.
   */
  private static void outwaitLease() {
    long end = System.nanoTime() + 2 * Ownership.LEASE_NANOS;
    for (long left = 2 * Ownership.LEASE_NANOS; left > 0; left = end - System.nanoTime()) {
      Pause.nanos(left);
    }
  }

  /** Returns a path that follows the directory when it moves, if the system has one. */
  @Nullable Path path() {
    return handle == null ? null : handle.path();
  }

  /** Null for a reader, and where the lock cannot be lost. */
  @Nullable Ownership ownership() {
    return ownership;
  }

  /** Throws if a file that has just been mapped may not belong with those mapped before. */
  void checkNoOtherWriter() throws IOException {
    if (ownership != null) {
      ownership.checkNoOtherWriter();
    }
    Loss loss = tip == null ? null : tip.inspect(true);
    if (loss != null && loss.toAnotherWriter) {
      throw Ownership.lost(shownDirectory, loss.what);
    }
  }

  /**
   * May be repeated. The handle goes first: while it is open, a record that is left is believed.
   */
  void end() throws IOException {
    if (ownership != null) {
      ownership.end();
    }
    try {
      if (handle != null) {
        handle.close();
      }
    } finally {
      lock.release();
    }
  }
}
