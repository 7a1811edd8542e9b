package io.tridex;

import io.tridex.internal.schema.IndexSpec;

/**
 * An index that keeps records in the order of their keys. Made by {@link Index#sorted}.
 *
 * @param <V> the table's value
 * @param <I> the index key
 */
public final class SortedIndex<V, I> extends Index<V, I> {
  SortedIndex(IndexSpec<V, I> spec) {
    super(spec);
  }

  /** Returns this index with the rule that no two records share a key. */
  public SortedIndex<V, I> unique() {
    return new SortedIndex<>(spec.asUnique());
  }

  /**
   * Returns this index with a version, 1 unless set. A stored index of another version is rebuilt.
   */
  public SortedIndex<V, I> version(int version) {
    return new SortedIndex<>(spec.withVersion(version));
  }
}
