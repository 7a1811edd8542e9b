package io.tridex.bench.plain;

import io.tridex.bench.fork.Forks.Trial;
import io.tridex.bench.fork.Reading;
import io.tridex.bench.fork.Stopwatch;
import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Workload;
import io.tridex.bench.stores.Adapter;
import io.tridex.bench.stores.Session;
import io.tridex.bench.stores.StoreKind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A fixed amount of one workload on a loaded store, timed from its very first operation. */
public final class ColdTrial {
  private ColdTrial() {}

  static Trial of(
      Setting setting, StoreKind store, Path directory, Workload workload, Duration limit) {
    List<Object> arguments =
        List.of(store.name(), directory, setting.records(), workload.name(), limit);
    return new Trial(setting, store, workload.toString(), ColdTrial.class, arguments);
  }

  /** Takes the arguments that {@link #of} gives. */
  public static void main(String[] arguments) throws Exception {
    StoreKind store = StoreKind.valueOf(arguments[0]);
    long records = Long.parseLong(arguments[2]);
    Workload workload = Workload.valueOf(arguments[3]);
    try (Adapter adapter = store.open(Path.of(arguments[1]), workload.access());
        Session session = adapter.session()) {
      double rate =
          Stopwatch.rate(
              RecordOperations.of(workload, session, records),
              operations(workload, records),
              Duration.parse(arguments[4]));
      Reading.printRate(workload.title(), Figure.of(rate));
    }
  }

  /** At a million records, each of these takes the best peer some seconds. */
  private static long operations(Workload workload, long records) {
    return switch (workload) {
      case GET -> records * 2;
      case RANGE -> records / 50;
      case UPDATE -> records / 2;
      case SYNCED -> records / 100;
      default -> throw new IllegalArgumentException(workload + " has no cold trial");
    };
  }
}
