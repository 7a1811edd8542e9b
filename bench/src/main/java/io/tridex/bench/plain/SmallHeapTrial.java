package io.tridex.bench.plain;

import io.tridex.bench.fork.Forks.Trial;
import io.tridex.bench.fork.Reading;
import io.tridex.bench.fork.Stopwatch;
import io.tridex.bench.fork.Stopwatch.Operation;
import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Metric;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Timing;
import io.tridex.bench.run.Workload;
import io.tridex.bench.stores.Access;
import io.tridex.bench.stores.Adapter;
import io.tridex.bench.stores.CacheSize;
import io.tridex.bench.stores.Session;
import io.tridex.bench.stores.StoreKind;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Workloads in turn on a loaded store with a small cache, and the heap that Tridex holds. */
public final class SmallHeapTrial {
  private SmallHeapTrial() {}

  static Trial of(
      Setting setting, StoreKind store, Path directory, Timing timing, List<Workload> workloads) {
    List<Object> arguments =
        new ArrayList<>(List.of(store.name(), directory, setting.records(), timing.argument()));
    workloads.forEach(workload -> arguments.add(workload.name()));
    return new Trial(setting, store, workloads.toString(), SmallHeapTrial.class, arguments);
  }

  /** Takes the arguments that {@link #of} gives. */
  public static void main(String[] arguments) throws Exception {
    StoreKind store = StoreKind.valueOf(arguments[0]);
    long records = Long.parseLong(arguments[2]);
    Timing timing = Timing.parse(arguments[3]);
    try (Adapter adapter = store.open(Path.of(arguments[1]), Access.SERIAL, CacheSize.SMALL);
        Session session = adapter.session()) {
      adapter.warm();
      for (String name : Arrays.copyOfRange(arguments, 4, arguments.length)) {
        Workload workload = Workload.valueOf(name);
        Operation operation = RecordOperations.of(workload, session, records);
        Reading.printRate(workload.title(), Stopwatch.steady(operation, timing, workload.writes()));
        if (workload == Workload.UPDATE && store.isTridex()) {
          printHeldHeap(operation, timing);
        }
      }
    }
  }

  /** What a store holds rises and falls with its checkpoints, so one look would not do. */
  private static void printHeldHeap(Operation update, Timing timing) throws Exception {
    double[] megabytes = new double[2 * timing.iterations()];
    for (int i = 0; i < megabytes.length; i++) {
      Stopwatch.rate(update, timing.iteration());
      megabytes[i] = bytesAfterFullCollection() / 1e6;
    }
    String work = Workload.UPDATE.title();
    Reading.print(work, Metric.HELD_MEGABYTES, Figure.meanOf(megabytes));
    double most = Arrays.stream(megabytes).max().orElseThrow();
    Reading.print(work, Metric.MOST_HELD_MEGABYTES, Figure.of(most));
  }

  /** Asks what the collection left, since the store's threads go on allocating after it. */
  static long bytesAfterFullCollection() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
