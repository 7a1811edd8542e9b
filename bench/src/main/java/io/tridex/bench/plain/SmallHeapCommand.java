package io.tridex.bench.plain;

import io.tridex.bench.fork.Forks;
import io.tridex.bench.fork.Forks.Trial;
import io.tridex.bench.fork.Part;
import io.tridex.bench.run.Arguments;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Timing;
import io.tridex.bench.run.TimingOptions;
import io.tridex.bench.run.Workload;
import io.tridex.bench.stores.Adapter;
import io.tridex.bench.stores.CacheSize;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Far more data than heap. A store is loaded, measured in place with its writes last, and deleted.
 */
@Command(
    name = "small-heap",
    description = "Measures large tables in a small heap, beside peers with 64 MiB of cache.")
public final class SmallHeapCommand extends Part {
  private static final List<Workload> OFFERED =
      List.of(Workload.LOAD, Workload.GET, Workload.RANGE, Workload.UPDATE);

  /** The records in a commit of {@code --fill}. */
  private static final int FILL_BATCH = 500_000;

  @Option(
      names = "--stores",
      split = ",",
      paramLabel = "STORE",
      description = "Any of ${COMPLETION-CANDIDATES}.")
  private List<StoreKind> stores =
      List.of(StoreKind.TRIDEX, StoreKind.LMDB, StoreKind.ROCKSDB, StoreKind.SQLITE);

  @Option(
      names = "--workloads",
      split = ",",
      paramLabel = "WORKLOAD",
      description = "Any of these.")
  private List<Workload> workloads = OFFERED;

  @Option(names = "--records", split = ",", paramLabel = "N", description = "Counts, run in turn.")
  private List<String> sizes = List.of("5000000", "10000000");

  @Option(
      names = "--baseline",
      paramLabel = "N",
      description = "A count at which Tridex first runs alone, to compare its heap and its speed.")
  private String baseline = "1000000";

  @Option(names = "--heap", paramLabel = "SIZE", description = "The -Xmx of each trial.")
  private String heap = "256m";

  @Option(
      names = "--fill",
      split = ",",
      paramLabel = "STORE",
      showDefaultValue = Visibility.NEVER,
      description = "Saves time on sqlite or rocksdb: loads it in large commits, for no figure.")
  private List<StoreKind> filled = List.of();

  @Mixin private TimingOptions timingOptions = new TimingOptions();

  @Override
  protected List<String> works() {
    return OFFERED.stream().map(Workload::title).toList();
  }

  @Override
  protected void measure(Forks forks, Path scratch) throws IOException, InterruptedException {
    List<Workload> chosen = Arguments.among("--workloads", workloads, OFFERED);
    // The others would hold such a commit on the heap, or gain nothing by it.
    Arguments.among("--fill", filled, List.of(StoreKind.ROCKSDB, StoreKind.SQLITE));
    Timing timing = timingOptions.timing();
    List<Setting> settings = sizes.stream().map(this::setting).distinct().toList();
    Setting alone = setting(baseline);
    Path directory = scratch.resolve("store");
    if (stores.contains(StoreKind.TRIDEX) && !settings.contains(alone)) {
      measure(forks, alone, StoreKind.TRIDEX, directory, timing, chosen);
    }
    for (Setting setting : settings) {
      for (StoreKind store : EnumSet.copyOf(stores)) {
        measure(forks, setting, store, directory, timing, chosen);
      }
    }
  }

  private void measure(
      Forks forks,
      Setting setting,
      StoreKind store,
      Path directory,
      Timing timing,
      List<Workload> chosen)
      throws IOException, InterruptedException {
    boolean fill = filled.contains(store);
    boolean timed = !fill && chosen.contains(Workload.LOAD) && Workload.LOAD.runsOn(store);
    List<Workload> operations =
        chosen.stream().filter(each -> each != Workload.LOAD && each.runsOn(store)).toList();
    if (!timed && operations.isEmpty()) {
      return;
    }
    Trial load =
        fill
            ? LoadTrial.of(setting, store, directory, CacheSize.ROOMY, FILL_BATCH)
            : LoadTrial.of(setting, store, directory, CacheSize.SMALL, Adapter.BATCH);
    boolean loaded = timed ? forks.run(load) : forks.run(load, reading -> {});
    if (loaded && !operations.isEmpty()) {
      Directories.read(directory);
      forks.run(SmallHeapTrial.of(setting, store, directory, timing, operations));
    }
    Directories.delete(directory);
  }

  private Setting setting(String records) {
    return setting(Arguments.records(records), "records", heap);
  }
}
