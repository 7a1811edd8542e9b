package io.tridex.internal.store;

import io.tridex.internal.checkpoint.Checkpointer;
import io.tridex.internal.index.Pages;
import io.tridex.internal.log.Log;
import io.tridex.internal.query.QueryScope;
import io.tridex.internal.state.TableState;
import java.util.List;

/** Reads the sizes and counters off the parts of a store. */
final class Gauges {
  /** So many expiries stand for all of a table's. */
  private static final int SAMPLES = 32;

  private final Log log;
  private final Pages pages;
  private final Checkpointer checkpointer;

  Gauges(Log log, Pages pages, Checkpointer checkpointer) {
    this.log = log;
    this.pages = pages;
    this.checkpointer = checkpointer;
  }

  Measures read(QueryScope scope) {
    List<TableMeasures> tables =
        scope.state().tables().stream().map(table -> read(scope, table)).toList();
    return new Measures(
        tables.stream().mapToLong(TableMeasures::records).sum(),
        scope.state().commit(),
        scope.state().liveBytes(),
        log.bytes(0, Long.MAX_VALUE),
        pages.files().bytes(),
        pages.budget().heapBytes(),
        pages.loads(),
        log.isWritable() ? log.writer().forces() : 0,
        checkpointer.count(),
        scope.state().expiredRecords(),
        tables);
  }

  private static TableMeasures read(QueryScope scope, TableState table) {
    long records = scope.size(table.def());
    long hidden = table.size() - records;
    long expiring = table.expiryOrder().size() - hidden;
    return new TableMeasures(
        table.def().name(),
        records,
        expiring,
        table.expiredRecords(),
        expiring == 0 ? 0 : meanMillisToLive(table, hidden, expiring, scope.now()),
        table.loggedBytes());
  }

  /** Cuts a range of the order of expiry into equal parts, and takes the middle of each. */
  private static long meanMillisToLive(TableState table, long first, long count, long now) {
    long samples = Math.min(count, SAMPLES);
    double sum = 0; // Far expiries would overflow a long.
    for (long i = 0; i < samples; i++) {
      sum += table.expiryAt(first + (2 * i + 1) * count / (2 * samples)) - now;
    }
    return Math.round(sum / samples);
  }
}
