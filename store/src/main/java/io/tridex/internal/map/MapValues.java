package io.tridex.internal.map;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.codec.ValueEquality;
import io.tridex.internal.query.WindowIterator;
import io.tridex.internal.record.Row;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The values of a {@link TableMap}. A search for one is a scan. */
final class MapValues<K, V> extends MapElements<K, V, V> {
  MapValues(TableMap<K, V> map) {
    super(map);
  }

  @Override
  V element(Row row) {
    return map.format.value(row);
  }

  @Override
  @Nullable Row find(@Nullable Object value) {
    requireNonNull(value, "value");
    try (WindowIterator<Row> rows = map.records.rows()) {
      while (rows.hasNext()) {
        Row row = rows.next();
        if (ValueEquality.same(map.format.codec(), element(row), value)) {
          return row;
        }
      }
      return null;
    }
  }

  @Override
  public boolean removeAll(Collection<?> values) {
    requireNonNull(values, "values");
    return removeIf(value -> ValueEquality.isAmong(map.format.codec(), value, values));
  }

  @Override
  public boolean retainAll(Collection<?> values) {
    requireNonNull(values, "values");
    return removeIf(value -> !ValueEquality.isAmong(map.format.codec(), value, values));
  }
}
