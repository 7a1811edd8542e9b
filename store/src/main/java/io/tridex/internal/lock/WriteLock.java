package io.tridex.internal.lock;

import io.tridex.error.WriteTimeoutException;
import io.tridex.internal.host.Guard;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.settings.Settings;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The lock of the one thread that may write. The application's code runs under it and may never
 * return, so nobody waits for it in silence: a long wait is logged with the holder's stack, and
 * ends at the timeout or if the JVM is exiting without the holder. No interrupt ends a wait.
 */
public final class WriteLock extends Guard {
  /** A waiter looks up this often. Each look costs it its place in the queue. */
  private static final long LOOK_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 500 : 0;
  private static final long BETWEEN_WARNINGS_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** The JVM is shutting down, and the holder of the lock is not going to finish. */
  public static final class Abandoned extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    Abandoned(String message) {
      super(message);
    }
  }

  private static final class Owned extends ReentrantLock {
    private static final long serialVersionUID = 1L;

    @Nullable Thread owner() {
      return getOwner();
    }
  }

  private final Owned lock = new Owned();
  private final Gate gate;
  private final String directory;
  private final long timeoutNanos;
  private final long patienceNanos;
  private final AtomicLong nextWarning = new AtomicLong(System.nanoTime());

  /** The store's own thread, for which no caller is waiting. */
  private volatile @Nullable Thread patient;

  /** Counts the holders' calls. Waiters read it without the lock, to see whether it moves. */
  private long calls;

  public WriteLock(String directory, Settings settings, Gate gate) {
    this.gate = gate;
    this.directory = directory;
    this.timeoutNanos = settings.writeTimeoutNanos();
    this.patienceNanos = settings.tuning().patienceNanos();
  }

  /** Lets a thread wait for as long as it takes, in silence. */
  public void exempt(Thread thread) {
    patient = thread;
  }

  /** Takes the lock, or throws {@link WriteTimeoutException} or {@link Abandoned}. */
  @Override
  protected void enter() {
    acquire(lock, timeoutNanos);
    calls++;
  }

  @Override
  protected void leave(@Nullable Throwable failure) {
    if (failure != null && lock.getHoldCount() == 1) {
      gate.reopen();
    }
    lock.unlock();
  }

  /**
   * Waits for the write in progress, without the timeout. From then on, whoever takes the lock
   * finds the store closing and leaves it alone.
   *
   * @throws Abandoned if that write is not going to end; the store is closing all the same
   */
  public void stopWrites() {
    try {
      guardOf(lock, Long.MAX_VALUE).run(gate::beginClosing);
    } catch (Abandoned e) {
      gate.beginClosing();
      throw e;
    }
  }

  /**
   * Unmaps files with all readers kept out, or does nothing if a reader takes long. It is for the
   * holder of the lock, since the writer reads without a latch.
   */
  public void tryWithoutReaders(Runnable unmap) {
    checkHeld();
    gate.tryWithoutReaders(unmap);
  }

  /** Runs an action under the lock if that is free. */
  public void runIfFree(Runnable action) {
    new Guard() {
      private boolean taken;

      @Override
      protected void enter() {
        taken = lock.tryLock();
      }

      @Override
      protected void leave(@Nullable Throwable failure) {
        if (taken) {
          lock.unlock();
        }
      }
    }.run(
        () -> {
          if (lock.isHeldByCurrentThread()) {
            action.run();
          }
        });
  }

  /** Returns a guard for another lock, whose holder may be waiting for this one, with its rules. */
  public Guard behind(Lock other) {
    return guardOf(other, timeoutNanos);
  }

  private Guard guardOf(Lock wanted, long timeout) {
    return new Guard() {
      @Override
      protected void enter() {
        acquire(wanted, timeout);
      }

      @Override
      protected void leave(@Nullable Throwable failure) {
        wanted.unlock();
      }
    };
  }

  public boolean isHeldByCurrentThread() {
    return lock.isHeldByCurrentThread();
  }

  /** Throws unless this thread holds the lock, or stands in for its holders while closing. */
  public void checkHeld() {
    if (!lock.isHeldByCurrentThread() && !gate.isClosing()) {
      throw new IllegalMonitorStateException("Only the holder of the write lock may do this");
    }
  }

  public boolean hasWaiters() {
    return lock.hasQueuedThreads();
  }

  /** Notes that the holder is still at work. */
  public void noteCall() {
    calls++;
  }

  private void acquire(Lock wanted, long timeout) {
    if (wanted.tryLock()) {
      return;
    }

    if (Thread.currentThread().equals(patient)) {
      wanted.lock();
    } else if (!outspinUpkeep(wanted)) {
      await(wanted, timeout);
    }
  }

  /** The store's own thread mostly holds the lock for less time than it takes to wake a thread. */
  private boolean outspinUpkeep(Lock wanted) {
    Thread upkeep = patient;
    for (int round = 0; round < SPINS && upkeep != null && upkeep.equals(lock.owner()); round++) {
      Thread.onSpinWait();
    }
    return wanted.tryLock();
  }

  private void await(Lock wanted, long timeout) {
    long start = System.nanoTime();
    long movedAt = start;
    long callsSeen = calls;
    boolean interrupted = false;
    try {
      for (long waited = 0; ; ) {
        try {
          long look = Math.min(Math.min(LOOK_NANOS, patienceNanos), timeout - waited);
          if (wanted.tryLock(look, TimeUnit.NANOSECONDS)) {
            return;
          }
        } catch (InterruptedException e) {
          interrupted = true;
        }
        long now = System.nanoTime();
        waited = now - start;
        Thread holder = lock.owner();
        if (waited >= timeout) {
          throw new WriteTimeoutException(describe(holder, waited) + ", past the write timeout");
        }
        if (holder == null || calls != callsSeen || holder.getState() == Thread.State.RUNNABLE) {
          movedAt = now;
          callsSeen = calls;
        } else if (isShuttingDown() && (now - movedAt >= patienceNanos || isExiting(holder))) {
          throw new Abandoned(describe(holder, waited) + ", and the JVM is exiting without it");
        }
        if (holder != null && waited >= patienceNanos) {
          warn(holder, waited, now);
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private String describe(@Nullable Thread holder, long waited) {
    return "%s has waited %s ms to write to the store in %s, where %s is writing"
        .formatted(
            name(Thread.currentThread()),
            TimeUnit.NANOSECONDS.toMillis(waited),
            directory,
            holder == null ? "another thread" : name(holder));
  }

  /** A virtual thread may have no name. */
  private static String name(Thread thread) {
    return thread.getName().isEmpty() ? thread.toString() : "'" + thread.getName() + "'";
  }

  private void warn(Thread holder, long waited, long now) {
    long due = nextWarning.get();
    if (now - due >= 0 && nextWarning.compareAndSet(due, now + BETWEEN_WARNINGS_NANOS)) {
      Exception stack = new Exception("The stack of " + name(holder));
      stack.setStackTrace(holder.getStackTrace());
      Warnings.log(
          describe(holder, waited)
              + ". A transaction belongs to one thread: if it waits for another thread's write, as"
              + " with a parallel stream or a future, both wait for ever",
          stack);
    }
  }

  private static boolean isShuttingDown() {
    try {
      // The only way to ask. A running thread is no hook, so this removes nothing.
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException e) {
      return true;
    }
  }

  private static boolean isExiting(Thread thread) {
    return Arrays.stream(thread.getStackTrace())
        .anyMatch(frame -> frame.getClassName().equals("java.lang.Shutdown"));
  }
}
