package io.tridex.internal.disk;

import io.tridex.error.StoreLockedException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One store's share of a {@link LockFile}. Closing a second descriptor would drop the lock, so each
 * file is opened once per JVM, whatever path leads to it, and its holders are counted here.
 */
final class DirectoryLock {
  private static final Map<Object, Held> HELD = new HashMap<>();

  /** Descriptors of files that another copy of this class has locked; closing would unlock them. */
  private static final Map<Object, RandomAccessFile> PARKED_READERS = new HashMap<>();

  private static final Map<Object, RandomAccessFile> PARKED_WRITERS = new HashMap<>();

  private static final class Held {
    final Object identity;
    final LockFile file;
    int holders;

    Held(Object identity, LockFile file) {
      this.identity = identity;
      this.file = file;
    }
  }

  private final String shownDirectory;
  private final boolean shared;

  /** Guarded by the class, like the tables. */
  private @Nullable Held held;

  private boolean counted;

  DirectoryLock(String shownDirectory, boolean shared) {
    this.shownDirectory = shownDirectory;
    this.shared = shared;
  }

  /**
   * Locks the file of an identity. Whatever it throws, the caller calls {@link #release}.
   *
   * @throws StoreLockedException if the lock is taken
   */
  LockFile acquire(Path path, Object identity) throws IOException {
    synchronized (DirectoryLock.class) {
      Held other = HELD.get(identity);
      if (other != null && !(shared && other.file.shared)) {
        throw taken("this process");
      }
      Held mine = other == null ? lock(path, identity) : other;
      held = mine;
      mine.holders++;
      counted = true;
      return mine.file;
    }
  }

  private Held lock(Path path, Object identity) throws IOException {
    Map<Object, RandomAccessFile> parked = shared ? PARKED_READERS : PARKED_WRITERS;
    RandomAccessFile file = parked.remove(identity);
    if (file == null) {
      file = Platform.open(path, shared ? "r" : "rw");
    }
    Held mine;
    try {
      mine = new Held(identity, new LockFile(file, shared));
    } catch (RuntimeException | Error e) {
      Platform.close(file);
      throw e;
    }
    held = mine;
    try {
      if (!mine.file.take()) {
        throw taken("another process");
      }
    } catch (OverlappingFileLockException e) {
      mine.file.letGo();
      parked.put(identity, file);
      held = null;
      throw taken("this process");
    }
    HELD.put(identity, mine);
    return mine;
  }

  /** May be repeated. */
  void release() throws IOException {
    synchronized (DirectoryLock.class) {
      Held mine = held;
      if (mine == null) {
        return;
      }
      if (counted) {
        mine.holders--;
        counted = false;
      }
      if (mine.holders == 0) {
        HELD.remove(mine.identity, mine);
        mine.file.close();
      }
      held = null;
    }
  }

  StoreLockedException taken(String holder) {
    return new StoreLockedException(
        "The store in " + shownDirectory + " is open in " + holder + "; close it there first");
  }
}
