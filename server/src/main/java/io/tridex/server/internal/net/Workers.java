package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.util.concurrent.FastThreadLocalThread;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * The threads for long reads. Not a {@code ThreadPoolExecutor}, whose threads allocate in order to
 * wait: a full heap ends them, and strands the tasks in the queue.
 */
final class Workers {
  /** More than the cores, so that a few long searches and a backup do not hold short ones up. */
  private static final int MOST = Math.max(16, Runtime.getRuntime().availableProcessors());

  private static final long IDLE_NANOS = SECONDS.toNanos(30);

  // All guarded by this. The queue is bounded by the number of clients, which have one task each.
  private final Queue<Errand> errands = new ConcurrentLinkedQueue<>();
  private final List<Thread> threads = new ArrayList<>(MOST);
  private int unfinished;
  private long started;
  private boolean closed;

  /** Work for a worker, and its sequel for an event loop. Neither may throw. */
  record Errand(Runnable work, Loop home, Runnable sequel) {}

  /** Queues an errand. If this throws, the errand never runs. */
  synchronized void submit(Errand errand) {
    if (unfinished >= threads.size() && threads.size() < MOST) {
      Setbacks setbacks = new Setbacks("A worker of the server met a failure and goes on");
      Thread thread = new FastThreadLocalThread(() -> work(setbacks), "tridex-worker-" + ++started);
      thread.setDaemon(true);
      thread.start();
      threads.add(thread);
    }
    errands.add(errand);
    unfinished++;
    notify();
  }

  private void work(Setbacks setbacks) {
    while (true) {
      try {
        Errand errand = next();
        if (errand == null) {
          return;
        }
        try {
          errand.work.run();
        } finally {
          finished();
          sendHome(errand, setbacks);
        }
        setbacks.tell();
      } catch (InterruptedException e) {
        // Only closing ends a worker.
      } catch (RuntimeException | Error e) {
        setbacks.pauseAfter(e);
      }
    }
  }

  /** Returns null when the thread should end. */
  private synchronized @Nullable Errand next() throws InterruptedException {
    long deadline = System.nanoTime() + IDLE_NANOS;
    while (errands.isEmpty() && !closed) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        threads.remove(Thread.currentThread());
        break;
      }
      NANOSECONDS.timedWait(this, left);
    }
    return errands.poll();
  }

  private synchronized void finished() {
    unfinished--;
  }

  private static void sendHome(Errand errand, Setbacks setbacks) {
    while (!errand.home.isShuttingDown()) {
      try {
        errand.home.execute(errand.sequel);
        return;
      } catch (RuntimeException | Error e) {
        setbacks.pauseAfter(e);
      }
    }
  }

  /** Returns the threads, which end when the queue is empty. */
  synchronized List<Thread> stop() {
    closed = true;
    notifyAll();
    return List.copyOf(threads);
  }
}
