package io.tridex.internal.disk;

import io.tridex.internal.host.Daemons;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The operating system's lock on one file, and the thread that keeps it.
 *
 * <p>POSIX drops all of a process's locks on a file when any code in it closes any descriptor of
 * that file, and does not tell. So the lock is <em>renewed</em> all the time. Java cannot take a
 * range twice, and letting go first would open a gap, so each renewal takes a new byte of the
 * <em>head</em> before it lets go of the last. An opener needs every byte, as in release 1.0.0.
 */
final class LockFile {
  private static final long HEAD = 1 << 30;
  private static final long RENEWAL_NANOS = TimeUnit.MILLISECONDS.toNanos(25);

  final OwnerRecord record;
  final boolean shared;
  private final RandomAccessFile file;
  private final FileChannel channel;

  /** All after the head. Whatever the kernel drops, it keeps out other users in this JVM. */
  private @Nullable FileLock rest;

  private @Nullable FileLock head;
  private @Nullable FileLock latest;
  private long nextByte;
  private volatile @Nullable Thread keeper;
  private volatile long renewedAt;
  private volatile boolean ended;

  LockFile(RandomAccessFile file, boolean shared) {
    this.file = file;
    this.shared = shared;
    this.channel = file.getChannel();
    this.record = new OwnerRecord(file);
  }

  /**
   * Returns false if another process has the lock.
   *
   * @throws OverlappingFileLockException if other code in this JVM has it
   */
  synchronized boolean take() throws IOException {
    rest = channel.tryLock(HEAD, Long.MAX_VALUE - HEAD, shared);
    head = rest == null ? null : channel.tryLock(0, HEAD, shared);
    return head != null;
  }

  /**
   * Begins to renew, and returns false if another process has the lock by now. Until then the whole
   * head is held, which is how an owner whose lock was dropped notices an opener.
   */
  synchronized boolean settle() throws IOException {
    if (keeper != null) {
      return true;
    }
    release(head);
    if (!renew()) {
      return false;
    }
    Thread thread = Daemons.create("tridex-lock", this::keep);
    thread.start();
    keeper = thread;
    return true;
  }

  /**
   * Returns whether no other writer can get in now. Tells nothing of one that has come and gone.
   */
  synchronized boolean renew() throws IOException {
    if (ended) {
      return false;
    }
    if (takeByte(shared)) {
      return true;
    }
    record.pulse();
    // Readers that got in do the data no harm, and a shared byte keeps writers out as well.
    return !shared && takeByte(true);
  }

  private boolean takeByte(boolean share) throws IOException {
    FileLock next;
    try {
      next = channel.tryLock(nextByte++ % HEAD, 1, share);
    } catch (OverlappingFileLockException e) {
      return false;
    }
    if (next == null) {
      return false;
    }
    FileLock last = latest;
    latest = next;
    renewedAt = System.nanoTime();
    release(last);
    return true;
  }

  private void keep() {
    while (!ended) {
      try {
        Thread.interrupted();
        LockSupport.parkNanos(RENEWAL_NANOS);
        if (System.nanoTime() - renewedAt >= RENEWAL_NANOS / 2) {
          renewOrYield();
        }
      } catch (IOException | RuntimeException | Error e) {
        // The next round may have room. A writer makes the same calls, and reports what they throw.
      }
    }
  }

  /** Once another has owned the store this one never writes again, and must not be in the way. */
  private synchronized void renewOrYield() throws IOException {
    if (!ended && record.isReplaced()) {
      letGo();
    } else {
      renew();
    }
  }

  /** Unlocks and ends the thread, but leaves the file open. May be repeated. */
  synchronized void letGo() throws IOException {
    ended = true;
    LockSupport.unpark(keeper);
    release(latest);
    release(head);
    release(rest);
  }

  private static void release(@Nullable FileLock lock) throws IOException {
    if (lock != null && lock.isValid()) {
      lock.release();
    }
  }

  /** May be repeated. */
  void close() throws IOException {
    try {
      letGo();
    } finally {
      Thread thread = keeper;
      if (thread != null) {
        Daemons.join(thread, Long.MAX_VALUE);
      }
      Platform.close(file);
    }
  }
}
