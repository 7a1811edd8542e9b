package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.channel.IoHandlerFactory;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.util.concurrent.FastThreadLocalThread;
import io.netty.util.concurrent.Future;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An event loop that outlives an {@link Error}, which ends a plain one with all its sockets.
 *
 * <p>While the heap is full, Netty can also lose a timer, a listener's call or a close without a
 * word. So the loop makes a round of its sockets twice a second, and each does what it has missed.
 *
 * <p>The committer may run it for a while, and then counts as its thread; see {@link Loan}.
 */
final class Loop extends SingleThreadIoEventLoop {
  private static final long ROUND_MILLIS = 500;

  private static final long TASK_NANOS = MILLISECONDS.toNanos(100);

  final Loan loan = new Loan();
  final Set<Connection> connections = ConcurrentHashMap.newKeySet();
  final List<Acceptor> acceptors = new CopyOnWriteArrayList<>();

  /** For the thread that runs this loop alone. */
  final Setbacks setbacks =
      new Setbacks("The server met a failure and goes on; it may have dropped clients");

  @SuppressWarnings("UnnecessaryLambda") // Made once.
  private final Runnable nothing = () -> {};

  private boolean roundDue = true;
  private @Nullable Future<?> nextRound;

  /** Adds its thread to a list, when the first task starts it. */
  Loop(String name, IoHandlerFactory handlers, List<Thread> threads) {
    // Without a group, whose end would be announced on a thread that Netty keeps for a second more.
    super(null, (ThreadFactory) task -> newThread(name, task, threads), handlers);
  }

  private static Thread newThread(String name, Runnable task, List<Thread> threads) {
    Thread thread = new FastThreadLocalThread(task, name);
    thread.setDaemon(false);
    threads.add(thread);
    return thread;
  }

  @Override
  protected void run() {
    // This frame is never hot, which its catch needs; see Setbacks.outlast.
    while (true) {
      try {
        super.run();
        break;
      } catch (RuntimeException | Error e) {
        roundDue = true;
        setbacks.pauseAfter(e);
      }
    }
    setbacks.tell();
  }

  @Override
  public boolean inEventLoop(Thread thread) {
    return super.inEventLoop(thread) || loan.isHeldBy(thread);
  }

  @Override
  protected int runIo() {
    loan.grant();
    return serveSockets();
  }

  private int serveSockets() {
    if (roundDue && !isShuttingDown()) {
      makeRound();
    }
    return super.runIo();
  }

  /**
   * Takes one turn on the thread that has borrowed the loop.
   *
   * @param hasWork tells whether that thread has something else to do, and so must not sleep
   */
  void turn(BooleanSupplier hasWork) {
    boolean whole = false;
    try {
      runAllTasks(TASK_NANOS);
      if (hasWork.getAsBoolean()) {
        wake();
      }
      serveSockets();
      runAllTasks(TASK_NANOS);
      whole = true;
    } finally {
      roundDue |= !whole;
    }
  }

  /** Ends the wait for sockets that is under way, or else the next. */
  void wake() {
    execute(nothing);
  }

  private void makeRound() {
    // Nothing here heeds an interrupt, but it would cut every pause short.
    Thread.interrupted();
    connections.forEach(Connection::catchUp);
    acceptors.forEach(Acceptor::catchUp);
    if (nextRound != null) {
      nextRound.cancel(false);
    }
    nextRound = schedule(() -> roundDue = true, ROUND_MILLIS, MILLISECONDS);
    roundDue = false;
    setbacks.tellOnceQuiet();
  }

  /** Waits for the tasks that have been handed over, though not for a loop that is stuck. */
  void drain() {
    if (!isShuttingDown()) {
      submit(() -> {}).awaitUninterruptibly(5, SECONDS);
    }
  }
}
