package io.tridex.bench.report;

import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Metric;
import io.tridex.bench.stores.StoreKind;
import java.util.Comparator;
import java.util.Map;

/** Tridex's figure divided by another of its row, as text: empty if the row lacks either. */
final class Ratio {
  private Ratio() {}

  static String toBestPeer(Map<StoreKind, Figure> row, Metric metric) {
    int better =
        switch (metric) {
          case OPERATIONS_PER_SECOND, COLD_OPERATIONS_PER_SECOND -> 1;
          case P99_MICROS, P999_MICROS, DISK_MEGABYTES, MILLIS -> -1;
          // Most peers keep their data outside the heap, where these do not look.
          case ALLOCATED_BYTES, CALLER_BYTES, HELD_MEGABYTES, MOST_HELD_MEGABYTES -> 0;
        };
    return row.entrySet().stream()
        .filter(entry -> better != 0 && entry.getKey().isPeer())
        .max(Comparator.comparingDouble(peer -> better * peer.getValue().value()))
        .map(best -> to(best.getKey(), row))
        .orElse("");
  }

  static String toChronicleMap(Map<StoreKind, Figure> row, Metric metric) {
    return metric == Metric.OPERATIONS_PER_SECOND ? to(StoreKind.CHRONICLE_MAP, row) : "";
  }

  private static String to(StoreKind store, Map<StoreKind, Figure> row) {
    Figure tridex = row.get(StoreKind.TRIDEX);
    Figure other = row.get(store);
    return tridex == null || other == null
        ? ""
        : Numbers.rounded(tridex.value() / other.value()) + "× " + store.title();
  }
}
