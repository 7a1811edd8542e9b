package io.tridex.testing.model;

import static io.tridex.testing.model.Keys.pick;

import io.tridex.HashIndex;
import io.tridex.HashView;
import io.tridex.Page;
import io.tridex.SortedIndex;
import io.tridex.SortedView;
import io.tridex.Table;
import io.tridex.Tuple;
import io.tridex.View;
import io.tridex.error.SchemaException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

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
    return new ViewMix(this, random, false).any(anyOrder(random));
  }

  @SuppressWarnings("unchecked") // Its keys come from the Keys that it was declared with.
  SortedView<Object, Object, Item> sorted(ModelIndex index) {
    return index.declared() instanceof SortedIndex<Item, ?> sorted
        ? table.by((SortedIndex<Item, Object>) sorted)
        : table.byKey();
  }

  @SuppressWarnings("unchecked") // As above.
  HashView<Object, Object, Item> groups(ModelIndex index) {
    return table.by((HashIndex<Item, Object>) index.declared());
  }

  /** Makes every kind of read, on one key and one view. */
  void read(RandomGenerator random, Consumer<Object> see) {
    Object key = anyKey(random);
    see.accept(table.get(key));
    see.accept(table.containsKey(key));
    see.accept(table.expiresAt(key));
    List<Object> asked = Stream.generate(() -> anyKey(random)).limit(random.nextInt(4)).toList();
    see.accept(List.copyOf(table.getAll(asked).entrySet()));
    ModelIndex index = anyOrder(random);
    ViewMix views = new ViewMix(this, random, true);
    if (index != null && !(index.declared() instanceof HashIndex)) {
      SortedView<Object, Object, Item> range = views.range(index);
      see.accept(range.counts().toList());
      see.accept(sumOf(range));
      if (index.keys().any(random) instanceof Tuple) {
        see.accept(range.counts(random.nextInt(1, 3)).toList());
      }
    }
    read(views.any(index), key, random, see);
  }

  /** Calls every method of a view that only reads. */
  void read(View<Object, Item> view, Object other, RandomGenerator random, Consumer<Object> see) {
    List<Object> all = view.keys();
    see.accept(all);
    see.accept(view.values());
    see.accept(view.count());
    see.accept(sumOf(view));
    see.accept(view.first());
    see.accept(view.last());
    see.accept(view.nth(random.nextInt(-1, all.size() + 2)));
    see.accept(view.rankOf(other));
    see.accept(view.stream().toList());
    String cursor = null;
    if (!all.isEmpty()) {
      Object member = pick(random, all);
      see.accept(view.rankOf(member));
      cursor = view.cursorAfter(member);
      see.accept(cursor == null ? null : view.stream(cursor).toList());
    }
    int size = random.nextInt(1, 8);
    for (Page<Object, Item> page :
        List.of(view.page(cursor, size), view.pageBefore(cursor, size))) {
      see.accept(page.entries());
      see.accept(page.next() == null ? null : view.pageBefore(page.next(), 2).entries());
    }
  }

  private static Object sumOf(View<Object, Item> view) {
    try {
      return view.sum();
    } catch (ArithmeticException | SchemaException e) {
      return e.getClass();
    }
  }

  /** Reads all records, in every order. */
  void readAll(Consumer<Object> see) {
    List<Map.Entry<Object, Item>> all = table.inserted().stream().toList();
    see.accept(all);
    see.accept(table.size());
    see.accept(List.copyOf(table.asMap().keySet()));
    for (ModelIndex index : indexes) {
      if (index.declared() instanceof HashIndex) {
        List<Object> some =
            all.stream()
                .flatMap(entry -> index.keysOf(entry.getKey(), entry.getValue()).stream())
                .distinct()
                .limit(10)
                .toList();
        HashView<Object, Object, Item> groups = groups(index);
        some.forEach(key -> see.accept(groups.equalTo(key).keys()));
        see.accept(List.of(groups.all().keys(), groups.all().count(), groups.anyOf(some).count()));
      } else {
        see.accept(sorted(index).keys());
        see.accept(sorted(index).counts().toList());
        see.accept(sumOf(sorted(index)));
        see.accept(sumOf(sorted(index).skip(all.size() / 2).limit(3)));
      }
    }
  }
}
