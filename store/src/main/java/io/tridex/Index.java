package io.tridex;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.schema.IndexSpec;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The declaration of a secondary index, to be given to {@link Store#table}. Immutable. A record
 * whose key is null is left out of the index, which also gives partial indexes.
 *
 * <p>A function must depend on the value alone. When it changes, raise the index's version.
 *
 * <p>Declaring is O(1) and touches no store. Each key of a record then takes room in the log and in
 * the index, and O(log n) when it changes. A name that is empty or starts with {@code @} gets an
 * {@code IllegalArgumentException} at once, and so does a number of fields that does not fit the
 * key type.
 *
 * @param <V> the table's value
 * @param <I> the index key
 */
public abstract sealed class Index<V, I> permits SortedIndex, HashIndex, Index.KeyOrder {
  static final class KeyOrder<V> extends Index<V, byte[]> {
    private KeyOrder() {
      super(IndexSpec.keyOrder());
    }
  }

  final IndexSpec<V, I> spec;

  Index(IndexSpec<V, I> spec) {
    this.spec = spec;
  }

  /** Declares an index in the order of a key computed from the value. */
  public static <V, I> SortedIndex<V, I> sorted(
      String name, KeyType<I> type, Function<V, @Nullable I> key) {
    return new SortedIndex<>(IndexSpec.single(name, encodingOf(type), key));
  }

  /**
   * Declares a sorted index over fields of JSON values: one field, or one per part of a tuple.
   * Write {@code a.b} for a nested field; with none given, the index's name is the field. An array
   * gives one key per element. In a tuple, fields inside the same array pair up element by element,
   * and separate arrays give every combination; a field with a single value goes with all. A record
   * that has none of the fields is left out, and one whose field does not {@linkplain KeyType#parse
   * parse} as the type is refused with an {@code IllegalArgumentException}.
   */
  public static <V, I> SortedIndex<V, I> sorted(String name, KeyType<I> type, String... fields) {
    return new SortedIndex<>(IndexSpec.overFields(name, encodingOf(type), fields));
  }

  /** Declares a sorted index in which a record appears once under each of its distinct keys. */
  public static <V, I> SortedIndex<V, I> sortedEach(
      String name, KeyType<I> type, Function<V, ? extends @Nullable Iterable<I>> keys) {
    return new SortedIndex<>(IndexSpec.each(name, encodingOf(type), keys));
  }

  /** Declares an index that groups records by a key computed from the value. */
  public static <V, I> HashIndex<V, I> hashed(
      String name, KeyType<I> type, Function<V, @Nullable I> key) {
    return new HashIndex<>(IndexSpec.single(name, encodingOf(type), key).asHashed());
  }

  /** Declares a hashed index over JSON fields; see {@link #sorted(String, KeyType, String...)}. */
  public static <V, I> HashIndex<V, I> hashed(String name, KeyType<I> type, String... fields) {
    return new HashIndex<>(IndexSpec.<V, I>overFields(name, encodingOf(type), fields).asHashed());
  }

  /** Declares a hashed index in which a record appears once under each of its distinct keys. */
  public static <V, I> HashIndex<V, I> hashedEach(
      String name, KeyType<I> type, Function<V, ? extends @Nullable Iterable<I>> keys) {
    return new HashIndex<>(IndexSpec.each(name, encodingOf(type), keys).asHashed());
  }

  /**
   * Declares primary-key order, for {@link Table#byKey} and {@link Table#asSortedMap}. It is an
   * index named {@code "@key"}, so the limit on index keys then holds for primary keys.
   */
  public static <V> Index<V, ?> keyOrder() {
    return new KeyOrder<V>();
  }

  private static <I> KeyEncoding<I> encodingOf(KeyType<I> type) {
    return requireNonNull(type, "type").encoding;
  }

  static <V, I> IndexSpec<V, I> specOf(Index<V, I> index) {
    return index.spec;
  }

  /** Returns the index's name. */
  public final String name() {
    return spec.name();
  }

  @Override
  public final String toString() {
    return name();
  }
}
