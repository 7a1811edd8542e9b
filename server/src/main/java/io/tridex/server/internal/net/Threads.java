package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.tridex.internal.host.Daemons;
import io.tridex.internal.host.Warnings;
import java.util.List;

/** Waiting for the server's threads to end. */
final class Threads {
  private static final long LOOK_NANOS = MILLISECONDS.toNanos(100);
  private static final int MOST_IDLE_LOOKS = 50;

  private Threads() {}

  /**
   * Waits while any of the threads works, so that a backup or an index build can finish. Gives up
   * once they have only waited for five seconds: that is for a transaction of the application,
   * which may be waiting for the caller in turn. Keeps the caller's interrupt.
   *
   * @return whether all have ended
   */
  static boolean awaitEnd(List<Thread> threads) {
    int idleLooks = 0;
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        Daemons.join(thread, LOOK_NANOS);
        boolean working = threads.stream().anyMatch(t -> t.getState() == Thread.State.RUNNABLE);
        idleLooks = working ? 0 : idleLooks + 1;
        if (idleLooks >= MOST_IDLE_LOOKS && thread.isAlive()) {
          Warnings.log(
              "The server closed while "
                  + thread.getName()
                  + " was waiting, probably for a transaction of the application. The thread ends"
                  + " when that does.",
              null);
          return false;
        }
      }
    }
    return true;
  }
}
