package io.tridex.bench.plain;

import static java.util.Objects.requireNonNull;

import io.tridex.bench.fork.Stopwatch.Operation;
import io.tridex.bench.run.Workload;
import io.tridex.bench.stores.Records;
import io.tridex.bench.stores.Session;
import java.util.SplittableRandom;

/** The operations of the steady run, for a plain timer. Every store gets the same sequence. */
final class RecordOperations {
  private static final int RANGE_RECORDS = 100;

  private RecordOperations() {}

  static Operation of(Workload workload, Session session, long records) {
    // Small seeds would repeat the sequence that the records are made of.
    SplittableRandom random = new SplittableRandom(0).split();
    return switch (workload) {
      case GET -> () -> requireNonNull(session.get(random.nextLong(records)));
      case RANGE -> () -> session.range(random.nextLong(Records.SCORE_BOUND), RANGE_RECORDS);
      case UPDATE, SYNCED ->
          () -> {
            session.update(random.nextLong(records), random.nextLong(Records.SCORE_BOUND));
            return null;
          };
      default -> throw new IllegalArgumentException(workload + " runs under JMH only");
    };
  }
}
