package io.tridex;

import io.tridex.internal.schema.IndexSpec;
import java.util.function.ToLongFunction;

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
   * Returns this index with sums of a weight, for {@link View#sum}. A record counts once under each
   * of its keys, and the function is not called for one that has none. It must depend on the value
   * alone: when it changes, raise the {@link #version}. A write that changes the weight costs as
   * one that changes the key.
   *
   * <p>Release 1.0.0 cannot open a store that has had such an index.
   */
  public SortedIndex<V, I> summing(ToLongFunction<V> weight) {
    return new SortedIndex<>(spec.summing(weight));
  }

  /**
   * As {@link #summing(ToLongFunction)}, with a field of JSON values as the weight; write {@code
   * a.b} for a nested one. A record without it weighs 0. One whose field is not a single whole
   * number that fits a long is refused with an {@code IllegalArgumentException}, so keep money in
   * cents.
   */
  public SortedIndex<V, I> summing(String field) {
    return new SortedIndex<>(spec.summing(field));
  }

  /**
   * Returns this index with a version, 1 unless set. A stored index of another version is rebuilt.
   */
  public SortedIndex<V, I> version(int version) {
    return new SortedIndex<>(spec.withVersion(version));
  }
}
