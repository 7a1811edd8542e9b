package io.tridex;

import io.tridex.error.LimitException;
import io.tridex.error.SchemaException;
import io.tridex.error.UniqueViolationException;
import io.tridex.internal.text.Unimplemented;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Records under a primary key, in insertion order and in any number of indexes. Each method is
 * atomic: it changes all indexes or none. Values are copied in and out, so changing an object
 * changes nothing that is stored. Any write may throw {@link UniqueViolationException} or {@link
 * LimitException}, or what a codec, an index function or the given function throws; the table is
 * then as it was. Once the table is dropped, its methods throw {@link SchemaException}.
 *
 * @param <K> the primary key
 * @param <V> the value
 */
public interface Table<K, V> {
  /** Returns the table's name. O(1). */
  String name();

  /** Returns the value under a key, or null. O(1). */
  @Nullable V get(K key);

  /**
   * Returns the records that are present, all from one state, as a new map in the order asked and
   * under the keys as they were given. O(1) for each key. An implementation of your own that does
   * not override it gets them one by one.
   */
  default Map<K, V> getAll(Iterable<K> keys) {
    Map<K, V> found = new LinkedHashMap<>();
    for (K key : keys) {
      V value = get(key);
      if (value != null) {
        found.put(key, value);
      }
    }
    return found;
  }

  /** Returns whether the key is present, without copying its value. O(1). */
  boolean containsKey(K key);

  /** Returns the number of records. O(1), or O(log n) while expired records await removal. */
  long size();

  /**
   * Inserts a record at the end of insertion order, or replaces one in its place. Clears any
   * expiry. One write.
   */
  void put(K key, V value);

  /**
   * Puts a record that expires after the given time, rounded up to milliseconds. One write.
   *
   * @throws IllegalArgumentException if the time is not positive
   */
  void put(K key, V value, Duration timeToLive);

  /** Inserts a record unless the key is present, and returns whether it did. One write. */
  boolean putIfAbsent(K key, V value);

  /** Puts all the records, in the map's order, or none of them. One write each, in one commit. */
  void putAll(Map<? extends K, ? extends V> records);

  /**
   * Replaces a value by a function of it, keeping its place and expiry. Returns the new value, or
   * null if the key is absent. The function runs once and must not return null. One write.
   */
  @Nullable V update(K key, UnaryOperator<V> function);

  /**
   * As {@link ConcurrentMap#compute}: a null result removes the record. The function runs once;
   * place and expiry are kept. One write.
   */
  @Nullable V compute(
      K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function);

  /** As {@link ConcurrentMap#merge}, with the rules of {@link #compute}. One write. */
  @Nullable V merge(
      K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function);

  /** Removes a record and returns whether it was present. One write. */
  boolean remove(K key);

  /**
   * Removes all records. O(1) unless the table is watched. {@link #nextId} does not start again.
   */
  void clear();

  /**
   * Changes a record's primary key, keeping its value, place and expiry. Returns false if {@code
   * from} is absent. One write.
   *
   * @throws UniqueViolationException if another record has the key {@code to}
   */
  boolean rekey(K from, K to);

  /** Makes a record the last in insertion order; returns false if it is absent. One write. */
  boolean moveToEnd(K key);

  /** Makes a record the first in insertion order; returns false if it is absent. One write. */
  boolean moveToFront(K key);

  /**
   * Puts a record just before another in insertion order; returns false if either is absent. Moving
   * it beside itself, or to where it is, changes nothing. O(log n) amortized, however many records
   * go into one gap, and one commit that does not log the value again. No other record's place
   * changes, so cursors hold.
   *
   * <p><b>Ties.</b> It has no bearing on other indexes. Records with equal keys there stay in the
   * order in which they were inserted, or last given to {@link #moveToEnd} or {@link #moveToFront}.
   * For a group in the order of the moves, use {@code inserted().and(group)}.
   *
   * <p>Release 1.0.0 cannot open a store in which a record has been moved this way.
   */
  default boolean moveBefore(K key, K anchor) {
    throw Unimplemented.in(this, "moveBefore");
  }

  /** As {@link #moveBefore}, to just after the other. */
  default boolean moveAfter(K key, K anchor) {
    throw Unimplemented.in(this, "moveAfter");
  }

  /**
   * Returns 1, 2, 3 and so on. An id drawn before a commit never comes again after that commit,
   * through deletes and crashes. A rollback leaves a gap. O(1).
   */
  long nextId();

  /**
   * Makes a record expire after the given time, or at once if that is not positive. Returns false
   * if it is absent. One write.
   */
  boolean expire(K key, Duration timeToLive);

  /** As {@link #expire}, at an instant, which is rounded up to milliseconds. One write. */
  boolean expireAt(K key, Instant instant);

  /** Takes a record's expiry away, and returns whether it had one. One write. */
  boolean persist(K key);

  /** Returns when a record expires, or null if it is absent or does not expire. O(1). */
  @Nullable Instant expiresAt(K key);

  /** Returns the records in insertion order. O(1). */
  View<K, V> inserted();

  /**
   * Returns the records in the order of an index; equal keys come in insertion order, which {@link
   * #moveBefore} does not change for them. O(1).
   *
   * @throws SchemaException if the table has no such index
   */
  <I> SortedView<I, K, V> by(SortedIndex<V, I> index);

  /**
   * Returns the groups of a hashed index. O(1).
   *
   * @throws SchemaException if the table has no such index
   */
  <I> HashView<I, K, V> by(HashIndex<V, I> index);

  /**
   * Returns the records in primary-key order. O(1).
   *
   * @throws SchemaException unless the table has {@link Index#keyOrder()}
   */
  SortedView<K, K, V> byKey();

  /**
   * Returns the table as a live map in insertion order, in O(1). Its methods cost what the table's
   * do, and a search for a value O(n). Every write, bulk ones included, is atomic and one commit,
   * and a function given to it runs at most once for a record. An iterator sees the table as it was
   * when it began; its {@code remove} and an entry's {@code setValue} act on the record that has
   * the key now, if any. {@code put} clears an expiry; other replacements keep it.
   *
   * <p>Keys match as they do in the table, and a key of another class is absent. Values match by
   * {@code equals}, or by their stored bytes where copies are not equal, as with arrays.
   */
  ConcurrentMap<K, V> asMap();

  /**
   * Returns the table as a live map in the key type's order, with the rules of {@link #asMap}.
   * Navigation and the size of any sub-map are O(log n).
   *
   * @throws SchemaException unless the table has {@link Index#keyOrder()}
   */
  NavigableMap<K, V> asSortedMap();

  /**
   * Returns up to {@code size} keys in insertion order, for protocols whose cursors are numbers.
   * Start at 0. A key that is neither moved nor removed meanwhile comes exactly once. O(log n +
   * size).
   *
   * <p>A number cannot hold the place of a record that was {@linkplain #moveBefore moved between
   * others}. If a step ends just before such a record, and that then leaves its place, the cursor
   * is good only while the store stays open, and for the table's next 1,024 such steps. Those of
   * {@link View#page} have no such limit.
   *
   * @throws IllegalArgumentException if the cursor is negative or past that limit, or the size is
   *     not positive
   */
  Scan<K> scan(long cursor, int size);

  /**
   * Tells a listener of every later put, removal and expiry: after the commit, in commit order, on
   * a thread of its own. The listener may use the store. If it throws, the exception is logged and
   * delivery goes on. See {@link Subscription} for a listener that falls behind. It waits for the
   * write in progress; each later change then holds its record on the heap until it is delivered.
   */
  Subscription watch(Consumer<Change<K, V>> listener);
}
