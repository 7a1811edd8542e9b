package io.tridex.internal.map;

import io.tridex.internal.codec.ValueEquality;
import io.tridex.internal.record.Row;
import java.util.Arrays;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The keys or entries of a {@link TableMap}. Membership is always asked of the table, never of the
 * caller's collection, which cannot tell that two arrays or two spellings are one key.
 */
abstract class MapSet<K, V, E> extends MapElements<K, V, E> implements Set<E> {
  MapSet(TableMap<K, V> map) {
    super(map);
  }

  @Override
  public final boolean removeAll(Collection<?> elements) {
    return map.access.writeAtomically(
        writer -> {
          boolean removed = false;
          for (Object element : elements) {
            removed |= element != null && remove(element);
          }
          return removed;
        });
  }

  @Override
  public final boolean retainAll(Collection<?> elements) {
    return map.access.writeAtomically(
        writer -> {
          Set<byte[]> kept = new TreeSet<>(Arrays::compareUnsigned);
          for (Object element : elements) {
            Row row = element == null ? null : find(element);
            if (row != null) {
              kept.add(row.key());
            }
          }
          return removeRows(row -> !kept.contains(row.key()));
        });
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof Set<?> set
            && set.size() == size()
            && set.stream().allMatch(element -> element != null && contains(element)));
  }

  @Override
  public final int hashCode() {
    return stream().mapToInt(ValueEquality::hash).sum();
  }
}
