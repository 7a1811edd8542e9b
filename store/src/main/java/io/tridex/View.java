package io.tridex;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, lazy description of a run of records. Each call that returns data reads one
 * consistent state. An iterator or stream sees the table as it was when it began and needs no
 * closing. In a multi-valued index a record comes once for each of its keys. A removal that throws
 * removes nothing. Once its index or table is dropped, a view throws {@link
 * io.tridex.error.SchemaException}.
 *
 * @param <K> the primary key
 * @param <V> the value
 */
public interface View<K, V> extends Iterable<Map.Entry<K, V>> {
  /** Returns the exact reverse of this view. O(1). */
  View<K, V> reversed();

  /**
   * Returns this view without its first {@code count} entries. O(1), and no cost to later reads.
   *
   * @throws IllegalArgumentException if the count is negative
   */
  View<K, V> skip(long count);

  /**
   * Returns at most the first {@code count} entries of this view. O(1).
   *
   * @throws IllegalArgumentException if the count is negative
   */
  View<K, V> limit(long count);

  /** Returns the number of entries. O(log n). */
  long count();

  /** Returns the first entry, or null if the view is empty. O(log n). */
  Map.@Nullable Entry<K, V> first();

  /** Returns the last entry, or null if the view is empty. O(log n). */
  Map.@Nullable Entry<K, V> last();

  /** Returns the entry at a rank, counted from 0, or null if there is none. O(log n). */
  Map.@Nullable Entry<K, V> nth(long rank);

  /** Returns the rank at which a record first comes in this view, or -1. O(log n). */
  long rankOf(K key);

  /**
   * Returns an iterator over the view as it is now. O(log n), then O(1) per entry. It cannot
   * remove.
   */
  @Override
  Iterator<Map.Entry<K, V>> iterator();

  /** Returns the entries as a lazy stream. O(log n), then O(1) per entry. */
  Stream<Map.Entry<K, V>> stream();

  /**
   * Returns the entries after a cursor as a lazy stream, or all of them if it is null. O(log n),
   * then O(1) per entry.
   *
   * @throws IllegalArgumentException for a cursor that {@link #page} would refuse
   */
  Stream<Map.Entry<K, V>> stream(@Nullable String cursor);

  /**
   * Returns the cursor that resumes after the place where a record first comes, or null if nothing
   * follows it, like {@link Page#next}. O(log n).
   *
   * @throws java.util.NoSuchElementException if the record is not in this view
   */
  @Nullable String cursorAfter(K key);

  /** Returns the primary keys, without copying any value. O(log n + result). */
  List<K> keys();

  /** Returns the values. O(log n + result). */
  List<V> values();

  /** Removes and returns the first entry, or null if the view is empty. Atomic; one write. */
  Map.@Nullable Entry<K, V> pollFirst();

  /** Removes and returns the last entry, or null if the view is empty. Atomic; one write. */
  Map.@Nullable Entry<K, V> pollLast();

  /**
   * Removes the view's records from the table and returns their number. One write each, in one
   * commit.
   */
  long removeAll();

  /**
   * Returns up to {@code size} entries after a cursor, or from the start if it is null. O(log n +
   * size) at any depth. Under concurrent writes, a record that stays in its place in the view is
   * neither skipped nor repeated.
   *
   * @throws IllegalArgumentException if the size is not positive, or the cursor is malformed or
   *     comes from another index or direction
   */
  Page<K, V> page(@Nullable String cursor, int size);
}
