package io.tridex.testing.model;

import static io.tridex.testing.model.Keys.pick;

import io.tridex.HashIndex;
import io.tridex.SortedIndex;
import io.tridex.SortedView;
import io.tridex.Table;
import io.tridex.View;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** An open table with what was declared for it, and random ways to read it. */
record Handle(Table<Object, Item> table, Keys keys, List<ModelIndex> indexes) {

  /** Returns a key that is present about half of the time. */
  Object anyKey(RandomGenerator random) {
    long rank = random.nextLong(2 * table.size() + 1);
    Object other = keys.any(random);
    Map.Entry<Object, Item> present = table.inserted().nth(rank);
    return present == null ? other : present.getKey();
  }

  /** Returns one of the indexes, or null for insertion order. */
  ModelIndex anyOrder(RandomGenerator random) {
    return indexes.isEmpty() || random.nextInt(5) == 0 ? null : pick(random, indexes);
  }

  View<Object, Item> anyView(RandomGenerator random) {
    return anyView(anyOrder(random), random);
  }

  View<Object, Item> anyView(ModelIndex index, RandomGenerator random) {
    View<Object, Item> view = anyRange(index, random);
    for (int steps = random.nextInt(-2, 4); steps > 0; steps--) {
      view =
          switch (random.nextInt(3)) {
            case 0 -> view.reversed();
            case 1 -> view.skip(random.nextInt(20) == 0 ? Long.MAX_VALUE : random.nextInt(6));
            default -> view.limit(random.nextInt(8) == 0 ? Long.MAX_VALUE : random.nextInt(25));
          };
    }
    return view;
  }

  private View<Object, Item> anyRange(ModelIndex index, RandomGenerator random) {
    if (index == null) {
      return table.inserted();
    } else if (index.declared() instanceof HashIndex) {
      return group(index, index.keys().any(random));
    }
    SortedView<Object, Object, Item> view = sorted(index);
    for (int steps = random.nextInt(3); steps > 0; steps--) {
      Object key = index.keys().any(random);
      view =
          switch (random.nextInt(8)) {
            case 0 -> view.equalTo(key);
            case 1 -> view.atLeast(key);
            case 2 -> view.greaterThan(key);
            case 3 -> view.atMost(key);
            case 4 -> view.lessThan(key);
            case 5 -> view.between(key, index.keys().any(random));
            case 6 -> key instanceof Number ? view : view.startingWith(key);
            default -> view.reversed();
          };
    }
    return view;
  }

  @SuppressWarnings("unchecked") // Its keys come from the Keys that it was declared with.
  private SortedView<Object, Object, Item> sorted(ModelIndex index) {
    return index.declared() instanceof SortedIndex<Item, ?> sorted
        ? table.by((SortedIndex<Item, Object>) sorted)
        : table.byKey();
  }

  @SuppressWarnings("unchecked") // As above.
  private View<Object, Item> group(ModelIndex index, Object key) {
    return table.by((HashIndex<Item, Object>) index.declared()).equalTo(key);
  }

  /** Makes every kind of read, on one key and one view. */
  void read(RandomGenerator random, Consumer<Object> see) {
    Object key = anyKey(random);
    see.accept(table.get(key));
    see.accept(table.containsKey(key));
    see.accept(table.expiresAt(key));
    ModelIndex index = anyOrder(random);
    if (anyRange(index, random) instanceof SortedView<?, Object, Item> sorted
        && index != null
        && !(index.declared() instanceof HashIndex)) {
      see.accept(sorted.counts().toList());
    }
    View<Object, Item> view = anyView(index, random);
    see.accept(view.count());
    see.accept(view.first());
    see.accept(view.last());
    see.accept(view.nth(random.nextInt(-1, 20)));
    see.accept(view.rankOf(key));
    see.accept(view.keys());
    see.accept(view.values());
    if (view.rankOf(key) >= 0) {
      String cursor = view.cursorAfter(key);
      see.accept(cursor == null ? null : view.stream(cursor).toList());
    }
  }

  /** Reads all records, in every order. */
  void readAll(Consumer<Object> see) {
    List<Map.Entry<Object, Item>> all = table.inserted().stream().toList();
    see.accept(all);
    see.accept(table.size());
    for (ModelIndex index : indexes) {
      if (index.declared() instanceof HashIndex) {
        all.stream()
            .flatMap(entry -> index.keysOf(entry.getKey(), entry.getValue()).stream())
            .distinct()
            .limit(10)
            .forEach(key -> see.accept(group(index, key).keys()));
      } else {
        see.accept(sorted(index).keys());
        see.accept(sorted(index).counts().toList());
      }
    }
  }
}
