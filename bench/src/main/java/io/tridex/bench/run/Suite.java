package io.tridex.bench.run;

import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.openjdk.jmh.runner.RunnerException;

/**
 * The order of a run. Each store is loaded once; reads use that template and writes a fresh copy.
 * The stores take turns at each workload, so that a drift in the machine's speed spares the ratios.
 */
public final class Suite {
  private final Trials trials;
  private final Path scratch;
  private final Results results;
  private final Runnable afterTrial;

  /** Creates a suite that keeps its stores in {@code scratch} and adds to {@code results}. */
  public Suite(Trials trials, Path scratch, Results results, Runnable afterTrial) {
    this.trials = trials;
    this.scratch = scratch;
    this.results = results;
    this.afterTrial = afterTrial;
  }

  /** Runs the workloads on each store that has them. A trial that fails does not end the run. */
  public void run(List<Setting> settings, Set<StoreKind> stores, Set<Workload> workloads)
      throws IOException, InterruptedException {
    List<StoreKind> loaded = List.of();
    long records = 0;
    for (Setting setting : settings) {
      if (setting.records() != records) {
        records = setting.records();
        loaded = load(setting, stores, workloads);
      }
      for (Workload workload : workloads) {
        for (StoreKind store : loaded) {
          if (workload != Workload.LOAD && workload.runsOn(store)) {
            attempt(setting, store, workload, true);
          }
        }
      }
    }
  }

  /** Replaces the templates, and returns the stores that have one. */
  private List<StoreKind> load(Setting setting, Set<StoreKind> stores, Set<Workload> workloads)
      throws IOException, InterruptedException {
    List<StoreKind> loaded = new ArrayList<>();
    for (StoreKind store : stores) {
      Directories.delete(template(store));
      boolean wanted = workloads.contains(Workload.LOAD) && Workload.LOAD.runsOn(store);
      if (workloads.stream().anyMatch(workload -> workload.runsOn(store))
          && attempt(setting, store, Workload.LOAD, wanted)) {
        loaded.add(store);
      }
    }
    return loaded;
  }

  private boolean attempt(Setting setting, StoreKind store, Workload workload, boolean wanted)
      throws InterruptedException {
    String trial = setting + ": " + workload + " on " + store;
    long start = System.nanoTime();
    try {
      Map<Metric, Figure> figures = measure(setting, store, workload, wanted);
      if (wanted) {
        results.add(setting, store, workload, figures);
      }
      Figure rate = figures.get(Metric.OPERATIONS_PER_SECOND);
      String outcome =
          rate == null || !wanted
              ? "done"
              : String.format(Locale.ROOT, "%,.0f a second", rate.value());
      System.err.printf(
          Locale.ROOT, "%s: %s (took %.1f s)%n", trial, outcome, (System.nanoTime() - start) / 1e9);
      return true;
    } catch (RunnerException | IOException e) {
      System.err.println(trial + " failed: " + e.getMessage());
      results.fail(trial);
      return false;
    } finally {
      afterTrial.run();
    }
  }

  private Map<Metric, Figure> measure(
      Setting setting, StoreKind store, Workload workload, boolean wanted)
      throws RunnerException, IOException, InterruptedException {
    Path template = template(store);
    if (workload == Workload.LOAD) {
      return trials.load(setting, store, template, wanted);
    }
    if (!workload.writes()) {
      Directories.read(template);
      try {
        return workload == Workload.FIRST_READ
            ? Map.of(Metric.MILLIS, FirstRead.millis(setting, store, template))
            : trials.operate(setting, store, workload, template);
      } finally {
        Directories.force(template);
      }
    }
    Path copy = scratch.resolve("copy");
    try {
      Directories.copy(template, copy);
      Directories.force(copy);
      return trials.operate(setting, store, workload, copy);
    } finally {
      // Deleting the files also drops the pages that the trial left dirty.
      Directories.delete(copy);
    }
  }

  private Path template(StoreKind store) {
    return scratch.resolve(store.toString());
  }
}
