package io.tridex.testing.model;

import io.tridex.Page;
import io.tridex.SortedView;
import io.tridex.error.SchemaException;
import io.tridex.testing.model.ModelStore.Stored;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A view of a {@link ModelTable}: every read lists all records, sorts them stably and filters them.
 *
 * @param index null for insertion order
 */
record ModelView<I>(ModelTable table, String index, boolean backwards, Supplier<List<Hit>> hits)
    implements SortedView<I, Object, Item> {

  record Hit(Object indexKey, Stored stored) {}

  /** What a cursor stands for. */
  record Place(long order, boolean backwards, Hit last) {}

  static <I> ModelView<I> of(ModelTable table, String index) {
    ModelView<I> view = new ModelView<>(table, index, false, List::of);
    return new ModelView<>(table, index, false, view::scanAndSort);
  }

  private List<Hit> scanAndSort() {
    List<Hit> all = new ArrayList<>();
    for (Stored stored : table.contents().records().values()) {
      List<Object> keys =
          index == null ? List.of(0) : built().index().keysOf(stored.key(), stored.item());
      keys.forEach(key -> all.add(new Hit(key, stored)));
    }
    all.sort(keyOrder());
    return all;
  }

  private ModelStore.Built built() {
    ModelStore.Built built = table.contents().indexes().get(index);
    if (built == null) {
      throw new SchemaException("no index");
    }
    return built;
  }

  private Comparator<Hit> keyOrder() {
    return index == null
        ? Comparator.comparing(hit -> (Integer) hit.indexKey)
        : Comparator.comparing(Hit::indexKey, built().index().keys().order());
  }

  private long orderId() {
    return index == null ? table.contents().id() : built().id();
  }

  private ModelView<I> then(UnaryOperator<Stream<Hit>> step) {
    return new ModelView<>(table, index, backwards, () -> step.apply(hits.get().stream()).toList());
  }

  private ModelView<I> where(I bound, IntPredicate sign) {
    return then(all -> all.filter(hit -> sign.test(keyOrder().compare(hit, new Hit(bound, null)))));
  }

  private ModelView<I> after(String cursor) {
    if (cursor == null) {
      return this;
    }
    Place place = table.store.places.get(Integer.parseInt(cursor));
    if (place.order != orderId() || place.backwards != backwards) {
      throw new IllegalArgumentException("foreign cursor");
    }
    Comparator<Hit> forwards = keyOrder().thenComparingLong(hit -> hit.stored.stamp());
    Comparator<Hit> order = backwards ? forwards.reversed() : forwards;
    return then(all -> all.filter(hit -> order.compare(hit, place.last) > 0));
  }

  private String cursorAt(long rank) {
    List<Hit> all = hits.get();
    if (rank + 1 >= all.size()) {
      return null;
    }
    table.store.places.add(new Place(orderId(), backwards, all.get((int) rank)));
    return String.valueOf(table.store.places.size() - 1);
  }

  @Override
  public ModelView<I> reversed() {
    return new ModelView<>(
        table,
        index,
        !backwards,
        () -> {
          List<Hit> all = new ArrayList<>(hits.get());
          Collections.reverse(all);
          return all;
        });
  }

  @Override
  public ModelView<I> equalTo(I key) {
    return where(key, sign -> sign == 0);
  }

  @Override
  public ModelView<I> atLeast(I key) {
    return where(key, sign -> sign >= 0);
  }

  @Override
  public ModelView<I> greaterThan(I key) {
    return where(key, sign -> sign > 0);
  }

  @Override
  public ModelView<I> atMost(I key) {
    return where(key, sign -> sign <= 0);
  }

  @Override
  public ModelView<I> lessThan(I key) {
    return where(key, sign -> sign < 0);
  }

  @Override
  public ModelView<I> between(I from, I to) {
    return atLeast(from).atMost(to);
  }

  @Override
  public ModelView<I> startingWith(I prefix) {
    return then(all -> all.filter(hit -> built().index().keys().startsWith(hit.indexKey, prefix)));
  }

  @Override
  public ModelView<I> skip(long count) {
    return then(all -> all.skip(count));
  }

  @Override
  public ModelView<I> limit(long count) {
    return then(all -> all.limit(count));
  }

  @SuppressWarnings("unchecked") // The index was declared with keys of this type.
  @Override
  public Stream<Map.Entry<I, Long>> counts() {
    Map<I, Long> counts = new LinkedHashMap<>();
    hits.get().forEach(hit -> counts.merge((I) hit.indexKey, 1L, Long::sum));
    return counts.entrySet().stream();
  }

  @Override
  public long count() {
    return hits.get().size();
  }

  @Override
  public Map.Entry<Object, Item> first() {
    return nth(0);
  }

  @Override
  public Map.Entry<Object, Item> last() {
    return reversed().first();
  }

  @Override
  public Map.Entry<Object, Item> nth(long rank) {
    List<Hit> all = hits.get();
    return rank < 0 || rank >= all.size() ? null : all.get((int) rank).stored.entry();
  }

  @Override
  public long rankOf(Object key) {
    return hits.get().stream().map(Hit::stored).toList().indexOf(table.find(key));
  }

  @Override
  public Iterator<Map.Entry<Object, Item>> iterator() {
    return stream().iterator();
  }

  @Override
  public Stream<Map.Entry<Object, Item>> stream() {
    return hits.get().stream().map(hit -> hit.stored.entry());
  }

  @Override
  public Stream<Map.Entry<Object, Item>> stream(String cursor) {
    return after(cursor).stream();
  }

  @Override
  public String cursorAfter(Object key) {
    if (rankOf(key) < 0) {
      throw new NoSuchElementException();
    }
    return cursorAt(rankOf(key));
  }

  @Override
  public List<Object> keys() {
    return stream().map(Map.Entry::getKey).toList();
  }

  @Override
  public List<Item> values() {
    return stream().map(Map.Entry::getValue).toList();
  }

  @Override
  public Map.Entry<Object, Item> pollFirst() {
    Map.Entry<Object, Item> first = first();
    limit(1).removeAll();
    return first;
  }

  @Override
  public Map.Entry<Object, Item> pollLast() {
    return reversed().pollFirst();
  }

  @Override
  public long removeAll() {
    long before = table.size();
    keys().forEach(table::remove);
    return before - table.size();
  }

  @Override
  public Page<Object, Item> page(String cursor, int size) {
    ModelView<I> rest = after(cursor);
    return new Page<>(rest.stream().limit(size).toList(), rest.cursorAt(size - 1L));
  }
}
