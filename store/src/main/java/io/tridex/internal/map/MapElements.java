package io.tridex.internal.map;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.query.WindowIterator;
import io.tridex.internal.record.Row;
import java.util.AbstractCollection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The keys, values or entries of a {@link TableMap}: one element for each record. */
abstract class MapElements<K, V, E> extends AbstractCollection<E> {
  final TableMap<K, V> map;

  MapElements(TableMap<K, V> map) {
    this.map = map;
  }

  abstract E element(Row row);

  /** Returns how much of a record an element needs. */
  Row.Detail detail() {
    return Row.Detail.ALL;
  }

  /** Returns the first record that has this element, or null. */
  abstract @Nullable Row find(@Nullable Object element);

  @Override
  public final int size() {
    return map.size();
  }

  @Override
  public final void clear() {
    map.clear();
  }

  @Override
  public boolean contains(@Nullable Object element) {
    return find(element) != null;
  }

  @Override
  public final boolean remove(@Nullable Object element) {
    return map.removeFound(() -> find(element));
  }

  @Override
  public final boolean removeIf(Predicate<? super E> filter) {
    requireNonNull(filter, "filter");
    return removeRows(row -> filter.test(element(row)));
  }

  /** Removes the matching records in one commit, or none if the filter throws. */
  final boolean removeRows(Predicate<Row> filter) {
    map.access.beforeOrderedWrite();
    return map.access.writeAtomically(
        writer -> {
          boolean removed = false;
          try (WindowIterator<Row> rows = map.records.rows(detail())) {
            while (rows.hasNext()) {
              Row row = rows.next();
              removed |= filter.test(row) && removeKeyOf(row);
            }
          }
          return removed;
        });
  }

  /** The row is from a snapshot, so the record that has its key now is looked up again. */
  private boolean removeKeyOf(Row row) {
    return map.table.remove(map.format.key(row));
  }

  @Override
  public final Iterator<E> iterator() {
    WindowIterator<Row> rows = map.records.rows(detail());
    return new Iterator<>() {
      private @Nullable Row last;

      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public E next() {
        Row row = rows.next();
        last = row;
        return element(row);
      }

      @Override
      public void remove() {
        if (last == null) {
          throw new IllegalStateException("Call next() before each remove()");
        }
        removeKeyOf(last);
        last = null;
      }
    };
  }

  /** Not sized: the size and the iterator would come from two different states. */
  @Override
  public final Spliterator<E> spliterator() {
    return Spliterators.spliteratorUnknownSize(
        iterator(), Spliterator.ORDERED | Spliterator.NONNULL);
  }
}
