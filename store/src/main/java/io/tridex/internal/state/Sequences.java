package io.tridex.internal.state;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The numbers that a store hands out only once. All its states share them, so that neither a
 * rollback nor a repair brings one back. Any thread may call it.
 */
final class Sequences {
  private final Map<Integer, Counters> counters = new ConcurrentHashMap<>();
  private final AtomicInteger lastDefinitionId = new AtomicInteger();

  Counters counters(int table) {
    return counters.computeIfAbsent(table, id -> new Counters());
  }

  int newDefinitionId() {
    return lastDefinitionId.updateAndGet(Math::incrementExact);
  }

  int lastDefinitionId() {
    return lastDefinitionId.get();
  }

  void sawDefinition(int id) {
    lastDefinitionId.accumulateAndGet(id, Math::max);
  }
}
