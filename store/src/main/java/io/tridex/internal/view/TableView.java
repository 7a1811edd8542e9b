package io.tridex.internal.view;

import static java.util.Objects.requireNonNull;

import io.tridex.View;
import io.tridex.error.SchemaException;
import io.tridex.internal.codec.RowFormat;
import io.tridex.internal.plan.Combination;
import io.tridex.internal.plan.Matches;
import io.tridex.internal.query.QueryScope;
import io.tridex.internal.query.WindowIterator;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.text.Names;
import java.time.Duration;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** What all views of a table share: they combine with each other, and can be waited on. */
public abstract class TableView<K, V> implements View<K, V> {
  /** A user's test, applied to a row. Equal ones let their waiters stand in one line. */
  private record ValueTest<V>(RowFormat<?, V> format, Predicate<? super V> test)
      implements Predicate<Row> {
    @Override
    public boolean test(Row row) {
      return test.test(format.value(row));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ValueTest<?> that
          && test.equals(that.test)
          && format.codec().equals(that.format.codec());
    }

    @Override
    public int hashCode() {
      return test.hashCode();
    }
  }

  final TableAccess<K, V> access;

  TableView(TableAccess<K, V> access) {
    this.access = access;
  }

  abstract Combination combination();

  /** Returns the record of the entry at a rank, or null. */
  public abstract @Nullable Row row(long rank, Row.Detail detail);

  public abstract WindowIterator<Row> rows(Row.Detail detail);

  /** Runs a query on what the view comes to now. */
  final <R extends @Nullable Object> R evaluate(BiFunction<QueryScope, Matches, R> query) {
    TableDef table = access.table();
    return access
        .source()
        .readAtLength(
            table,
            scope ->
                query.apply(scope, combination().in(scope, table, access.engine().planning())));
  }

  @Override
  public final View<K, V> and(View<K, V> other) {
    return new CombinedView<>(access, combination().and(operand(other)));
  }

  @Override
  public final View<K, V> or(View<K, V> other) {
    return new CombinedView<>(access, combination().or(operand(other)));
  }

  @Override
  public final View<K, V> except(View<K, V> other) {
    return new CombinedView<>(access, combination().except(operand(other)));
  }

  @Override
  public final View<K, V> filter(Predicate<? super V> test) {
    return new CombinedView<>(
        access,
        combination().filter(new ValueTest<>(access.format(), requireNonNull(test, "test"))));
  }

  private Combination operand(View<K, V> other) {
    if (!(requireNonNull(other, "other") instanceof TableView<K, V> view)) {
      throw new IllegalArgumentException(
          "Only a view that a table made can be combined, not a " + other.getClass().getName());
    }
    access.checkSameSource(view.access);
    return view.combination();
  }

  @Override
  public final String explain() {
    return evaluate((scope, matches) -> matches.explain());
  }

  /** Returns a sum, which is null if the view has no weights. */
  final long summed(@Nullable Long sum) {
    if (sum == null) {
      throw new SchemaException(
          "This view of table '%s' is not within one summing index; give Store.table one made with SortedIndex.summing, and begin the view there or narrow it with and()"
              .formatted(access.table().name()));
    }
    return sum;
  }

  @Override
  public final Map.@Nullable Entry<K, V> first() {
    return nth(0);
  }

  @Override
  public final Map.@Nullable Entry<K, V> last() {
    return reversed().first();
  }

  @Override
  public final Map.@Nullable Entry<K, V> nth(long rank) {
    return access.format().entryOrNull(row(rank, Row.Detail.ALL));
  }

  @Override
  public final Iterator<Map.Entry<K, V>> iterator() {
    return decoded(rows(Row.Detail.ALL), access.format()::entry);
  }

  @Override
  public final Spliterator<Map.Entry<K, V>> spliterator() {
    return stream().spliterator();
  }

  @Override
  public final Stream<Map.Entry<K, V>> stream() {
    return stream(rows(Row.Detail.ALL), access.format()::entry);
  }

  @Override
  public final Map.@Nullable Entry<K, V> pollLast() {
    return reversed().pollFirst();
  }

  @Override
  public final Map.@Nullable Entry<K, V> takeFirst(Duration timeout) throws InterruptedException {
    // Looking first keeps a taker that would find nothing away from the write lock.
    return await("takeFirst", timeout, () -> row(0, Row.Detail.KEY) == null ? null : pollFirst());
  }

  @Override
  public final Map.@Nullable Entry<K, V> awaitFirst(Duration timeout) throws InterruptedException {
    return await("awaitFirst", timeout, this::first);
  }

  private Map.@Nullable Entry<K, V> await(
      String call, Duration timeout, Supplier<Map.@Nullable Entry<K, V>> attempt)
      throws InterruptedException {
    long nanos = TimeUnit.NANOSECONDS.convert(requireNonNull(timeout, "timeout"));
    access.checkLive();
    return access.engine().await(call, access.table(), combination(), nanos, attempt);
  }

  @Override
  public final long removeAll() {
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

  final NoSuchElementException absent(K key) {
    return new NoSuchElementException(
        "The view has no record " + Names.quote(access.format().keyType().format(key)));
  }

  static void checkSize(int size) {
    if (size <= 0) {
      throw new IllegalArgumentException("The page size must be positive, not " + size);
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
