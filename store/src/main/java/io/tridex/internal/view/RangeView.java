package io.tridex.internal.view;

import io.tridex.Codec;
import io.tridex.Page;
import io.tridex.Scan;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.error.LimitException;
import io.tridex.internal.query.QueryScope;
import io.tridex.internal.query.Selection;
import io.tridex.internal.query.Window;
import io.tridex.internal.query.WindowIterator;
import io.tridex.internal.record.Row;
import io.tridex.internal.text.Names;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A selection of the engine, seen through a table's key type and codec. */
public class RangeView<K, V> implements View<K, V> {
  private record Cut<N>(WindowIterator<Row> rows, N next) {}

  final TableAccess<K, V> access;
  final Selection selection;

  public RangeView(TableAccess<K, V> access, Selection selection) {
    this.access = access;
    this.selection = selection;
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
  public Map.@Nullable Entry<K, V> first() {
    return nth(0);
  }

  @Override
  public Map.@Nullable Entry<K, V> last() {
    return reversed().first();
  }

  @Override
  public Map.@Nullable Entry<K, V> nth(long rank) {
    return access.format().entryOrNull(row(rank, Row.Detail.ALL));
  }

  public final WindowIterator<Row> rows(Row.Detail detail) {
    return WindowIterator.rows(access.source(), selection, detail);
  }

  public final WindowIterator<Row> rows() {
    return rows(Row.Detail.ALL);
  }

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
  public Iterator<Map.Entry<K, V>> iterator() {
    return decoded(rows(), access.format()::entry);
  }

  @Override
  public Spliterator<Map.Entry<K, V>> spliterator() {
    return stream().spliterator();
  }

  @Override
  public Stream<Map.Entry<K, V>> stream() {
    return stream(rows(), access.format()::entry);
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
    if (cursor != null) {
      window.resumeAfter(cursor);
    }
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
                throw new NoSuchElementException(
                    "The view has no record " + Names.quote(access.format().keyType().format(key)));
              }
              return selection.skip(rank).in(scope).cutPage(1);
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
  public Map.@Nullable Entry<K, V> pollLast() {
    return reversed().pollFirst();
  }

  @Override
  public long removeAll() {
    access.beforeOrderedWrite();
    return access.writeAtomically(
        writer -> {
          long removed = 0;
          try (WindowIterator<Row> rows = rows(Row.Detail.KEY)) {
            while (rows.hasNext()) {
              // A record comes again under each of its keys in a multi-valued index.
              removed += writer.remove(rows.next().key()) ? 1 : 0;
            }
          }
          return removed;
        });
  }

  @Override
  public Page<K, V> page(@Nullable String cursor, int size) {
    checkSize(size);
    Cut<Optional<String>> cut =
        access
            .source()
            .read(
                scope -> {
                  Window window = after(cursor, scope);
                  Optional<String> next = Optional.ofNullable(window.cutPage(size));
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
                  long next = window.cutScan(cursor, size);
                  return new Cut<>(WindowIterator.rows(scope, window, Row.Detail.KEY), next);
                });
    return new Scan<>(list(cut.rows, access.format()::key), cut.next);
  }

  private static void checkSize(int size) {
    if (size <= 0) {
      throw new IllegalArgumentException("The page size must be positive, not " + size);
    }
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

  /** Closing the stream is not needed, but releases its snapshot sooner. */
  static <S, T> Stream<T> stream(WindowIterator<S> walk, Function<S, T> decoder) {
    int traits = Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.IMMUTABLE;
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(decoded(walk, decoder), traits), false)
        .onClose(walk::close);
  }

  private static <S, T> Iterator<T> decoded(WindowIterator<S> walk, Function<S, T> decoder) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return walk.hasNext();
      }

      @Override
      public T next() {
        return decoder.apply(walk.next());
      }
    };
  }
}
