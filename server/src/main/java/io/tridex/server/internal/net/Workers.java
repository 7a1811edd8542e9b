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

  private record Errand(Runnable work, Loop home, Runnable sequel) {}

  /**
   * Queues work, and a sequel for an event loop that runs even if the work throws. If this throws,
   * neither runs.
   */
  synchronized void submit(Runnable work, Loop home, Runnable sequel) {
    if (unfinished >= threads.size() && threads.size() < MOST) {
      Thread thread = new FastThreadLocalThread(new Worker(), "tridex-worker-" + ++started);
      thread.setDaemon(true);
      thread.start();
      threads.add(thread);
    }
    errands.add(new Errand(work, home, sequel));
    unfinished++;
    notify();
  }

  private final class Worker implements Runnable {
    private final Setbacks setbacks =
        new Setbacks("A worker of the server met a failure and goes on");
    private final Runnable mainLoop = this::work;

    /** Kept here until its sequel has been sent, so that a failure cannot lose it. */
    private @Nullable Errand taken;

    @Override
    public void run() {
      setbacks.outlast(mainLoop);
    }

    private void work() {
      while (true) {
        if (taken != null) {
          if (!taken.home.isShuttingDown()) {
            taken.home.execute(taken.sequel);
          }
          taken = null;
          finished();
          setbacks.tell();
        }
        try {
          taken = next();
        } catch (InterruptedException e) {
          continue; // Only closing ends a worker.
        }
        if (taken == null) {
          return;
        }
        taken.work.run();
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

  /** Returns the threads, which end when the queue is empty. */
  synchronized List<Thread> stop() {
    closed = true;
    notifyAll();
    return List.copyOf(threads);
  }
}
