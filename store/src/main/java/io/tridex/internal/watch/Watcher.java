package io.tridex.internal.watch;

import io.tridex.error.LimitException;
import io.tridex.error.StorageException;
import io.tridex.error.TridexException;
import io.tridex.internal.host.Daemons;
import io.tridex.internal.host.Guard;
import io.tridex.internal.host.Pause;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.record.TableDef;
import java.util.LinkedList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One listener's queue and thread. The writer only ever appends, and waits for room after it has
 * let go of the write lock, so a listener may write to the store. Either every change is delivered,
 * or {@link #failure} tells that delivery has ended.
 */
public final class Watcher {
  static final long SOFT_LIMIT = 4 << 20;
  static final long HARD_LIMIT = 32 << 20;

  /** How long a listener may take nothing while somebody waits for it. */
  static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Others wait by looking this often, since a monitor would pin a virtual thread's carrier. */
  static final long LOOK_NANOS = 200_000;

  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** The application's listener. */
  public interface Listener {
    /** Returns the call that tells it of a change. Preparing may be repeated; the call is not. */
    Runnable prepare(RowChange change, long commit);
  }

  /** Why delivery ended by itself. It is worded later, since the heap may be full just then. */
  enum Ending {
    OVERFLOW,
    STALL,
    CLOSE,
    ERROR
  }

  private record Commit(List<RowChange> changes, long number, long endAddress) {}

  /** Unlike the store's own threads, it has the context of the code that subscribed. */
  private static final class Listening extends Thread {
    Listening(Runnable task, String name) {
      super(task, name);
    }
  }

  private final LongConsumer awaitDurable;
  private final TableDef table;
  private final Watchers registry;
  private final Listener listener;
  private final Thread thread;
  private final AtomicBoolean warned = new AtomicBoolean();

  // All changed under this object's monitor.
  @SuppressWarnings("JdkObsolete") // An ArrayDeque that fails to grow is left looking empty.
  private final Queue<Commit> queue = new LinkedList<>();

  private volatile long queuedBytes;
  private volatile long offered;
  private volatile long delivered;

  /** Whether it takes no more changes, and whether those that it has are dropped too. */
  private volatile boolean ended;

  private volatile boolean cancelled;
  private @Nullable Ending ending;
  private @Nullable Throwable cause;
  private @Nullable TridexException failure;

  /** Whether the listener has been given the first change that is not counted as delivered. */
  private boolean calling;

  Watcher(TableDef table, Watchers registry, LongConsumer awaitDurable, Listener listener) {
    this.awaitDurable = awaitDurable;
    this.table = table;
    this.registry = registry;
    this.listener = listener;
    thread = new Listening(this::run, "tridex-watch-" + table.name());
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  int table() {
    return table.id();
  }

  boolean isEnded() {
    return ended;
  }

  boolean isBehind() {
    return !ended && queuedBytes > SOFT_LIMIT;
  }

  /** Returns whether the calling thread is any listener's, of any store. */
  static boolean isAnyListening() {
    return Thread.currentThread() instanceof Listening;
  }

  public synchronized @Nullable TridexException failure() {
    if (failure == null && ending != null) {
      failure = word(ending);
    }
    return failure;
  }

  private TridexException word(Ending why) {
    String message =
        "The listener of table '%s' %s, so its subscription has ended; watch again and reread the table"
            .formatted(
                table.name(),
                switch (why) {
                  case OVERFLOW -> "has more than 32 MiB of changes to take";
                  case STALL -> "took no change for a second, with more than 4 MiB waiting";
                  case CLOSE -> "had not taken all its changes when the store was closed";
                  case ERROR -> "could not be given a change (" + cause + ")";
                });
    return why == Ending.ERROR ? new StorageException(message, cause) : new LimitException(message);
  }

  /** Stops delivery and drops what is queued. */
  public synchronized void cancel() {
    cancelled = true;
    queue.clear();
    end();
  }

  /** Takes no more changes; the thread delivers what is queued and exits. */
  synchronized void end() {
    ended = true;
    notifyAll();
  }

  /** Queues the changes of one commit, which the caller no longer changes. Never throws. */
  synchronized void offer(List<RowChange> changes, long bytes, long commit, long endAddress) {
    if (ended) {
      return;
    }
    if (queuedBytes > HARD_LIMIT || (bytes > HARD_LIMIT && changes.size() > 1)) {
      fail(Ending.OVERFLOW, null);
      return;
    }
    try {
      queue.add(new Commit(changes, commit, endAddress));
    } catch (OutOfMemoryError e) {
      fail(Ending.ERROR, e);
      return;
    }
    queuedBytes += bytes;
    offered += changes.size();
    notifyAll();
  }

  /** Ends the subscription, because a commit may not have been offered. */
  void lose(Throwable error) {
    fail(Ending.ERROR, error);
  }

  long delivered() {
    return delivered;
  }

  /** Ends a listener that is still behind, and has taken no change since it had taken that many. */
  void endIfStalledAt(long before) {
    if (isBehind() && delivered == before) {
      fail(Ending.STALL, null);
    }
    warn();
  }

  /** Waits until what is queued now is delivered, the listener stalls, or a deadline passes. */
  void drain(long deadline) {
    long target = offered;
    long seen = delivered;
    long movedAt = System.nanoTime();
    for (long now = movedAt;
        !cancelled && !isListening() && delivered < target && deadline - now > 0;
        now = System.nanoTime()) {
      if (delivered != seen) {
        seen = delivered;
        movedAt = now;
      } else if (now - movedAt > STALL_NANOS) {
        return;
      }
      Pause.nanos(LOOK_NANOS);
    }
  }

  /** Waits for the thread of an ended watcher until a deadline, and then drops what is left. */
  void finish(long deadline) {
    if (!isListening()) {
      Daemons.join(thread, deadline - System.nanoTime());
    }
    synchronized (this) {
      if (!cancelled && offered - delivered > (calling ? 1 : 0)) {
        fail(Ending.CLOSE, null);
      }
      cancel();
    }
    warn();
  }

  private boolean isListening() {
    return Thread.currentThread().equals(thread);
  }

  private synchronized void fail(Ending why, @Nullable Throwable error) {
    if (ending == null && !cancelled) {
      ending = why;
      cause = error;
    }
    end();
  }

  /** Logs a failure once. The logger is the application's code, so no lock may be held. */
  void warn() {
    try {
      TridexException told = ended ? failure() : null;
      if (told != null && !warned.getAndSet(true)) {
        Warnings.log(String.valueOf(told.getMessage()), told.getCause());
      }
    } catch (OutOfMemoryError e) {
      // It stays in failure().
    }
  }

  private void run() {
    try {
      Guard.APART.run(this::deliverAll);
    } catch (Throwable e) {
      lose(e);
      cancel();
    }
    warn();
    registry.remove(this);
  }

  private void deliverAll() {
    for (Commit commit = take(); commit != null; commit = take()) {
      for (int i = 0; i < commit.changes.size() && !cancelled; i++) {
        deliver(commit, commit.changes.get(i));
      }
    }
  }

  private void deliver(Commit commit, RowChange change) {
    Runnable call = null;
    while (call == null && !cancelled) {
      try {
        awaitDurable.accept(commit.endAddress);
        call = listener.prepare(change, commit.number);
      } catch (OutOfMemoryError e) {
        Pause.nanos(RETRY_NANOS);
      }
    }
    synchronized (this) {
      if (call == null || cancelled) {
        return;
      }
      calling = true;
    }
    try {
      call.run();
    } catch (Throwable e) {
      warnOf(e);
    }
    synchronized (this) {
      calling = false;
      queuedBytes -= change.weight();
      delivered += 1;
    }
  }

  private void warnOf(Throwable thrown) {
    try {
      Warnings.log("A listener of table '" + table.name() + "' threw", thrown);
    } catch (OutOfMemoryError e) {
      // Delivery goes on all the same.
    }
  }

  private synchronized @Nullable Commit take() {
    while (queue.isEmpty() && !ended) {
      try {
        wait();
      } catch (InterruptedException | OutOfMemoryError e) {
        // Only the subscription's end ends this thread.
      }
    }
    return queue.poll();
  }
}
