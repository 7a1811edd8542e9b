package io.tridex.internal.query;

import io.tridex.internal.host.StackRoom;
import io.tridex.internal.record.Row;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over a window in batches. A short window is read at once. For a longer one the state is
 * pinned, until the iterator reaches its end, is closed, or is collected.
 *
 * @param <T> what it gives
 */
public final class WindowIterator<T> implements Iterator<T>, AutoCloseable {
  private static final int BATCH = 256;

  /** The first batch of a long iteration, which is often abandoned early. */
  private static final int FIRST_BATCH = 16;

  private interface Taker<T> {
    List<T> take(Window window, int most);
  }

  private final Window window;
  private final Taker<T> taker;
  private final long count;
  private @Nullable PinnedState pinned;
  private List<T> batch = List.of();
  private int next;

  private WindowIterator(QueryScope scope, Window window, Taker<T> taker) {
    this.window = window;
    this.taker = taker;
    this.count = window.count();
    if (count > 0) {
      batch = taker.take(window, count <= BATCH ? BATCH : FIRST_BATCH);
    }
    if (window.count() > 0) {
      pinned = scope.pin();
    }
  }

  /** Begins to iterate over the rows of a window, within the query that made the window. */
  public static WindowIterator<Row> rows(QueryScope scope, Window window, Row.Detail detail) {
    return new WindowIterator<>(scope, window, (rest, most) -> rest.takeRows(most, detail));
  }

  /** Begins to iterate over the rows of a selection. */
  public static WindowIterator<Row> rows(RowSource source, Selection selection, Row.Detail detail) {
    return source.read(scope -> rows(scope, selection.in(scope), detail));
  }

  /** Begins to iterate over the whole rows of a selection. */
  public static WindowIterator<Row> rows(RowSource source, Selection selection) {
    return rows(source, selection, Row.Detail.ALL);
  }

  /** Begins to iterate over the values of a selection, which costs less than over its rows. */
  public static WindowIterator<byte[]> values(RowSource source, Selection selection) {
    return source.read(
        scope -> new WindowIterator<>(scope, selection.in(scope), Window::takeValues));
  }

  /** Begins to iterate over the distinct keys of a sorted selection, each with its count. */
  public static WindowIterator<Map.Entry<byte[], Long>> counts(
      RowSource source, Selection selection) {
    return source.read(
        scope -> new WindowIterator<>(scope, selection.in(scope), Window::takeCounts));
  }

  /** Returns the number of entries that the window had. */
  public long count() {
    return count;
  }

  @Override
  public boolean hasNext() {
    if (next == batch.size() && pinned != null) {
      batch = pinned.read(scope -> taker.take(window, BATCH));
      next = 0;
      if (window.count() == 0) {
        release();
      }
    }
    return next < batch.size();
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return batch.get(next++);
  }

  @Override
  public void close() {
    StackRoom.ensure();
    release();
  }

  private void release() {
    if (pinned != null) {
      pinned.close();
      pinned = null;
    }
  }
}
