package io.tridex.testing.model;

import io.tridex.Table;
import io.tridex.View;
import java.time.Duration;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Makes every kind of write to a table, with functions that fail and functions that write. */
record WriteMix(Handle handle, RandomGenerator random, InstantSource clock, Consumer<Object> see) {

  void any() {
    write(handle.anyKey(random));
  }

  private void write(Object key) {
    Table<Object, Item> table = handle.table();
    Item item = Item.any(random);
    Duration time = Duration.ofMillis(random.nextInt(1, 60));
    switch (random.nextInt(29)) {
      case 0, 1 -> table.put(key, item, time);
      case 2 -> see.accept(table.putIfAbsent(key, item));
      case 3, 4 -> table.putAll(several());
      case 5, 6 -> see.accept(table.update(key, old -> changed(key, old)));
      case 7, 8 ->
          see.accept(table.compute(key, (same, old) -> changed(key, old == null ? item : old)));
      case 9 -> see.accept(table.merge(key, item, (old, given) -> changed(key, old)));
      case 10 -> see.accept(table.remove(key));
      case 11 -> see.accept(table.rekey(key, handle.keys().any(random)));
      case 12 -> see.accept(table.moveToEnd(key));
      case 13 -> see.accept(table.moveToFront(key));
      case 14 -> see.accept(table.expire(key, time.minusMillis(10)));
      case 15 -> see.accept(table.expireAt(key, clock.instant().plus(time).minusMillis(10)));
      case 16 -> see.accept(table.persist(key));
      case 17 -> removeByView(handle.anyView(random));
      case 18, 19 -> move(key, handle.anyKey(random));
      case 20 -> crowd(key);
      case 21, 22 -> see.accept(table.update(key, old -> old.withWeight(item.weight())));
      default -> table.put(key, item);
    }
  }

  private void move(Object key, Object anchor) {
    Table<Object, Item> table = handle.table();
    see.accept(random.nextBoolean() ? table.moveBefore(key, anchor) : table.moveAfter(key, anchor));
  }

  /** Moves several records into one gap, until it has no room left. */
  private void crowd(Object start) {
    Object anchor = start;
    for (int i = random.nextInt(16); i > 0; i--) {
      Object key = handle.anyKey(random);
      move(key, anchor);
      anchor = random.nextInt(3) == 0 && handle.table().containsKey(key) ? key : anchor;
    }
  }

  private Map<Object, Item> several() {
    Map<Object, Item> items = new LinkedHashMap<>();
    for (int i = random.nextInt(12); i > 0; i--) {
      items.put(handle.keys().any(random), i % 3 == 0 ? Item.any(random) : Item.harmless(random));
    }
    return items;
  }

  private void removeByView(View<Object, Item> view) {
    switch (random.nextInt(12)) {
      case 0 -> handle.table().clear();
      case 1, 2, 3 -> see.accept(view.removeAll());
      case 4, 5, 6, 7 -> see.accept(view.pollFirst());
      case 8, 9 -> see.accept(take(view));
      default -> see.accept(view.pollLast());
    }
  }

  private static Object take(View<Object, Item> view) {
    try {
      return view.takeFirst(Duration.ZERO);
    } catch (IllegalStateException inTransaction) {
      return inTransaction.getClass();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private Item changed(Object key, Item old) {
    see.accept(old);
    switch (random.nextInt(8)) {
      case 0 -> write(key);
      case 1 -> any();
      case 2 -> handle.read(random, see);
      default -> {}
    }
    return switch (random.nextInt(8)) {
      case 0 -> throw new Item.Planned();
      case 1 -> null;
      case 2 -> old;
      case 3 -> Item.any(random);
      default -> old.withScore((Long) Keys.LONGS.any(random));
    };
  }
}
