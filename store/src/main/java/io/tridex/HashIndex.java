package io.tridex;

import io.tridex.internal.schema.IndexSpec;

/**
 * An index that finds the records with a given key. Made by {@link Index#hashed}.
 *
 * @param <V> the table's value
 * @param <I> the index key
 */
public final class HashIndex<V, I> extends Index<V, I> {
  HashIndex(IndexSpec<V, I> spec) {
    super(spec);
  }

  /** Returns this index with the rule that no two records share a key. */
  public HashIndex<V, I> unique() {
    return new HashIndex<>(spec.asUnique());
  }

  /**
   * Returns this index with a version, 1 unless set. A stored index of another version is rebuilt.
   */
  public HashIndex<V, I> version(int version) {
    return new HashIndex<>(spec.withVersion(version));
  }
}
