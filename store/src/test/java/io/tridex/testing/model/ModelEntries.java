package io.tridex.testing.model;

import io.tridex.error.SchemaException;
import io.tridex.testing.model.ModelStore.Stored;
import io.tridex.testing.model.ModelView.Hit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * All entries of one order of a {@link ModelTable}, found by listing its records and sorting them.
 *
 * @param index null for insertion order
 */
record ModelEntries(ModelTable table, String index) {
  record Kept(List<Stored> records, List<Hit> hits) {}

  ModelIndex weights() {
    return index == null || built().index().weight() == null ? null : built().index();
  }

  /** A query reads the same records many times, so the last sorting of each order is kept. */
  List<Hit> all() {
    List<Stored> records = List.copyOf(table.records().values());
    return table.sortings.compute(
            id(),
            (order, last) ->
                last != null && last.records.equals(records)
                    ? last
                    : new Kept(records, scanAndSort()))
        .hits;
  }

  private List<Hit> scanAndSort() {
    List<Hit> all = new ArrayList<>();
    for (Stored stored : table.contents().records().values()) {
      List<Object> keys =
          index == null ? List.of(0) : built().index().keysOf(stored.key(), stored.item());
      keys.forEach(key -> all.add(new Hit(key, stored)));
    }
    if (index != null) {
      all.sort(order());
    }
    return all;
  }

  ModelStore.Built built() {
    ModelStore.Built built = table.contents().indexes().get(index);
    if (built == null) {
      throw new SchemaException("no index");
    }
    return built;
  }

  Comparator<Hit> keyOrder() {
    return Comparator.comparing(Hit::indexKey, built().index().keys().order());
  }

  Comparator<Hit> order() {
    return index == null
        ? Comparator.comparing(hit -> hit.stored().spot().label())
        : keyOrder().thenComparingLong(hit -> hit.stored().stamp());
  }

  long id() {
    return index == null ? table.contents().id() : built().id();
  }
}
