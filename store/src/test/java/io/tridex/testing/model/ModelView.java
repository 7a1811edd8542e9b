package io.tridex.testing.model;

import io.tridex.Page;
import io.tridex.SortedView;
import io.tridex.Tuple;
import io.tridex.View;
import io.tridex.error.SchemaException;
import io.tridex.testing.model.ModelStore.Stored;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A view of a {@link ModelTable}: every read lists all records, sorts them stably and filters them.
 *
 * @param index null for insertion order
 * @param weights gives the summing index whose weights it has, or null
 */
record ModelView<I>(
    ModelTable table,
    String index,
    boolean backwards,
    Supplier<List<Hit>> hits,
    Supplier<ModelIndex> weights)
    implements SortedView<I, Object, Item> {

  record Hit(Object indexKey, Stored stored) {}

  static <I> ModelView<I> of(ModelTable table, String index) {
    ModelEntries entries = new ModelEntries(table, index);
    entries.id(); // A table refuses an index that it lacks at once.
    return new ModelView<>(table, index, false, entries::all, entries::weights);
  }

  private ModelEntries entries() {
    return new ModelEntries(table, index);
  }

  private ModelView<I> then(UnaryOperator<Stream<Hit>> step) {
    return new ModelView<>(
        table, index, backwards, () -> step.apply(hits.get().stream()).toList(), weights);
  }

  /** Returns the records of some views, each once, in insertion order. */
  ModelView<I> union(List<? extends View<Object, Item>> sides) {
    return ModelView.<I>of(table, null)
        .then(
            all -> {
              Set<Object> keys =
                  sides.stream().flatMap(side -> side.keys().stream()).collect(Collectors.toSet());
              return all.filter(hit -> keys.contains(hit.stored.key()));
            });
  }

  private ModelView<I> whereIn(View<Object, Item> other, boolean wanted) {
    return then(
        all -> {
          Set<Object> keys = Set.copyOf(other.keys());
          return all.filter(hit -> keys.contains(hit.stored.key()) == wanted);
        });
  }

  private ModelView<I> weighed(Supplier<ModelIndex> by) {
    return new ModelView<>(table, index, backwards, hits, by);
  }

  private static ModelIndex weightsOf(View<Object, Item> view) {
    return ((ModelView<?>) view).weights.get();
  }

  private ModelView<I> where(I bound, IntPredicate sign) {
    return then(
        all ->
            all.filter(hit -> sign.test(entries().keyOrder().compare(hit, new Hit(bound, null)))));
  }

  private ModelView<I> beside(String cursor, boolean after) {
    if (cursor == null) {
      return this;
    }
    ModelCursors.Place place = table.store.cursors.get(Long.parseLong(cursor));
    if (place.order() != entries().id() || place.backwards() != backwards) {
      throw new IllegalArgumentException("foreign cursor");
    }
    Comparator<Hit> order = backwards ? entries().order().reversed() : entries().order();
    return then(all -> all.filter(hit -> (order.compare(hit, place.at()) > 0) == after));
  }

  private String cursorAt(long rank) {
    List<Hit> all = hits.get();
    if (rank + 1 >= all.size()) {
      return null;
    }
    return String.valueOf(table.store.cursors.add(entries().id(), backwards, all.get((int) rank)));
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
        },
        weights);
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
    return then(
        all ->
            all.filter(hit -> entries().built().index().keys().startsWith(hit.indexKey, prefix)));
  }

  @Override
  public ModelView<I> startingWithText(I prefix) {
    return then(
        all ->
            all.filter(
                hit -> entries().built().index().keys().startsWithText(hit.indexKey, prefix)));
  }

  @Override
  public ModelView<I> and(View<Object, Item> other) {
    return whereIn(other, true)
        .weighed(() -> weights.get() != null ? weights.get() : weightsOf(other));
  }

  @Override
  public ModelView<I> or(View<Object, Item> other) {
    return union(List.of(this, other))
        .weighed(() -> Objects.equals(weights.get(), weightsOf(other)) ? weights.get() : null);
  }

  @Override
  public ModelView<I> except(View<Object, Item> other) {
    return whereIn(other, false);
  }

  @Override
  public ModelView<I> filter(Predicate<? super Item> test) {
    return then(all -> all.filter(hit -> test.test(hit.stored.item())));
  }

  @Override
  public String explain() {
    return "list and filter";
  }

  @Override
  public long sum() {
    ModelIndex summing = weights.get();
    if (summing == null) {
      throw new SchemaException("no weights");
    }
    return values().stream()
        .map(item -> BigInteger.valueOf(summing.weight().applyAsLong(item)))
        .reduce(BigInteger.ZERO, BigInteger::add)
        .longValueExact();
  }

  @Override
  public ModelView<I> skip(long count) {
    return then(all -> all.skip(count));
  }

  @Override
  public ModelView<I> limit(long count) {
    return then(all -> all.limit(count));
  }

  @Override
  public Stream<Map.Entry<I, Long>> counts() {
    return countsBy(key -> key);
  }

  @Override
  public Stream<Map.Entry<I, Long>> counts(int parts) {
    return countsBy(key -> Keys.leading((Tuple) key, parts));
  }

  @SuppressWarnings("unchecked") // The index was declared with keys of this type.
  private Stream<Map.Entry<I, Long>> countsBy(UnaryOperator<Object> group) {
    Map<I, Long> counts = new LinkedHashMap<>();
    hits.get().forEach(hit -> counts.merge((I) group.apply(hit.indexKey), 1L, Long::sum));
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
    return beside(cursor, true).stream();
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
  public Map.Entry<Object, Item> takeFirst(Duration timeout) {
    if (table.store.inTransaction()) {
      throw new IllegalStateException("in a transaction");
    }
    return pollFirst();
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
    ModelView<I> rest = beside(cursor, true);
    return new Page<>(rest.stream().limit(size).toList(), rest.cursorAt(size - 1L));
  }

  @Override
  public Page<Object, Item> pageBefore(String cursor, int size) {
    ModelView<I> start = beside(cursor, false);
    long left = Math.max(0, start.count() - size);
    return new Page<>(
        start.skip(left).stream().toList(), left == 0 ? null : start.cursorAt(left - 1));
  }
}
