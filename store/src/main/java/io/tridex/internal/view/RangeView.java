package io.tridex.internal.view;

import io.tridex.Codec;
import io.tridex.Page;
import io.tridex.Scan;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.error.LimitException;
import io.tridex.internal.plan.Combination;
import io.tridex.internal.query.Paging;
import io.tridex.internal.query.QueryScope;
import io.tridex.internal.query.Selection;
import io.tridex.internal.query.Window;
import io.tridex.internal.query.WindowIterator;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A selection of the engine, seen through a table's key type and codec. */
public class RangeView<K, V> extends TableView<K, V> {
  private record Cut<N>(WindowIterator<Row> rows, N next) {}

  final Selection selection;

  public RangeView(TableAccess<K, V> access, Selection selection) {
    super(access);
    this.selection = selection;
  }

  @Override
  final Combination combination() {
    return Combination.of(selection);
  }

  @Override
  public View<K, V> reversed() {
    return new RangeView<>(access, selection.reversed());
  }

  @Override
  public View<K, V> skip(long count) {
    return new RangeView<>(access, selection.skip(count));
  }

  @Override
  public View<K, V> limit(long count) {
    return new RangeView<>(access, selection.limit(count));
  }

  @Override
  public long count() {
    return access.source().read(scope -> selection.in(scope).count());
  }

  @Override
  public long sum() {
    return summed(
        access
            .source()
            .<@Nullable Long>read(
                scope -> {
                  Window window = selection.in(scope);
                  IndexDef index = window.index();
                  return index != null && index.isSumming() ? window.sum() : null;
                }));
  }

  @Override
  public final WindowIterator<Row> rows(Row.Detail detail) {
    return WindowIterator.rows(access.source(), selection, detail);
  }

  public final WindowIterator<Row> rows() {
    return rows(Row.Detail.ALL);
  }

  @Override
  public final @Nullable Row row(long rank, Row.Detail detail) {
    return access.source().read(scope -> selection.in(scope).nth(rank, detail));
  }

  @Override
  public long rankOf(K key) {
    byte[] keyBytes = access.format().keyBytes(key);
    return access.source().read(scope -> rankOf(keyBytes, scope));
  }

  private long rankOf(byte[] key, QueryScope scope) {
    Window window = selection.in(scope);
    Row row = scope.find(access.table(), key, Row.Detail.INDEX_KEYS);
    return row == null ? -1 : window.rankOf(row);
  }

  @Override
  public Stream<Map.Entry<K, V>> stream(@Nullable String cursor) {
    WindowIterator<Row> rows =
        access
            .source()
            .read(scope -> WindowIterator.rows(scope, after(cursor, scope), Row.Detail.ALL));
    return stream(rows, access.format()::entry);
  }

  private Window after(@Nullable String cursor, QueryScope scope) {
    Window window = selection.in(scope);
    Paging.keepAfter(window, cursor);
    return window;
  }

  @Override
  public @Nullable String cursorAfter(K key) {
    byte[] keyBytes = access.format().keyBytes(key);
    return access
        .source()
        .read(
            scope -> {
              long rank = rankOf(keyBytes, scope);
              if (rank < 0) {
                throw absent(key);
              }
              return Paging.keepFirst(selection.skip(rank).in(scope), 1);
            });
  }

  @Override
  public List<K> keys() {
    return list(rows(Row.Detail.KEY), access.format()::key);
  }

  @Override
  public List<V> values() {
    Codec<V> codec = access.format().codec();
    // Only the cache needs to know where a value came from.
    return codec.cacheable()
        ? list(rows(), access.format()::value)
        : list(WindowIterator.values(access.source(), selection), codec::decode);
  }

  @Override
  public Map.@Nullable Entry<K, V> pollFirst() {
    access.beforeOrderedWrite();
    return access.write(
        writer -> {
          Row row = row(0, Row.Detail.ALL);
          // Decoded first, so that a record that cannot be read is not lost.
          Map.Entry<K, V> entry = access.format().entryOrNull(row);
          if (row != null) {
            writer.remove(row);
          }
          return entry;
        });
  }

  @Override
  public Page<K, V> page(@Nullable String cursor, int size) {
    checkSize(size);
    return page(
        window -> {
          Paging.keepAfter(window, cursor);
          return Paging.keepFirst(window, size);
        });
  }

  @Override
  public Page<K, V> pageBefore(@Nullable String cursor, int size) {
    checkSize(size);
    return page(
        window -> {
          Paging.keepBefore(window, cursor);
          return Paging.keepLast(window, size);
        });
  }

  /** Takes what narrows the window to the page, and gives its cursor. */
  private Page<K, V> page(Function<Window, @Nullable String> cutter) {
    Cut<Optional<String>> cut =
        access
            .source()
            .read(
                scope -> {
                  Window window = selection.in(scope);
                  Optional<String> next = Optional.ofNullable(cutter.apply(window));
                  return new Cut<>(WindowIterator.rows(scope, window, Row.Detail.ALL), next);
                });
    return new Page<>(list(cut.rows, access.format()::entry), cut.next.orElse(null));
  }

  /** See {@link Table#scan}. The selection must be all of insertion order. */
  public Scan<K> scan(long cursor, int size) {
    checkSize(size);
    if (cursor < 0) {
      throw new IllegalArgumentException("The cursor is negative: " + cursor);
    }
    Cut<Long> cut =
        access
            .source()
            .read(
                scope -> {
                  Window window = selection.in(scope);
                  long next = Paging.keepStep(window, cursor, size);
                  return new Cut<>(WindowIterator.rows(scope, window, Row.Detail.KEY), next);
                });
    return new Scan<>(list(cut.rows, access.format()::key), cut.next);
  }

  private static <S, T> List<T> list(WindowIterator<S> rows, Function<S, T> decoder) {
    try (rows) {
      if (rows.count() > Integer.MAX_VALUE - 8) {
        throw new LimitException(
            "The view has "
                + rows.count()
                + " entries, more than a list can hold; iterate over it");
      }
      List<T> list = new ArrayList<>((int) rows.count());
      while (rows.hasNext()) {
        list.add(decoder.apply(rows.next()));
      }
      return list;
    }
  }
}
