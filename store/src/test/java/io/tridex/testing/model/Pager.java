package io.tridex.testing.model;

import io.tridex.Page;
import io.tridex.Scan;
import io.tridex.Table;
import io.tridex.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** The part of a {@link Script} that holds cursors across writes and restarts. */
final class Pager {
  /**
   * What the contract leaves open about a cursor.
   *
   * @param keys the records that may be on either side of it, since they were moved after its own
   *     had left
   * @param lapsed whether, as a number, it is past its limit
   */
  record Doubt(Set<Object> keys, boolean lapsed) {}

  interface Doubts {
    Doubt about(Table<Object, Item> table, String cursor);
  }

  private record Paging(String table, ModelIndex index, long viewSeed, String cursor) {}

  private static final Doubt NONE = new Doubt(Set.of(), false);

  private final List<Paging> pagings = new ArrayList<>();
  private final Map<String, Long> scans = new TreeMap<>();
  private final Doubts doubts;
  private final Consumer<Object> see;

  Pager(Doubts doubts, Consumer<Object> see) {
    this.doubts = doubts;
    this.see = see;
  }

  void forgetScan(String table) {
    scans.remove(table);
  }

  void scan(Table<Object, Item> table, RandomGenerator random) {
    long cursor = scans.getOrDefault(table.name(), 0L);
    Doubt doubt = cursor == 0 ? NONE : doubts.about(table, String.valueOf(cursor));
    forgetScan(table.name());
    if (doubt.lapsed) {
      return;
    }
    if (doubt.keys.isEmpty()) {
      Scan<Object> scan = table.scan(cursor, random.nextInt(1, 6));
      scans.put(table.name(), scan.next());
      see.accept(List.of(scan.keys(), scan.next() == 0));
    } else {
      seeCertain(table.scan(cursor, Integer.MAX_VALUE).keys(), doubt);
    }
  }

  void turn(Handle any, Map<String, Handle> tables, RandomGenerator random) {
    Paging at =
        pagings.size() < 2
            ? new Paging(any.table().name(), any.anyOrder(random), random.nextLong(), null)
            : pagings.remove(0);
    Handle handle = tables.get(at.table);
    Doubt doubt = at.cursor == null ? NONE : doubts.about(handle.table(), at.cursor);
    View<Object, Item> view =
        new ViewMix(handle, new SplittableRandom(at.viewSeed), false).any(at.index);
    if (!doubt.keys.isEmpty()) {
      seeCertain(view.stream(at.cursor).map(Map.Entry::getKey).toList(), doubt);
      return;
    }
    int size = random.nextInt(1, 5);
    Page<Object, Item> page =
        random.nextInt(3) == 0 ? view.pageBefore(at.cursor, size) : view.page(at.cursor, size);
    see.accept(List.of(page.entries(), page.next() == null));
    if (page.next() != null) {
      pagings.add(new Paging(at.table, at.index, at.viewSeed, page.next()));
    }
  }

  /** Takes a cursor at a record that was moved between others, which may then leave. */
  void strand(Handle handle, RandomGenerator random) {
    Table<Object, Item> table = handle.table();
    Object key = handle.anyKey(random);
    if (!table.moveAfter(key, handle.anyKey(random))) {
      return;
    }
    View<Object, Item> view = random.nextBoolean() ? table.inserted() : table.inserted().reversed();
    String cursor = view.cursorAfter(key);
    switch (random.nextInt(8)) {
      case 0 -> {
        table.clear();
        table.put(key, Item.harmless(random));
      }
      case 1, 2 -> table.remove(key);
      case 3, 4 -> table.moveToEnd(key);
      case 5 -> table.moveToFront(key);
      default -> {}
    }
    see.accept(view.page(cursor, 3).entries());
    see.accept(view.pageBefore(cursor, 3).entries());
  }

  private void seeCertain(List<Object> keys, Doubt doubt) {
    see.accept(keys.stream().filter(key -> !doubt.keys.contains(key)).toList());
  }
}
