package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Says which of two threads runs an event loop: its own, or the committer, which borrows it while
 * commits come fast. With few cores, handing each batch from one thread to the other and back costs
 * more than committing it.
 *
 * <p>The borrower <em>puts the loop down</em> for each commit. The loop's own thread watches, and
 * takes it back if it lies there for long, so no force and no wait for the store's write lock holds
 * up the other clients for more than two {@link #PATIENCE_NANOS}. Nothing here allocates.
 */
final class Loan {
  private static final long PATIENCE_NANOS = MILLISECONDS.toNanos(2);

  private static final int HOME = 0;
  private static final int ASKED = 1;
  private static final int DOWN = 2;
  private static final int HELD = 3;

  /** Changing it is what shows each thread all that the other has done to the loop. */
  private final AtomicInteger state = new AtomicInteger(HOME);

  private volatile @Nullable Thread owner;
  private volatile @Nullable Thread borrower;
  private volatile long downSince;

  /** Asks for the loop, which a later {@link #pickUp} may then get. */
  void ask() {
    borrower = Thread.currentThread();
    state.compareAndSet(HOME, ASKED);
  }

  /** Returns whether the calling borrower has the loop now. */
  boolean pickUp() {
    return state.get() == HELD || state.compareAndSet(DOWN, HELD);
  }

  boolean isHeldBy(Thread thread) {
    return state.get() == HELD && thread.equals(borrower);
  }

  /** Lets go of the loop, if the borrower has it, for what should be a moment. */
  void putDown() {
    if (state.get() == HELD) {
      downSince = System.nanoTime();
      state.set(DOWN);
    }
  }

  /** Ends the loan, if the borrower has the loop. */
  void giveBack() {
    if (state.compareAndSet(HELD, HOME)) {
      LockSupport.unpark(owner);
    }
  }

  /**
   * Lends the loop if that is asked for, and returns when the caller has it again. It is for the
   * loop's own thread, between two of its turns.
   */
  void grant() {
    if (state.get() == ASKED) {
      owner = Thread.currentThread();
      downSince = System.nanoTime();
      state.set(DOWN);
      LockSupport.unpark(borrower);
    }
    while (state.get() >= DOWN) {
      Thread.interrupted();
      LockSupport.parkNanos(PATIENCE_NANOS);
      if (System.nanoTime() - downSince >= PATIENCE_NANOS) {
        state.compareAndSet(DOWN, HOME);
      }
    }
  }
}
