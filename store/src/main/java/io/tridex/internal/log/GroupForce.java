package io.tridex.internal.log;

import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.host.Guard;
import io.tridex.internal.host.Pause;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Forces the log for any number of waiting threads. One of them forces all that is written so far;
 * the others park, and it wakes those whom that served, and one of the rest to go next.
 */
final class GroupForce {
  /** A waiter looks again after this long, in case the thread that should wake it failed. */
  private static final long RECHECK_NANOS = 100_000_000;

  private record Waiter(Thread thread, long address) {}

  private final FirstFailure storeFailure;

  /**
   * Only a failed force rules out further ones; after a failed write, earlier commits still get
   * theirs.
   */
  private final FirstFailure failure = new FirstFailure();

  private final LongSupplier written;
  private final Queue<Waiter> waiters = new ConcurrentLinkedQueue<>();

  /** Held while forcing and while changing files. Guards {@link #file} and {@link #previous}. */
  private final ReentrantLock turn = new ReentrantLock();

  /** Passes the turn on if a {@code finally} that should have done so was skipped. */
  private final Guard guard =
      new Guard() {
        @Override
        protected void leave(@Nullable Throwable failure) {
          if (turn.isHeldByCurrentThread()) {
            passOn();
          }
        }
      };

  private final AtomicLong forces = new AtomicLong();
  private OutputFile file;
  private @Nullable PreviousSegment previous;
  private volatile long forced;

  GroupForce(OutputFile file, LongSupplier written, FirstFailure storeFailure) {
    this.file = file;
    this.written = written;
    this.storeFailure = storeFailure;
    this.forced = written.getAsLong();
  }

  long forced() {
    return forced;
  }

  long forces() {
    return forces.get();
  }

  /** Returns once the log is on disk up to an address that has been written. */
  void await(long address) {
    if (forced >= address) {
      return;
    }
    guard.run(() -> forceOrWait(address));
  }

  private void forceOrWait(long address) {
    Waiter waiter = new Waiter(Thread.currentThread(), address);
    waiters.add(waiter);
    boolean interrupted = false;
    try {
      while (forced < address) {
        failure.check();
        if (turn.tryLock()) {
          forceAndPassOn(address);
        } else {
          interrupted |= Thread.interrupted();
          Pause.nanos(RECHECK_NANOS);
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
      waiters.remove(waiter);
    }
  }

  private void forceAndPassOn(long address) {
    try {
      if (forced < address) {
        failure.check();
        long target = written.getAsLong();
        force();
        finishPrevious();
        forces.incrementAndGet();
        forced = target;
      }
    } finally {
      passOn();
    }
  }

  /** Even an OutOfMemoryError is final here: it may have come of wording the disk's own error. */
  private void force() {
    try {
      if (previous != null) {
        previous.forceSuccessorsName();
      }
      file.force();
    } catch (RuntimeException | Error e) {
      failure.set(e);
      storeFailure.set(e);
      throw e;
    }
  }

  /** The force has succeeded, whatever fails here. After a shortage the next one tries again. */
  private void finishPrevious() {
    if (previous != null) {
      try {
        if (!storeFailure.isSet()) {
          previous.seal();
        }
        previous.close();
        previous = null;
      } catch (RuntimeException | Error e) {
        storeFailure.note(e);
      }
    }
  }

  /**
   * Runs a step that moves the log to a new file with nothing unforced, while no force is under
   * way. No address in the new file counts as forced before its name is.
   */
  void switchTo(OutputFile next, PreviousSegment left, Runnable step) {
    turn.lock();
    try {
      closePrevious();
      step.run();
      file = next;
      previous = left;
    } finally {
      passOn();
    }
  }

  /** Runs a step that closes the file, while no force is under way. */
  void close(Runnable step) {
    turn.lock();
    try {
      try {
        closePrevious();
      } finally {
        step.run();
      }
      // The waiters of a force that failed must not be released.
      if (!failure.isSet()) {
        forced = written.getAsLong();
      }
    } finally {
      passOn();
    }
  }

  private void closePrevious() {
    if (previous != null) {
      previous.close();
      previous = null;
    }
  }

  private void passOn() {
    turn.unlock();
    try {
      wakeWaiters();
    } catch (OutOfMemoryError e) {
      // They wake by themselves.
    }
  }

  private void wakeWaiters() {
    boolean nextChosen = false;
    for (Waiter waiter : waiters) {
      boolean done = waiter.address <= forced || failure.isSet();
      if ((done || !nextChosen) && !waiter.thread.equals(Thread.currentThread())) {
        LockSupport.unpark(waiter.thread);
        nextChosen |= !done;
      }
    }
  }
}
