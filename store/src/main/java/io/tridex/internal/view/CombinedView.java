package io.tridex.internal.view;

import io.tridex.Page;
import io.tridex.View;
import io.tridex.internal.plan.Combination;
import io.tridex.internal.plan.MatchReader;
import io.tridex.internal.plan.Matches;
import io.tridex.internal.query.Paging;
import io.tridex.internal.query.Window;
import io.tridex.internal.query.WindowIterator;
import io.tridex.internal.record.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A combination of the engine, seen through a table's key type and codec. */
final class CombinedView<K, V> extends TableView<K, V> {
  /** How many entries an iteration is planned for. It changes its plan if it goes on. */
  private static final int LIKELY_ITERATED = 16;

  private final Combination combination;

  CombinedView(TableAccess<K, V> access, Combination combination) {
    super(access);
    this.combination = combination;
  }

  @Override
  Combination combination() {
    return combination;
  }

  @Override
  public View<K, V> reversed() {
    return new CombinedView<>(access, combination.reversed());
  }

  @Override
  public View<K, V> skip(long count) {
    return new CombinedView<>(access, combination.skip(count));
  }

  @Override
  public View<K, V> limit(long count) {
    return new CombinedView<>(access, combination.limit(count));
  }

  @Override
  public long count() {
    return evaluate((scope, matches) -> matches.count());
  }

  @Override
  public long sum() {
    return summed(this.<@Nullable Long>evaluate((scope, matches) -> matches.sum()));
  }

  @Override
  public @Nullable Row row(long rank, Row.Detail detail) {
    List<Row> rows =
        evaluate(
            (scope, matches) -> {
              matches.skip(rank < 0 ? Long.MAX_VALUE : rank);
              return matches.reader(1).take(1, detail);
            });
    return rows.isEmpty() ? null : rows.get(0);
  }

  @Override
  public long rankOf(K key) {
    byte[] keyBytes = access.format().keyBytes(key);
    return evaluate(
        (scope, matches) -> {
          long offset = matches.offsetOf(keyBytes);
          if (offset < 0) {
            return offset;
          }
          matches.window().limit(offset);
          return matches.count();
        });
  }

  @Override
  public WindowIterator<Row> rows(Row.Detail detail) {
    return rows(null, detail);
  }

  private WindowIterator<Row> rows(@Nullable String cursor, Row.Detail detail) {
    return evaluate(
        (scope, matches) -> {
          MatchReader reader = after(cursor, matches).reader(LIKELY_ITERATED);
          return new WindowIterator<>(
              scope, Long.MAX_VALUE, most -> reader.take(most, detail), reader::hasMore);
        });
  }

  private static Matches after(@Nullable String cursor, Matches matches) {
    if (cursor != null) {
      Paging.keepAfter(matches.window(), cursor);
    }
    return matches;
  }

  @Override
  public Stream<Map.Entry<K, V>> stream(@Nullable String cursor) {
    return stream(rows(cursor, Row.Detail.ALL), access.format()::entry);
  }

  @Override
  public @Nullable String cursorAfter(K key) {
    byte[] keyBytes = access.format().keyBytes(key);
    return this.<@Nullable String>evaluate(
        (scope, matches) -> {
          long offset = matches.offsetOf(keyBytes);
          if (offset < 0) {
            throw absent(key);
          }
          String cursor = Paging.cursorAfter(matches.window(), offset);
          matches.window().skip(offset + 1);
          return matches.reader(1).hasNext() ? cursor : null;
        });
  }

  @Override
  public List<K> keys() {
    return list(Row.Detail.KEY, access.format()::key);
  }

  @Override
  public List<V> values() {
    return list(Row.Detail.ALL, access.format()::value);
  }

  private <T> List<T> list(Row.Detail detail, Function<Row, T> decoder) {
    return evaluate(
        (scope, matches) -> {
          List<T> list = new ArrayList<>();
          matches.reader(Long.MAX_VALUE).addTo(list, Long.MAX_VALUE, detail, decoder);
          return list;
        });
  }

  @Override
  public Map.@Nullable Entry<K, V> pollFirst() {
    access.beforeOrderedWrite();
    // A filter may itself write, so the record is looked up again and a failure undoes all.
    return access.<Map.@Nullable Entry<K, V>>writeAtomically(
        writer -> {
          Row row = row(0, Row.Detail.ALL);
          Map.Entry<K, V> entry = access.format().entryOrNull(row);
          if (row != null) {
            writer.remove(row.key());
          }
          return entry;
        });
  }

  @Override
  public Page<K, V> page(@Nullable String cursor, int size) {
    checkSize(size);
    return evaluate(
        (scope, matches) -> {
          MatchReader reader = after(cursor, matches).reader(size + 1L);
          List<Map.Entry<K, V>> entries = new ArrayList<>();
          reader.addTo(entries, size, Row.Detail.ALL, access.format()::entry);
          long last = entries.size() == size ? reader.lastOffset() : -1;
          return new Page<>(
              entries, last >= 0 && reader.hasNext() ? reader.cursorAfter(last) : null);
        });
  }

  @Override
  public Page<K, V> pageBefore(@Nullable String cursor, int size) {
    checkSize(size);
    return evaluate(
        (scope, matches) -> {
          Paging.keepBefore(matches.window(), cursor);
          Window forwards = matches.window().copy();
          matches.reverse();
          MatchReader reader = matches.reader(size + 1L);
          List<Map.Entry<K, V>> entries = new ArrayList<>();
          reader.addTo(entries, size, Row.Detail.ALL, access.format()::entry);
          Collections.reverse(entries);
          return new Page<>(
              entries,
              reader.hasNext()
                  ? Paging.cursorAfter(forwards, forwards.count() - 1 - reader.nextOffset())
                  : null);
        });
  }
}
