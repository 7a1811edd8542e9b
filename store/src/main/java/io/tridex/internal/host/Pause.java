package io.tridex.internal.host;

import java.util.concurrent.locks.LockSupport;

/** The one way in which the store's waiting loops sleep. */
public final class Pause {
  private Pause() {}

  /**
   * Sleeps for up to that long and never throws. Unparking ends it, unless the thread is
   * interrupted. An interrupt is put aside meanwhile. It would end each sleep at once, and virtual
   * threads that spin so keep their carriers from the thread that they wait for.
   */
  public static void nanos(long nanos) {
    boolean interrupted = Thread.interrupted();
    try {
      if (interrupted) {
        LockSupport.parkNanos(1); // Setting the flag has also left a permit, which this uses up.
      }
      LockSupport.parkNanos(nanos);
    } catch (OutOfMemoryError e) {
      // A virtual thread allocates to sleep. Its loop spins until there is room again.
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
