package io.tridex.internal.disk;

import io.tridex.internal.host.Preload;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * The mapped parts of a file that an {@link Appender} copies into. Any thread may call it. Its
 * monitor keeps a window from being given up in the middle of a copy, and is never held for longer.
 */
final class AppendWindows {
  /** Not a record, whose {@code equals} needs heap when it is first called. */
  private static final class Placed {
    final Appender.Window window;
    final long start;
    final long end;

    Placed(Appender.Window window, long start, long end) {
      this.window = window;
      this.start = start;
      this.end = end;
    }
  }

  static {
    Preload.classes(MethodHandles.lookup(), List.of(Placed.class));
  }

  /** Those in use, in the file's order. */
  private final Queue<Placed> open = new ConcurrentLinkedQueue<>();

  /**
   * Those that have been given up. From Java 22 on, unmapping stops every thread in turn, so the
   * writer leaves it to the next force.
   */
  private final Queue<Placed> passed = new ConcurrentLinkedQueue<>();

  private volatile long end;

  /** Returns where the last window ends, or 0. */
  long end() {
    return end;
  }

  /** Takes a window that ends after all the others. If it throws, it has not. */
  synchronized void add(Appender.Window window, long from, long to) {
    open.add(new Placed(window, from, to));
    end = to;
  }

  /** Makes an append and returns true, if it lies within one window. */
  synchronized boolean put(long offset, byte[] bytes, int from, int count) throws IOException {
    Placed first = firstThatReaches(offset + count);
    if (first == null || offset < first.start) {
      return false;
    }
    first.window.put((int) (offset - first.start), bytes, from, count);
    return true;
  }

  private @Nullable Placed firstThatReaches(long offset) {
    Placed first = open.peek();
    for (; first != null && first.end < offset; first = open.peek()) {
      passed.add(first);
      open.remove();
    }
    return first;
  }

  /** Gives up all windows and unmaps them. May be repeated. */
  void unmap() {
    if (end > 0) {
      synchronized (this) {
        firstThatReaches(Long.MAX_VALUE);
        end = 0;
      }
    }
    for (Placed old = passed.peek(); old != null; old = passed.peek()) {
      old.window.close();
      passed.remove(old);
    }
  }

  /** As {@link #unmap}, but it needs no heap. No append may be under way. */
  synchronized void close() {
    end = 0;
    for (Placed last = open.peek(); last != null; last = open.peek()) {
      last.window.close();
      open.remove();
    }
    unmap();
  }
}
