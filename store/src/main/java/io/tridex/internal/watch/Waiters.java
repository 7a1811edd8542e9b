package io.tridex.internal.watch;

import io.tridex.internal.state.State;
import io.tridex.internal.state.TableState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads that wait for a view to have a record. Those with equal views stand in one line. A
 * commit wakes the first of each line of its tables, and whoever leaves a line wakes the next. So a
 * record costs the same with any number of waiters, and they are served in order.
 */
public final class Waiters {
  private record Topic(int table, Object view) {}

  private static final class Line {
    final Topic topic;

    /**
     * The ends of a linked list, so that leaving needs no heap. They change under the waiters'
     * lock.
     */
    volatile @Nullable Waiter first;

    @Nullable Waiter last;

    Line(Topic topic) {
      this.topic = topic;
    }
  }

  /** One thread's place in a line. */
  public final class Waiter implements AutoCloseable {
    private final Thread thread = Thread.currentThread();
    private final Line line;
    private final AtomicBoolean woken = new AtomicBoolean();
    private @Nullable Waiter ahead;
    private @Nullable Waiter behind;

    private Waiter(Line line) {
      this.line = line;
    }

    /** Returns true once it is worth looking at the view again, or false after that long. */
    public boolean await(long nanos) throws InterruptedException {
      long start = System.nanoTime();
      for (long left = nanos; left > 0; left = nanos - (System.nanoTime() - start)) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        } else if (woken.getAndSet(false) || closed) {
          return true;
        }
        LockSupport.parkNanos(this, left);
      }
      return false;
    }

    private void wake() {
      if (!woken.getAndSet(true)) {
        try {
          LockSupport.unpark(thread);
        } catch (OutOfMemoryError e) {
          woken.set(false); // Waking a virtual thread takes heap. The next commit tries again.
        }
      }
    }

    @Override
    public void close() {
      leave(this);
    }
  }

  /** Guarded by this, which is never held while a thread waits. */
  private final Map<Topic, Line> byTopic = new HashMap<>();

  /**
   * The same lines. It is replaced, so that a writer needs neither a lock nor heap to go through
   * it.
   */
  private volatile List<Line> lines = List.of();

  private volatile boolean closed;

  /** Puts the calling thread in a line. If it is the first there, it is woken at once. */
  public synchronized Waiter join(int table, Object view) {
    Topic topic = new Topic(table, view);
    Line known = byTopic.get(topic);
    Line line = known == null ? new Line(topic) : known;
    Waiter waiter = new Waiter(line);
    if (known == null) {
      List<Line> more = new ArrayList<>(lines);
      more.add(line);
      lines = more;
      byTopic.put(topic, line);
    }
    waiter.ahead = line.last;
    if (line.last == null) {
      waiter.woken.set(true);
      line.first = waiter;
    } else {
      line.last.behind = waiter;
    }
    line.last = waiter;
    return waiter;
  }

  private synchronized void leave(Waiter waiter) {
    Line line = waiter.line;
    if (waiter.behind == null) {
      line.last = waiter.ahead;
    } else {
      waiter.behind.ahead = waiter.ahead;
    }
    if (waiter.ahead != null) {
      waiter.ahead.behind = waiter.behind;
      return;
    }
    line.first = waiter.behind;
    if (waiter.behind != null) {
      waiter.behind.wake();
      return;
    }
    try {
      List<Line> fewer = new ArrayList<>(lines);
      fewer.remove(line);
      byTopic.remove(line.topic);
      lines = fewer;
    } catch (OutOfMemoryError e) {
      // An empty line does no harm, and the caller may hold a record that it must not lose.
    }
  }

  /**
   * Wakes those whose table the last commit has changed or dropped, or all if there is no state to
   * tell by. It needs no heap, and never throws.
   */
  public void committed(@Nullable State state) {
    List<Line> all = lines;
    for (int i = 0; i < all.size(); i++) {
      TableState table = state == null ? null : state.find(all.get(i).topic.table);
      Waiter first = all.get(i).first;
      if (first != null
          && (state == null || table == null || table.changedIn() == state.commit())) {
        first.wake();
      }
    }
  }

  /** Ends all waits, now and later. The store must be closing. */
  public void close() {
    closed = true;
    committed(null);
  }
}
