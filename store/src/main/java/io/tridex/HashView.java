package io.tridex;

import io.tridex.internal.text.Unimplemented;
import java.util.Collection;

/**
 * The groups of a hashed index.
 *
 * @param <I> the index key
 * @param <K> the primary key
 * @param <V> the value
 */
public interface HashView<I, K, V> {
  /**
   * Returns the records with this key, in {@linkplain Table#moveBefore the order of ties}. O(1).
   */
  View<K, V> equalTo(I key);

  /**
   * Returns the records that have any of the keys, each once, in insertion order. O(k log k) for k
   * keys. Each read costs O(k log n), and then what that of an {@link View#or} of their groups
   * does. Where no record has had several keys, {@code count} costs no more.
   *
   * @throws io.tridex.error.LimitException for more than 100,000 keys
   */
  default View<K, V> anyOf(Collection<I> keys) {
    throw Unimplemented.in(this, "anyOf");
  }

  /**
   * Returns the records that have a key in the index, each once, in insertion order. O(1); reading
   * it has the costs of a combined view, which the size of the index bounds. Where no record has
   * had several keys, {@code count} is O(log n).
   */
  default View<K, V> all() {
    throw Unimplemented.in(this, "all");
  }
}
