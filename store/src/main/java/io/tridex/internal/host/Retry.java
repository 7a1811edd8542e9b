package io.tridex.internal.host;

import java.util.concurrent.TimeUnit;

/** For clean-up, which nobody else would do if it failed. */
public final class Retry {
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
  private static final int TRIES = 200;

  private Retry() {}

  /** Runs a step, and again for about two seconds if the heap is full. Allocate it ahead. */
  public static void whileHeapIsFull(Runnable step) {
    for (int tries = 1; ; tries++) {
      try {
        step.run();
        return;
      } catch (OutOfMemoryError e) {
        if (tries == TRIES) {
          throw e;
        }
        Pause.nanos(PAUSE_NANOS);
      }
    }
  }
}
