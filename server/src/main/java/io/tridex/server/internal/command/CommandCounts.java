package io.tridex.server.internal.command;

import java.util.concurrent.atomic.LongAdder;

/** How many commands a server has run. Safe for any number of threads. */
public final class CommandCounts {
  private final LongAdder total = new LongAdder();

  public void count() {
    total.increment();
  }

  public long total() {
    return total.sum();
  }
}
