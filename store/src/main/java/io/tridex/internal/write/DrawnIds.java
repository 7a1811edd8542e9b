package io.tridex.internal.write;

import io.tridex.internal.log.LogWriter;
import io.tridex.internal.state.Counters;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.State;
import java.util.LinkedHashMap;
import java.util.Map;

/** The tables whose last id the log does not have yet. The next commit takes it along. */
final class DrawnIds {
  /** Guarded by this. */
  private final Map<Integer, Counters> tables = new LinkedHashMap<>();

  private volatile boolean any;

  /** Draws an id. Any thread may. */
  synchronized long next(int table, Counters counters) {
    tables.put(table, counters);
    any = true;
    return counters.drawId();
  }

  /** Adds the ids to the open transaction, and returns them for {@link #logged}. */
  Map<Integer, Long> addTo(LogWriter log, State state) {
    if (!any) {
      return Map.of();
    }
    Map<Integer, Long> ids = new LinkedHashMap<>();
    synchronized (this) {
      tables.forEach((table, counters) -> ids.put(table, counters.lastId()));
    }
    ids.forEach(
        (table, id) -> {
          if (state.find(table) != null) {
            log.add(new Op.LastId(table, id).entry());
          }
        });
    return ids;
  }

  /** Forgets the tables that have drawn no further id, once their commit is in the log. */
  void logged(Map<Integer, Long> ids) {
    if (!ids.isEmpty()) {
      synchronized (this) {
        ids.forEach(
            (table, id) ->
                tables.computeIfPresent(
                    table, (same, counters) -> counters.lastId() == id ? null : counters));
        any = !tables.isEmpty();
      }
    }
  }
}
