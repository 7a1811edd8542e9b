package io.tridex.bench.plain;

import io.tridex.bench.run.Figure;
import io.tridex.bench.stores.StoreKind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The rates of one workload, one from each JVM that ran it. */
final class Samples {
  /** Runs differ by about a tenth, so a peer below this share of the best is not the best. */
  private static final double NEAR = 0.8;

  private final Map<StoreKind, List<Double>> rates = new EnumMap<>(StoreKind.class);

  /** Adds a rate, and returns the store's mean. */
  Figure add(StoreKind store, double rate) {
    List<Double> own = rates.computeIfAbsent(store, any -> new ArrayList<>());
    own.add(rate);
    return mean(own);
  }

  /** Returns the stores that a ratio may be made of, which are worth another JVM. */
  List<StoreKind> contenders() {
    double best =
        rates.entrySet().stream()
            .filter(entry -> entry.getKey().isPeer())
            .mapToDouble(peer -> mean(peer.getValue()).value())
            .max()
            .orElse(0);
    return rates.entrySet().stream()
        .filter(
            entry ->
                entry.getKey().isPeer()
                    ? mean(entry.getValue()).value() >= NEAR * best
                    : entry.getKey() == StoreKind.TRIDEX
                        || entry.getKey() == StoreKind.CHRONICLE_MAP)
        .map(Map.Entry::getKey)
        .toList();
  }

  private static Figure mean(List<Double> rates) {
    return Figure.meanOf(rates.stream().mapToDouble(Double::doubleValue).toArray());
  }
}
