package io.tridex.internal.engine;

import io.tridex.internal.host.StackRoom;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over a window in batches. A short window is read at once. For a longer one the state is
 * frozen, until the walk reaches its end, is closed, or is collected.
 *
 * @param <T> what it gives
 */
public final class WindowIterator<T> implements Iterator<T>, AutoCloseable {
  private static final int BATCH = 256;

  /** The first batch of a long walk, which is often abandoned early. */
  private static final int FIRST_BATCH = 16;

  private interface Taker<T> {
    List<T> take(Window window, int most);
  }

  private final Window window;
  private final Taker<T> taker;
  private final long count;
  private @Nullable PinnedState frozen;
  private List<T> batch = List.of();
  private int next;

  private WindowIterator(QueryScope reading, Window window, Taker<T> taker) {
    this.window = window;
    this.taker = taker;
    this.count = window.count();
    if (count > 0) {
      batch = taker.take(window, count <= BATCH ? BATCH : FIRST_BATCH);
    }
    if (window.count() > 0) {
      frozen = reading.freeze();
    }
  }

  /** Begins a walk over the rows of a window, within the query that made the window. */
  public static WindowIterator<Row> rows(QueryScope reading, Window window, Row.Detail detail) {
    return new WindowIterator<>(
        reading, window, (rest, most) -> rest.take(most, detail, Row::keep));
  }

  /** Begins a walk over the rows of a selection. */
  public static WindowIterator<Row> rows(RowSource source, Selection selection, Row.Detail detail) {
    return source.read(reading -> rows(reading, selection.in(reading), detail));
  }

  /** Begins a walk over the whole rows of a selection. */
  public static WindowIterator<Row> rows(RowSource source, Selection selection) {
    return rows(source, selection, Row.Detail.ALL);
  }

  /** Begins a walk over the values of a selection, which costs less than one over its rows. */
  public static WindowIterator<byte[]> values(RowSource source, Selection selection) {
    return source.read(
        reading ->
            new WindowIterator<>(
                reading,
                selection.in(reading),
                (window, most) -> window.take(most, Row.Detail.ALL, Row::value)));
  }

  /** Begins a walk over the distinct keys of a sorted selection, each with its count. */
  public static WindowIterator<Map.Entry<byte[], Long>> counts(
      RowSource source, Selection selection) {
    return source.read(
        reading -> new WindowIterator<>(reading, selection.in(reading), Window::takeCounts));
  }

  /** Returns the number of entries that the window had. */
  public long count() {
    return count;
  }

  @Override
  public boolean hasNext() {
    if (next == batch.size() && frozen != null) {
      batch = frozen.read(reading -> taker.take(window, BATCH));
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
    if (frozen != null) {
      frozen.close();
      frozen = null;
    }
  }
}
