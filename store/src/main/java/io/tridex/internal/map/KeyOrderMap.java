package io.tridex.internal.map;

import static java.util.Objects.requireNonNull;

import io.tridex.Table;
import io.tridex.internal.key.KeyEncoding;
import io.tridex.internal.map.KeyRange.Bound;
import io.tridex.internal.query.Selection;
import io.tridex.internal.record.Row;
import io.tridex.internal.view.RangeView;
import io.tridex.internal.view.TableAccess;
import java.util.Arrays;
import java.util.Comparator;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** A range of a table's key order, in either direction, as a navigable map. */
public final class KeyOrderMap<K, V> extends TableMap<K, V> implements NavigableMap<K, V> {
  /** The order of stored keys. A record, so that the comparators of like maps are equal. */
  private record StoredOrder<K>(KeyEncoding<K> type, boolean descending) implements Comparator<K> {
    @Override
    public int compare(K first, K second) {
      return descending
          ? Arrays.compareUnsigned(bytes(second), bytes(first))
          : Arrays.compareUnsigned(bytes(first), bytes(second));
    }

    /** A tuple's leading parts come before all the keys that they begin. */
    byte[] bytes(K key) {
      K typed = type.javaType().cast(requireNonNull(key, "key"));
      return type.parts().isEmpty() ? type.encode(typed) : type.encodePrefix(typed);
    }
  }

  /** All of key order, ascending. */
  private final Selection all;

  private final StoredOrder<K> order;

  /** Shows a whole table, given all of its key order. */
  public KeyOrderMap(Table<K, V> table, TableAccess<K, V> access, Selection all) {
    this(table, access, all, KeyRange.ALL, false);
  }

  private KeyOrderMap(
      Table<K, V> table,
      TableAccess<K, V> access,
      Selection all,
      KeyRange range,
      boolean descending) {
    super(table, access, descending ? all.reversed() : all, range);
    this.all = all;
    this.order = new StoredOrder<>(format.keyType(), descending);
  }

  private Bound bound(K key, boolean inclusive) {
    return new Bound(order.bytes(key).clone(), inclusive);
  }

  /** Returns the nearest record after a key in this map's order, or before it. */
  private @Nullable Row nearest(K key, boolean after, boolean inclusive, Row.Detail detail) {
    Bound bound = bound(key, inclusive);
    Selection within = range.narrow(all);
    return firstOf(
        after != order.descending ? bound.keepFrom(within) : bound.keepUpTo(within).reversed(),
        detail);
  }

  private @Nullable Row firstOf(Selection selection, Row.Detail detail) {
    return new RangeView<>(access, selection).row(0, detail);
  }

  private @Nullable K keyOrNull(@Nullable Row row) {
    return row == null ? null : format.key(row);
  }

  private K key(@Nullable Row row) {
    if (row == null) {
      throw new NoSuchElementException("The map is empty");
    }
    return format.key(row);
  }

  /** Returns the part between two bounds, given in this map's order. Null keeps an end. */
  private KeyOrderMap<K, V> part(@Nullable Bound from, @Nullable Bound to) {
    if ((from != null && !range.admits(from)) || (to != null && !range.admits(to))) {
      throw new IllegalArgumentException("A bound of the sub-map is outside the map's range");
    }
    Bound low = order.descending ? to : from;
    Bound high = order.descending ? from : to;
    KeyRange part =
        new KeyRange(low == null ? range.low() : low, high == null ? range.high() : high);
    if (part.isBackwards()) {
      throw new IllegalArgumentException("The sub-map's first key comes after its last");
    }
    return new KeyOrderMap<>(table, access, all, part, order.descending);
  }

  @Override
  public Comparator<? super K> comparator() {
    return order;
  }

  @Override
  public @Nullable Entry<K, V> lowerEntry(K key) {
    return format.entryOrNull(nearest(key, false, false, Row.Detail.ALL));
  }

  @Override
  public @Nullable K lowerKey(K key) {
    return keyOrNull(nearest(key, false, false, Row.Detail.KEY));
  }

  @Override
  public @Nullable Entry<K, V> floorEntry(K key) {
    return format.entryOrNull(nearest(key, false, true, Row.Detail.ALL));
  }

  @Override
  public @Nullable K floorKey(K key) {
    return keyOrNull(nearest(key, false, true, Row.Detail.KEY));
  }

  @Override
  public @Nullable Entry<K, V> ceilingEntry(K key) {
    return format.entryOrNull(nearest(key, true, true, Row.Detail.ALL));
  }

  @Override
  public @Nullable K ceilingKey(K key) {
    return keyOrNull(nearest(key, true, true, Row.Detail.KEY));
  }

  @Override
  public @Nullable Entry<K, V> higherEntry(K key) {
    return format.entryOrNull(nearest(key, true, false, Row.Detail.ALL));
  }

  @Override
  public @Nullable K higherKey(K key) {
    return keyOrNull(nearest(key, true, false, Row.Detail.KEY));
  }

  @Override
  public K firstKey() {
    return key(records.row(0, Row.Detail.KEY));
  }

  @Override
  public K lastKey() {
    return key(firstOf(range.narrow(order.descending ? all : all.reversed()), Row.Detail.KEY));
  }

  @Override
  public @Nullable Entry<K, V> firstEntry() {
    return records.first();
  }

  @Override
  public @Nullable Entry<K, V> lastEntry() {
    return records.last();
  }

  @Override
  public @Nullable Entry<K, V> pollFirstEntry() {
    return records.pollFirst();
  }

  @Override
  public @Nullable Entry<K, V> pollLastEntry() {
    return records.pollLast();
  }

  @Override
  public NavigableMap<K, V> descendingMap() {
    return new KeyOrderMap<>(table, access, all, range, !order.descending);
  }

  @Override
  public NavigableSet<K> keySet() {
    return navigableKeySet();
  }

  @Override
  public NavigableSet<K> navigableKeySet() {
    return new NavigableKeys<>(this);
  }

  @Override
  public NavigableSet<K> descendingKeySet() {
    return descendingMap().navigableKeySet();
  }

  @Override
  public NavigableMap<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
    return part(bound(from, fromInclusive), bound(to, toInclusive));
  }

  @Override
  public NavigableMap<K, V> subMap(K from, K to) {
    return subMap(from, true, to, false);
  }

  @Override
  public NavigableMap<K, V> headMap(K to, boolean inclusive) {
    return part(null, bound(to, inclusive));
  }

  @Override
  public NavigableMap<K, V> headMap(K to) {
    return headMap(to, false);
  }

  @Override
  public NavigableMap<K, V> tailMap(K from, boolean inclusive) {
    return part(bound(from, inclusive), null);
  }

  @Override
  public NavigableMap<K, V> tailMap(K from) {
    return tailMap(from, true);
  }
}
