package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.FastThreadLocalThread;
import io.tridex.Durability;
import io.tridex.Store;
import io.tridex.internal.link.TableLink;
import io.tridex.server.internal.dispatch.Dispatcher;
import io.tridex.server.internal.session.WaitingLines;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that writes. All that arrives while it commits goes into the next transaction, so
 * clients share one system call and one force. No reply leaves before its transaction has returned,
 * which is when the store has made it as durable as configured.
 *
 * <p>While unforced commits come fast to a server with one event loop, this thread runs that loop
 * too; see {@link Loan}.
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

  /** So many commits in a row, each this soon after the last, are worth borrowing the loop for. */
  private static final int STREAK = 16;

  private static final long STREAK_GAP_NANOS = MILLISECONDS.toNanos(1);

  /** Longer pipelines pay for the hand-over, and gain by the second thread. They do not count. */
  private static final int SHORT_PIPELINE = 4;

  /** The loop is given back after this long without a commit that counts. */
  private static final long LULL_NANOS = MILLISECONDS.toNanos(10);

  private final Store store;
  private final TableLink link;
  private final WaitingLines lines;
  private final boolean forced;
  private final Dispatcher dispatcher;
  private final int mostRequests;
  private final Thread thread = new FastThreadLocalThread(this::run, "tridex-committer");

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

  private final BooleanSupplier hasWork = this::hasWork;

  /** The loop that may be borrowed. Set before the thread starts. */
  private volatile @Nullable Loop onlyLoop;

  private boolean begun;

  /** Whether the last transaction has yet to answer those that waited for records. */
  private boolean unsettled;

  private @Nullable Throwable lastFailure;
  private int requests;
  private long lastCommit;
  private int streak;

  private final AtomicBoolean asleep = new AtomicBoolean();
  private volatile boolean closed;
  private volatile boolean abandoned;

  Committer(Store store, TableLink link, Dispatcher dispatcher, WaitingLines lines) {
    this.store = store;
    this.link = link;
    this.lines = lines;
    this.dispatcher = dispatcher;
    this.forced = store.options().durability() == Durability.SYNC;
    this.mostRequests = forced ? MOST_FORCED_REQUESTS : MOST_UNFORCED_REQUESTS;
    // The event loops keep the JVM alive. This thread must not, once it has been abandoned.
    thread.setDaemon(true);
  }

  void start(List<Loop> loops) {
    onlyLoop = loops.size() == 1 && !forced ? loops.get(0) : null;
    // By way of a loop, which first sees whether a client that waited has just gone.
    lines.onDue(() -> wakeThrough(loops.get(0)));
    thread.start();
  }

  private void wakeThrough(EventExecutor loop) {
    try {
      loop.execute(wake);
    } catch (RuntimeException | Error e) {
      wake.run();
    }
  }

  /** Queues a turn. Call it on the turn's event loop. If this throws, the turn never runs. */
  void submit(Turn turn) {
    arrivals.add(turn);
    if (asleep.get() && asleep.compareAndSet(true, false)) {
      // Only after the loop has read its other ready sockets, whose writes then share the commit.
      wakeThrough(turn.home);
    }
  }

  private void run() {
    setbacks.outlast(
        () -> {
          giveBack(); // After a failure, which may come again.
          while (!abandoned && step()) {
            setbacks.tell();
          }
          giveBack();
        });
  }

  /** Returns false when the thread should end. */
  private boolean step() {
    Loop loop = onlyLoop;
    boolean borrowed = loop != null && loop.loan.pickUp();
    if (unsettled) {
      settle();
    }
    if (!group.isEmpty()) {
      sendHome();
    }
    if (loop != null && borrowed) {
      if (closed || loop.isShuttingDown() || System.nanoTime() - lastCommit > LULL_NANOS) {
        giveBack();
      } else {
        loop.turn(hasWork);
        if (!hasWork()) {
          return true;
        }
        loop.loan.putDown();
      }
    }
    // An interrupt means nothing here, and would keep the thread from sleeping.
    Thread.interrupted();
    boolean last = closed;
    // Taken before the transaction begins, so that its clock is not older than any request.
    for (Turn turn = arrivals.peek(); turn != null; turn = arrivals.peek()) {
      waiting.add(turn);
      arrivals.remove();
    }
    if (!waiting.isEmpty() || (lines.isDue() && !last)) {
      commit();
      noteCommit(loop);
    } else if (last) {
      return false;
    } else {
      asleep.set(true);
      if (!hasWork()) {
        LockSupport.park(this);
      }
      asleep.set(false);
    }
    return true;
  }

  private boolean hasWork() {
    return !arrivals.isEmpty() || !waiting.isEmpty() || lines.isDue() || closed;
  }

  private void noteCommit(@Nullable Loop loop) {
    if (loop == null || requests > SHORT_PIPELINE * group.size()) {
      return;
    }
    long now = System.nanoTime();
    streak = now - lastCommit < STREAK_GAP_NANOS ? streak + 1 : 0;
    lastCommit = now;
    if (streak >= STREAK) {
      streak = 0;
      loop.loan.ask();
    }
  }

  private void giveBack() {
    Loop loop = onlyLoop;
    if (loop != null) {
      loop.loan.giveBack();
    }
  }

  private void commit() {
    begun = false;
    unsettled = true;
    try {
      store.transaction(this::runWaiting);
      for (int i = 0; i < group.size(); i++) {
        group.get(i).confirm();
      }
    } catch (RuntimeException | Error failure) {
      lastFailure = failure;
      if (!begun) {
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
    begun = true;
    requests = 0;
    while (!abandoned && !waiting.isEmpty()) {
      requests += take().run(dispatcher, link, deadline);
      if (requests >= mostRequests || System.nanoTime() - deadline >= 0) {
        break;
      }
    }
    lines.serve();
  }

  private void settle() {
    if (!begun && lines.isDue()) {
      lines.refuse();
    } else if (begun && lastFailure != null) {
      lines.rolledBack();
    }
    lines.settle(lastFailure);
    lastFailure = null;
    unsettled = false;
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
    Loop loop = onlyLoop;
    if (loop != null && loop.loan.isHeldBy(thread)) {
      loop.wake();
    }
    return thread;
  }

  /** Drops the turns that have not begun, whose clients are gone. */
  void abandon() {
    abandoned = true;
  }
}
