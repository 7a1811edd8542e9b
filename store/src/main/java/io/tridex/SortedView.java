package io.tridex;

import io.tridex.internal.text.Unimplemented;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A view in the order of an index, which can be narrowed by key. Bounds follow the index's own
 * order, also in a reversed view, and each narrows what is there already, in O(1). A bound may be a
 * tuple's leading parts; then only those are compared.
 *
 * <p>On a {@linkplain KeyType#descending() descending} type, later keys are smaller ones, so bounds
 * run backwards: {@code atLeast(5)} keeps 5, 4 and 3. For newest first, {@link #reversed()} on an
 * ascending type is the simpler way.
 *
 * @param <I> the index key
 * @param <K> the primary key
 * @param <V> the value
 */
public interface SortedView<I, K, V> extends View<K, V> {
  /** Returns the exact reverse of this view, which can still be narrowed by key. O(1). */
  @Override
  SortedView<I, K, V> reversed();

  /** Keeps the records with this key. O(1). */
  SortedView<I, K, V> equalTo(I key);

  /** Keeps the records with this key or a later one. O(1). */
  SortedView<I, K, V> atLeast(I key);

  /** Keeps the records with a later key. O(1). */
  SortedView<I, K, V> greaterThan(I key);

  /** Keeps the records with this key or an earlier one. O(1). */
  SortedView<I, K, V> atMost(I key);

  /** Keeps the records with an earlier key. O(1). */
  SortedView<I, K, V> lessThan(I key);

  /**
   * Keeps the records from one key to another, both included; none if {@code to} is earlier. O(1).
   */
  SortedView<I, K, V> between(I from, I to);

  /**
   * Keeps the records whose key starts with a string, with bytes, or with a tuple's leading parts.
   * O(1).
   *
   * @throws IllegalArgumentException for any other key type
   */
  SortedView<I, K, V> startingWith(I prefix);

  /**
   * As {@link #startingWith}, but the last part given of a tuple need only be the start of the
   * key's text or bytes: {@code Tuple.of("Austen", "Pers")} keeps {@code ("Austen", "Persuasion",
   * 1817)}. O(1).
   *
   * @throws IllegalArgumentException if that part is null or of another type
   */
  default SortedView<I, K, V> startingWithText(I prefix) {
    throw Unimplemented.in(this, "startingWithText");
  }

  /**
   * Returns each distinct key with its number of records, lazily. O(log n) per key. Keys that
   * ignore case come in lower case.
   */
  Stream<Map.Entry<I, Long>> counts();

  /**
   * As {@link #counts()}, by the leading parts of a tuple. Each key has just those parts. O(log n)
   * per key.
   *
   * @throws IllegalArgumentException unless the keys are tuples, and {@code parts} is from 1 to
   *     their size
   */
  default Stream<Map.Entry<I, Long>> counts(int parts) {
    throw Unimplemented.in(this, "counts(int)");
  }
}
