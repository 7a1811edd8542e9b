package io.tridex.bench.ycsb;

import static java.util.Objects.requireNonNull;

import io.tridex.bench.fork.Reading;
import io.tridex.bench.fork.Stopwatch;
import io.tridex.bench.run.Timing;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import site.ycsb.DB;
import site.ycsb.Utils;
import site.ycsb.workloads.CoreWorkload;

/** One store's JVM: it loads YCSB's records, reads each once, and runs workloads in turn. */
public final class YcsbTrial {
  private YcsbTrial() {}

  /** Takes a {@link StoreKind}, a directory, a count, a {@link Timing} and the workloads. */
  public static void main(String[] arguments) throws Exception {
    Path directory = Path.of(arguments[1]);
    long records = Long.parseLong(arguments[2]);
    Timing timing = Timing.parse(arguments[3]);
    List<Mix> mixes = Arrays.stream(arguments).skip(4).map(Mix::valueOf).toList();
    boolean scans = mixes.stream().anyMatch(Mix::scans);
    StoreKind store = StoreKind.valueOf(arguments[0]);
    try (RowStore rows = RowStore.open(store, directory, scans)) {
      DB db = new Binding(rows);
      CoreWorkload loader = mixes.get(0).generator(records);
      for (long i = 0; i < records; i++) {
        loader.doInsert(db, null);
      }
      rows.settle();
    }
    Directories.force(directory);
    try (RowStore rows = RowStore.open(store, directory, scans)) {
      for (long number = 0; number < records; number++) {
        // The generator keeps its naming of keys to itself.
        requireNonNull(rows.get("user" + Utils.hash(number)));
      }
      DB db = new Binding(rows);
      for (Mix mix : mixes) {
        CoreWorkload generator = mix.generator(records);
        Reading.printRate(
            mix.title,
            Stopwatch.steady(() -> generator.doTransaction(db, null), timing, mix.churns()));
      }
    }
  }
}
