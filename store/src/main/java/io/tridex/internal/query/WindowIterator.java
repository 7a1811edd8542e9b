package io.tridex.internal.query;

import io.tridex.internal.host.StackRoom;
import io.tridex.internal.record.Row;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over a window, or over some of its entries, in batches. A short window is read at once.
 * For a longer one the state is pinned, until the iterator reaches its end, is closed, or is
 * collected.
 *
 * @param <T> what it gives
 */
public final class WindowIterator<T> implements Iterator<T>, AutoCloseable {
  private static final int BATCH = 256;

  /** The first batch of a long iteration, which is often abandoned early. */
  private static final int FIRST_BATCH = 16;

  private final IntFunction<List<T>> take;
  private final BooleanSupplier hasMore;
  private final long count;
  private @Nullable PinnedState pinned;
  private List<T> batch;
  private int next;

  /**
   * Begins within a query.
   *
   * @param count how many there are at most
   * @param take gives up to that many more, and none only at the end
   * @param hasMore tells whether there may be more
   */
  public WindowIterator(
      QueryScope scope, long count, IntFunction<List<T>> take, BooleanSupplier hasMore) {
    this.take = take;
    this.hasMore = hasMore;
    this.count = count;
    batch = count == 0 ? List.of() : take.apply(count <= BATCH ? BATCH : FIRST_BATCH);
    if (hasMore.getAsBoolean()) {
      pinned = scope.pin();
    }
  }

  private static <T> WindowIterator<T> over(
      QueryScope scope, Window window, IntFunction<List<T>> take) {
    return new WindowIterator<>(scope, window.count(), take, () -> window.count() > 0);
  }

  /** Begins to iterate over the rows of a window, within the query that made the window. */
  public static WindowIterator<Row> rows(QueryScope scope, Window window, Row.Detail detail) {
    return over(scope, window, most -> window.takeRows(most, detail));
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
        scope -> {
          Window window = selection.in(scope);
          return over(scope, window, window::takeValues);
        });
  }

  /**
   * Begins to iterate over the distinct keys of a sorted selection; see {@link Window#takeCounts}.
   */
  public static WindowIterator<Map.Entry<byte[], Long>> counts(
      RowSource source, Selection selection, @Nullable ToIntFunction<byte[]> length) {
    return source.read(
        scope -> {
          Window window = selection.in(scope);
          return over(scope, window, most -> window.takeCounts(most, length));
        });
  }

  /** Returns the number of entries that the window had. */
  public long count() {
    return count;
  }

  @Override
  public boolean hasNext() {
    if (next == batch.size() && pinned != null) {
      batch = pinned.read(scope -> take.apply(BATCH));
      next = 0;
      if (!hasMore.getAsBoolean()) {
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
