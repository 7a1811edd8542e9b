package io.tridex.internal.map;

import static java.util.Objects.requireNonNull;

import io.tridex.Table;
import io.tridex.error.LimitException;
import io.tridex.internal.codec.RowFormat;
import io.tridex.internal.codec.ValueEquality;
import io.tridex.internal.query.Selection;
import io.tridex.internal.record.Row;
import io.tridex.internal.text.Names;
import io.tridex.internal.view.RangeView;
import io.tridex.internal.view.TableAccess;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A table, or a range of its keys, as a map. A compound operation holds the write lock from its
 * read to its write, so nothing is retried and a caller's function runs at most once.
 */
public class TableMap<K, V> extends AbstractMap<K, V> implements ConcurrentMap<K, V> {
  final Table<K, V> table;
  final TableAccess<K, V> access;
  final RowFormat<K, V> format;
  final KeyRange range;

  /** The records in {@link #range}, in the map's order. */
  final RangeView<K, V> records;

  /** Shows a whole table in insertion order. */
  public TableMap(Table<K, V> table, TableAccess<K, V> access) {
    this(table, access, Selection.inserted(access.table()), KeyRange.ALL);
  }

  TableMap(Table<K, V> table, TableAccess<K, V> access, Selection order, KeyRange range) {
    this.table = table;
    this.access = access;
    this.format = access.format();
    this.range = range;
    this.records = new RangeView<>(access, range.narrow(order));
  }

  final @Nullable Row find(@Nullable Object key) {
    return lookUp(key, Row.Detail.ALL);
  }

  /** Returns the record under a key. What could never be stored as a key is merely absent. */
  private @Nullable Row lookUp(@Nullable Object key, Row.Detail detail) {
    byte[] bytes;
    try {
      bytes = format.keyBytes(format.keyType().checked(key));
    } catch (IllegalArgumentException | LimitException e) {
      return null;
    }
    Row row = range.contains(bytes) ? access.source().find(access.table(), bytes, detail) : null;
    return row == null ? null : row.keep();
  }

  final @Nullable Row find(@Nullable Object key, Object value) {
    Row row = find(key);
    return row != null && ValueEquality.same(format.codec(), format.value(row), value) ? row : null;
  }

  /** Removes the record that a search gives, with no write in between. */
  final boolean removeFound(Supplier<@Nullable Row> search) {
    return access.write(
        writer -> {
          Row row = search.get();
          if (row != null) {
            writer.remove(row);
          }
          return row != null;
        });
  }

  private K inRange(K key) {
    if (!range.isAll() && !range.contains(format.keyBytes(key))) {
      throw new IllegalArgumentException(
          "The key " + Names.quote(format.keyType().format(key)) + " is outside the map's range");
    }
    return key;
  }

  @Override
  public int size() {
    return (int) Math.min(range.isAll() ? table.size() : records.count(), Integer.MAX_VALUE);
  }

  @Override
  public @Nullable V get(@Nullable Object key) {
    return format.valueOrNull(find(key));
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return lookUp(key, Row.Detail.KEY) != null;
  }

  @Override
  public boolean containsValue(@Nullable Object value) {
    return values().contains(value);
  }

  @Override
  public @Nullable V put(K key, V value) {
    return access.write(
        writer -> {
          V old = get(key);
          table.put(inRange(key), value);
          return old;
        });
  }

  @Override
  public void putAll(Map<? extends K, ? extends V> entries) {
    access.writeAtomically(
        writer -> {
          entries.forEach((key, value) -> table.put(inRange(key), value));
          return true;
        });
  }

  @Override
  public @Nullable V putIfAbsent(K key, V value) {
    requireNonNull(value, "value");
    return access.write(
        writer -> {
          V old = get(key);
          if (old == null) {
            table.put(inRange(key), value);
          }
          return old;
        });
  }

  @Override
  public @Nullable V remove(@Nullable Object key) {
    return access.write(
        writer -> {
          Row row = find(key);
          V old = format.valueOrNull(row);
          if (row != null) {
            writer.remove(row);
          }
          return old;
        });
  }

  @Override
  public boolean remove(@Nullable Object key, @Nullable Object value) {
    return removeFound(() -> find(key, requireNonNull(value, "value")));
  }

  @Override
  public @Nullable V replace(K key, V value) {
    requireNonNull(value, "value");
    return access.write(
        writer -> {
          V old = get(key);
          if (old != null) {
            table.update(key, same -> value);
          }
          return old;
        });
  }

  @Override
  public boolean replace(K key, V expected, V value) {
    requireNonNull(expected, "expected");
    requireNonNull(value, "value");
    return access.write(
        writer -> find(key, expected) != null && table.update(key, same -> value) != null);
  }

  @Override
  public void replaceAll(BiFunction<? super K, ? super V, ? extends V> function) {
    requireNonNull(function, "function");
    access.writeAtomically(
        writer -> {
          keySet().forEach(key -> table.update(key, value -> function.apply(key, value)));
          return true;
        });
  }

  @Override
  public @Nullable V computeIfAbsent(K key, Function<? super K, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    access.checkLive();
    V present = get(key);
    if (present != null) {
      return present;
    }
    return access.write(
        writer -> {
          V raced = get(key);
          return raced != null ? raced : compute(key, (same, absent) -> function.apply(key));
        });
  }

  @Override
  public @Nullable V computeIfPresent(
      K key, BiFunction<? super K, ? super V, ? extends @Nullable V> function) {
    requireNonNull(function, "function");
    return access.write(writer -> containsKey(key) ? table.compute(key, function) : null);
  }

  @Override
  public @Nullable V compute(
      K key, BiFunction<? super K, ? super @Nullable V, ? extends @Nullable V> function) {
    return table.compute(inRange(key), function);
  }

  @Override
  public @Nullable V merge(
      K key, V value, BiFunction<? super V, ? super V, ? extends @Nullable V> function) {
    return table.merge(inRange(key), value, function);
  }

  @Override
  public void clear() {
    if (range.isAll()) {
      table.clear();
    } else {
      records.removeAll();
    }
  }

  @Override
  public Set<K> keySet() {
    return new MapKeys<>(this);
  }

  @Override
  public Collection<V> values() {
    return new MapValues<>(this);
  }

  @Override
  public Set<Entry<K, V>> entrySet() {
    return new MapEntries<>(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this || (other instanceof Map<?, ?> map && entrySet().equals(map.entrySet()));
  }

  @Override
  public int hashCode() {
    return entrySet().hashCode();
  }
}
