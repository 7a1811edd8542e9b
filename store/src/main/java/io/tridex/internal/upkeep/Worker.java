package io.tridex.internal.upkeep;

import io.tridex.internal.host.Daemons;
import io.tridex.internal.host.Guard;
import io.tridex.internal.host.Preload;
import io.tridex.internal.host.Warnings;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * A daemon thread that runs a task periodically, and sooner when it is woken. Only {@link #stop}
 * ends it: a task that throws is run again after the period.
 */
final class Worker {
  final Thread thread;
  private final AtomicBoolean wanted = new AtomicBoolean();
  private final String warning;
  private volatile boolean stopped;

  Worker(String name, long periodMillis, Runnable task) {
    long periodNanos = TimeUnit.MILLISECONDS.toNanos(periodMillis);
    thread = Daemons.create(name, () -> run(periodNanos, task));
    warning = "A round of thread " + name + " failed; no more is told until one succeeds";
  }

  void start() {
    thread.start();
  }

  private void run(long periodNanos, Runnable task) {
    Throwable untold = null;
    boolean ready = false;
    for (boolean failing = false; !stopped; ) {
      try {
        if (!ready) {
          ready = true;
          Preload.recordMethods(); // Here, so that a first read does not wait for it.
        }
        if (failing || !wanted.get()) {
          Thread.interrupted();
          LockSupport.parkNanos(periodNanos);
        }
        wanted.set(false);
        if (untold != null && !stopped && Warnings.log(warning, untold)) {
          untold = null;
        }
        Guard.APART.run(task);
        failing = false;
      } catch (Throwable e) {
        // No call here: with the heap full, even linking one could throw.
        untold = failing ? untold : e;
        failing = true;
      }
    }
  }

  void wake() {
    if (!wanted.getAndSet(true)) {
      LockSupport.unpark(thread);
    }
  }

  /** Waits for the task in progress and ends the thread. */
  void stop() {
    stopped = true;
    LockSupport.unpark(thread);
    wake();
    Daemons.join(thread, Long.MAX_VALUE);
  }
}
