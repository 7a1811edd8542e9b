package io.tridex.internal.map;

import io.tridex.internal.codec.ValueEquality;
import io.tridex.internal.record.Row;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The entries of a {@link TableMap}, whose {@code setValue} writes to the table. */
final class MapEntries<K, V> extends MapSet<K, V, Map.Entry<K, V>> {
  MapEntries(TableMap<K, V> map) {
    super(map);
  }

  @Override
  Map.Entry<K, V> element(Row row) {
    return new WritingEntry(row);
  }

  @Override
  @Nullable Row find(@Nullable Object element) {
    return element instanceof Map.Entry<?, ?> entry
            && entry.getKey() != null
            && entry.getValue() != null
        ? map.find(entry.getKey(), entry.getValue())
        : null;
  }

  private final class WritingEntry implements Map.Entry<K, V> {
    private final Row row;
    private V value;

    WritingEntry(Row row) {
      this.row = row;
      this.value = map.format.value(row);
    }

    @Override
    public K getKey() {
      return map.format.key(row);
    }

    @Override
    public V getValue() {
      return value;
    }

    /** A record that has been removed since the iterator began is not brought back. */
    @Override
    public V setValue(V newValue) {
      map.replace(getKey(), newValue);
      V old = value;
      value = newValue;
      return old;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Map.Entry<?, ?> entry
          && Objects.deepEquals(getKey(), entry.getKey())
          && Objects.deepEquals(value, entry.getValue());
    }

    @Override
    public int hashCode() {
      return ValueEquality.hash(getKey()) ^ ValueEquality.hash(value);
    }

    @Override
    public String toString() {
      return getKey() + "=" + value;
    }
  }
}
