package io.tridex.internal.store;

import io.tridex.internal.checkpoint.Checkpointer;
import io.tridex.internal.index.Pages;
import io.tridex.internal.log.Log;
import io.tridex.internal.query.QueryScope;

/** Reads the sizes and counters off the parts of a store. */
final class Gauges {
  private final Log log;
  private final Pages pages;
  private final Checkpointer checkpointer;

  Gauges(Log log, Pages pages, Checkpointer checkpointer) {
    this.log = log;
    this.pages = pages;
    this.checkpointer = checkpointer;
  }

  Measures read(QueryScope scope) {
    return new Measures(
        scope.tables().stream().mapToLong(scope::size).sum(),
        scope.state().commit(),
        scope.state().liveBytes(),
        log.bytes(0, Long.MAX_VALUE),
        pages.files().bytes(),
        pages.budget().heapBytes(),
        pages.loads(),
        log.isWritable() ? log.writer().forces() : 0,
        checkpointer.count());
  }
}
