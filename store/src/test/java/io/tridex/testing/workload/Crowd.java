package io.tridex.testing.workload;

import io.tridex.Page;
import io.tridex.Table;
import io.tridex.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Crowds records into one gap of a table. */
public final class Crowd {
  private Crowd() {}

  /**
   * Moves keys by turns to just after an anchor, and then between each other. Under a tiny tuning
   * the first opens lanes, and from some thirty moves on has them renumbered; the second cuts them.
   */
  public static <K> void into(Table<K, ?> table, K anchor, List<K> keys, int moves) {
    for (int i = 0; i < moves; i++) {
      table.moveAfter(keys.get(i % keys.size()), anchor);
    }
    for (int i = 1; i <= moves / 3; i++) {
      K key = keys.get(i % keys.size());
      K last = keys.get((i - 1) % keys.size());
      if (i % 2 == 0) {
        table.moveBefore(key, last);
      } else {
        table.moveAfter(key, last);
      }
    }
  }

  /** Returns a view's values as its pages of one entry give them, up to twice as many as it has. */
  public static <K, V> List<V> paged(View<K, V> view) {
    List<V> values = new ArrayList<>();
    String cursor = null;
    do {
      Page<K, V> page = view.page(cursor, 1);
      page.entries().stream().map(Map.Entry::getValue).forEach(values::add);
      cursor = page.next();
    } while (cursor != null && values.size() <= 2 * view.count());
    return values;
  }
}
