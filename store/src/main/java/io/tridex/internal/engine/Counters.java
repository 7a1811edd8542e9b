package io.tridex.internal.engine;

import java.util.concurrent.atomic.AtomicLong;

/** A table's sources of ids and positions. They only ever advance: a rollback leaves a gap. */
final class Counters {
  /** Drawn from by any thread. The other fields belong to the writer. */
  final AtomicLong lastId = new AtomicLong();

  long lowestPosition = 1;
  long highestPosition;

  void sawId(long id) {
    lastId.accumulateAndGet(id, Math::max);
  }

  void sawPosition(long position) {
    lowestPosition = Math.min(lowestPosition, position);
    highestPosition = Math.max(highestPosition, position);
  }
}
