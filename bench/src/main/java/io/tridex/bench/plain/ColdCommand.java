package io.tridex.bench.plain;

import io.tridex.bench.fork.Forks;
import io.tridex.bench.fork.Forks.Trial;
import io.tridex.bench.fork.Part;
import io.tridex.bench.fork.Reading;
import io.tridex.bench.run.Arguments;
import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Workload;
import io.tridex.bench.stores.Adapter;
import io.tridex.bench.stores.CacheSize;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What a user's first run is like: a new JVM with no flags, and no warm-up. */
@Command(name = "cold", description = "Times a fixed amount of work in new JVMs with no flags.")
public final class ColdCommand extends Part {
  private static final List<Workload> OFFERED =
      List.of(Workload.LOAD, Workload.GET, Workload.RANGE, Workload.UPDATE, Workload.SYNCED);

  @Option(
      names = "--stores",
      split = ",",
      paramLabel = "STORE",
      description = "Any of ${COMPLETION-CANDIDATES}.")
  private List<StoreKind> stores =
      List.copyOf(EnumSet.complementOf(EnumSet.of(StoreKind.CQENGINE, StoreKind.MACHINE)));

  @Option(
      names = "--workloads",
      split = ",",
      paramLabel = "WORKLOAD",
      description = "Any of these.")
  private List<Workload> workloads = OFFERED;

  @Option(names = "--records", paramLabel = "N", description = "Records; the work follows from it.")
  private String records = "1000000";

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "JVMs for each figure of Tridex and of the peers that come near the best.")
  private int repeats = 3;

  @Option(
      names = "--limit",
      paramLabel = "SECONDS",
      description = "Ends a trial, other than a load, that has not done its work by then.")
  private double limitSeconds = 10;

  @Override
  protected List<String> works() {
    return OFFERED.stream().map(Workload::title).toList();
  }

  @Override
  protected void measure(Forks forks, Path scratch) throws IOException, InterruptedException {
    List<Workload> chosen = Arguments.among("--workloads", workloads, OFFERED);
    Arguments.positive("--repeats", repeats);
    Run run =
        new Run(
            forks,
            scratch,
            setting(Arguments.records(records), "records from a cold JVM", null),
            Arguments.duration("--limit", limitSeconds));
    Samples loads = new Samples();
    List<StoreKind> loaded = new ArrayList<>();
    for (StoreKind store : EnumSet.copyOf(stores)) {
      boolean timed = chosen.contains(Workload.LOAD) && Workload.LOAD.runsOn(store);
      if (chosen.stream().anyMatch(workload -> workload.runsOn(store))
          && run.loadTemplate(store, timed, loads)) {
        loaded.add(store);
      }
    }
    for (Workload workload : chosen) {
      Samples samples = workload == Workload.LOAD ? loads : new Samples();
      // The stores take turns, so that a drift in the machine's speed spares the ratios.
      for (int round = workload == Workload.LOAD ? 1 : 0; round < repeats; round++) {
        for (StoreKind store : round == 0 ? loaded : samples.contenders()) {
          if (workload.runsOn(store)) {
            run.sample(store, workload, samples);
          }
        }
      }
    }
  }

  private record Run(Forks forks, Path scratch, Setting setting, Duration limit) {
    boolean loadTemplate(StoreKind store, boolean timed, Samples samples)
        throws IOException, InterruptedException {
      Trial trial = load(store, template(store));
      return forks.run(trial, timed ? into(samples, trial) : reading -> {});
    }

    void sample(StoreKind store, Workload workload, Samples samples)
        throws IOException, InterruptedException {
      Path template = template(store);
      Path copy = scratch.resolve("copy");
      Trial trial;
      if (workload == Workload.LOAD) {
        trial = load(store, copy);
      } else if (workload.writes()) {
        Directories.copy(template, copy);
        Directories.force(copy);
        trial = ColdTrial.of(setting, store, copy, workload, limit);
      } else {
        Directories.read(template);
        trial = ColdTrial.of(setting, store, template, workload, limit);
      }
      forks.run(trial, into(samples, trial));
      // No trial is to wait for the pages that this one left dirty.
      Directories.delete(copy);
      Directories.force(template);
    }

    private Trial load(StoreKind store, Path directory) {
      return LoadTrial.of(setting, store, directory, CacheSize.ROOMY, Adapter.BATCH);
    }

    private Consumer<Reading> into(Samples samples, Trial trial) {
      return reading -> {
        Figure mean = samples.add(trial.store(), reading.figure().value());
        forks.report(trial, new Reading(reading.work(), reading.metric(), mean));
      };
    }

    private Path template(StoreKind store) {
      return scratch.resolve(store.toString());
    }
  }
}
