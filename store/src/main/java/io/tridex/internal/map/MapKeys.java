package io.tridex.internal.map;

import io.tridex.internal.record.Row;
import org.jspecify.annotations.Nullable;

/** The keys of a {@link TableMap}. No value is read for them. */
class MapKeys<K, V> extends MapSet<K, V, K> {
  MapKeys(TableMap<K, V> map) {
    super(map);
  }

  @Override
  final K element(Row row) {
    return map.format.key(row);
  }

  @Override
  final Row.Detail detail() {
    return Row.Detail.KEY;
  }

  @Override
  public final boolean contains(@Nullable Object key) {
    return map.containsKey(key);
  }

  @Override
  final @Nullable Row find(@Nullable Object key) {
    return map.find(key);
  }
}
