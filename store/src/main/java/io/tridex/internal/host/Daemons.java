package io.tridex.internal.host;

import java.util.concurrent.TimeUnit;

/** The store's own threads. */
public final class Daemons {
  private Daemons() {}

  /**
   * Returns a thread that is not started. It takes neither the thread-local values nor the context
   * class loader of the caller, which may be one request of an application that is undeployed.
   */
  public static Thread create(String name, Runnable task) {
    Thread thread = new Thread(null, task, name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Daemons.class.getClassLoader());
    return thread;
  }

  /** Waits for a thread to end, keeping the caller's interrupt for later. */
  public static void join(Thread thread, long nanos) {
    long start = System.nanoTime();
    boolean interrupted = false;
    try {
      for (long left = nanos;
          thread.isAlive() && left > 0;
          left = nanos - (System.nanoTime() - start)) {
        try {
          TimeUnit.NANOSECONDS.timedJoin(thread, left);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
