package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.util.concurrent.EventExecutor;
import io.tridex.Durability;
import io.tridex.Store;
import io.tridex.server.internal.command.Lane;
import io.tridex.server.internal.dispatch.Dispatcher;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * The one thread that writes. All that arrives while it commits goes into the next transaction, so
 * clients share one system call and one force. No reply leaves before its transaction has returned,
 * which is when the store has made it as durable as configured.
 *
 * <p>Any allocation may fail. So a turn joins its next queue before it leaves the last, and a step
 * that throws is repeated.
 */
final class Committer {
  /** Bounds a transaction's size, and how long its first write waits for its last. */
  private static final long SLICE_NANOS = MILLISECONDS.toNanos(5);

  /** Replies to one transaction go out while the next runs, which a larger one would hold up. */
  private static final int MOST_UNFORCED_REQUESTS = 96;

  private static final int MOST_FORCED_REQUESTS = 384;

  private final Store store;
  private final Dispatcher dispatcher;
  private final int mostRequests;
  private final Thread thread = new Thread(this::run, "tridex-committer");

  /** Bounded by the number of clients, since each has one turn at a time. */
  private final Queue<Turn> arrivals = new ConcurrentLinkedQueue<>();

  /** Not an {@code ArrayDeque}, which loses its contents if it fails to grow. */
  private final Queue<Turn> waiting = new ConcurrentLinkedQueue<>();

  /** The turns of one transaction, until they have been sent home. */
  private final List<Turn> group = new ArrayList<>();

  private final Setbacks setbacks =
      new Setbacks("The server's committer met a failure and goes on");

  @SuppressWarnings("UnnecessaryLambda") // Made once, so that waking needs no heap.
  private final Runnable wake = () -> LockSupport.unpark(thread);

  private final AtomicBoolean asleep = new AtomicBoolean();
  private volatile boolean closed;
  private volatile boolean abandoned;

  Committer(Store store, Dispatcher dispatcher) {
    this.store = store;
    this.dispatcher = dispatcher;
    boolean forced = store.options().durability() == Durability.SYNC;
    this.mostRequests = forced ? MOST_FORCED_REQUESTS : MOST_UNFORCED_REQUESTS;
    // The event loops keep the JVM alive. This thread must not, once it has been abandoned.
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  /** Queues a turn. Call it on the turn's event loop. If this throws, the turn never runs. */
  void submit(Turn turn) {
    arrivals.add(turn);
    try {
      if (asleep.get() && asleep.compareAndSet(true, false)) {
        // Only after the loop has read its other ready sockets, whose writes then share the commit.
        turn.home.execute(wake);
      }
    } catch (RuntimeException | Error e) {
      wake.run();
    }
  }

  private void run() {
    setbacks.outlast(
        () -> {
          while (!abandoned && step()) {
            setbacks.tell();
          }
        });
  }

  /** Returns false when the thread should end. */
  private boolean step() {
    if (!group.isEmpty()) {
      sendHome();
    }
    // An interrupt means nothing here, and would keep the thread from sleeping.
    Thread.interrupted();
    boolean last = closed;
    // Taken before the transaction begins, so that its clock is not older than any request.
    for (Turn turn = arrivals.peek(); turn != null; turn = arrivals.peek()) {
      waiting.add(turn);
      arrivals.remove();
    }
    if (!waiting.isEmpty()) {
      commit();
    } else if (last) {
      return false;
    } else {
      asleep.set(true);
      if (arrivals.isEmpty() && !closed) {
        LockSupport.park(this);
      }
      asleep.set(false);
    }
    return true;
  }

  private void commit() {
    try {
      store.transaction(this::runWaiting);
      for (int i = 0; i < group.size(); i++) {
        group.get(i).confirm();
      }
    } catch (RuntimeException | Error failure) {
      if (group.isEmpty()) {
        // All have waited as long as the first, and would else sit out a timeout each.
        while (!waiting.isEmpty()) {
          take().refuse(failure);
        }
      } else {
        for (int i = 0; i < group.size(); i++) {
          group.get(i).revoke(failure);
        }
      }
    }
  }

  private void runWaiting() {
    long deadline = System.nanoTime() + SLICE_NANOS;
    int requests = 0;
    while (!abandoned) {
      requests += take().run(dispatcher, Lane.WRITE, deadline);
      if (waiting.isEmpty() || requests >= mostRequests || System.nanoTime() - deadline >= 0) {
        return;
      }
    }
  }

  private Turn take() {
    group.add(waiting.element());
    return waiting.remove();
  }

  private void sendHome() {
    Map<EventExecutor, List<Turn>> byLoop = new HashMap<>(4);
    for (Turn turn : group) {
      turn.markDone();
      byLoop.computeIfAbsent(turn.home, loop -> new ArrayList<>()).add(turn);
    }
    byLoop.forEach((loop, turns) -> loop.execute(() -> finish(turns)));
    group.clear();
  }

  private static void finish(List<Turn> turns) {
    for (int i = 0; i < turns.size(); i++) {
      turns.get(i).finish();
    }
  }

  /** Returns the thread, which ends after the turns that have arrived. */
  Thread stop() {
    closed = true;
    wake.run();
    return thread;
  }

  /** Drops the turns that have not begun, whose clients are gone. */
  void abandon() {
    abandoned = true;
  }
}
