package io.tridex.internal.schema;

import static java.util.Objects.requireNonNull;

import io.tridex.Index;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.text.Names;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link Index} declares, checked.
 *
 * @param key gives a value's one key, or is null
 * @param keys gives a value's keys; null too for an index over JSON fields and for key order
 * @param summed as in {@link IndexDef}
 * @param weight gives a value's weight, if a function does
 */
public record IndexSpec<V, I>(
    String name,
    KeyEncoding<I> type,
    @Nullable Function<V, @Nullable I> key,
    @Nullable Function<V, ? extends @Nullable Iterable<I>> keys,
    List<String> fields,
    boolean hashed,
    boolean unique,
    int version,
    @Nullable String summed,
    @Nullable ToLongFunction<V> weight) {

  public static <V, I> IndexSpec<V, I> single(
      String name, KeyEncoding<I> type, Function<V, @Nullable I> key) {
    requireNonNull(key, "key");
    return new IndexSpec<>(
        Names.index(name), type, key, null, List.of(), false, false, 1, null, null);
  }

  public static <V, I> IndexSpec<V, I> each(
      String name, KeyEncoding<I> type, Function<V, ? extends @Nullable Iterable<I>> keys) {
    requireNonNull(keys, "keys");
    return new IndexSpec<>(
        Names.index(name), type, null, keys, List.of(), false, false, 1, null, null);
  }

  public static <V, I> IndexSpec<V, I> overFields(
      String name, KeyEncoding<I> type, String[] given) {
    List<String> fields = given.length == 0 ? List.of(Names.index(name)) : List.of(given);
    int needed = Math.max(1, type.parts().size());
    if (fields.size() != needed) {
      throw new IllegalArgumentException(
          "Index '%s' has the key type %s, which takes %d field(s), but was given %s"
              .formatted(name, type, needed, fields));
    }
    for (String field : fields) {
      Names.field(field);
    }
    return new IndexSpec<>(
        Names.index(name), type, null, null, fields, false, false, 1, null, null);
  }

  /** Returns primary-key order. Its key type is the table's, so the one here is unused. */
  public static <V> IndexSpec<V, byte[]> keyOrder() {
    return new IndexSpec<>(
        Names.KEY_ORDER, KeyEncodings.BYTES, null, null, List.of(), false, false, 1, null, null);
  }

  public IndexSpec<V, I> asHashed() {
    return new IndexSpec<>(name, type, key, keys, fields, true, unique, version, summed, weight);
  }

  public IndexSpec<V, I> summing(String field) {
    return new IndexSpec<>(
        name, type, key, keys, fields, hashed, unique, version, Names.field(field), null);
  }

  public IndexSpec<V, I> summing(ToLongFunction<V> function) {
    requireNonNull(function, "weight");
    return new IndexSpec<>(
        name, type, key, keys, fields, hashed, unique, version, IndexDef.BY_CODE, function);
  }

  public IndexSpec<V, I> asUnique() {
    return new IndexSpec<>(name, type, key, keys, fields, hashed, true, version, summed, weight);
  }

  public IndexSpec<V, I> withVersion(int newVersion) {
    return new IndexSpec<>(
        name, type, key, keys, fields, hashed, unique, newVersion, summed, weight);
  }
}
