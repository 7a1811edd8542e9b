package io.tridex.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.View;
import io.tridex.internal.watch.Waiters;
import io.tridex.testing.tools.Threads;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A thread in one call of {@code takeFirst} or {@code awaitFirst}. */
record Taker(Thread thread, FutureTask<Map.Entry<Integer, Long>> call) {
  static final Duration FOR_EVER = ChronoUnit.FOREVER.getDuration();

  /** Returns once the thread waits for a record. */
  static Taker waitingOn(View<Integer, Long> view) {
    return start(view, FOR_EVER, Thread::new).parked();
  }

  static Taker start(View<Integer, Long> view, Duration timeout, ThreadFactory threads) {
    return start(() -> view.takeFirst(timeout), threads);
  }

  /** Returns once the thread waits for a record that it will leave in the table. */
  static Taker watching(View<Integer, Long> view) {
    return start(() -> view.awaitFirst(FOR_EVER), Thread::new).parked();
  }

  private static Taker start(Callable<Map.Entry<Integer, Long>> wait, ThreadFactory threads) {
    FutureTask<Map.Entry<Integer, Long>> call = new FutureTask<>(wait);
    Thread thread = threads.newThread(call);
    thread.setDaemon(true);
    thread.start();
    return new Taker(thread, call);
  }

  Taker parked() {
    Threads.await("the taker is parked", () -> isParked() || call.isDone());
    assertThat(call).isNotDone();
    return this;
  }

  private boolean isParked() {
    return LockSupport.getBlocker(thread) instanceof Waiters.Waiter
        && thread.getState() == Thread.State.TIMED_WAITING;
  }

  /** Returns the key that it took, or null. The limit only turns a hang into a failure. */
  Integer key() throws Exception {
    Map.Entry<Integer, Long> entry = call.get(30, TimeUnit.SECONDS);
    return entry == null ? null : entry.getKey();
  }
}
