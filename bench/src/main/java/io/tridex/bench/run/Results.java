package io.tridex.bench.run;

import io.tridex.bench.stores.StoreKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The figures of one run, and the trials that failed. */
public final class Results {
  /** Two rows whose times the report divides. */
  public record Comparison(String work, String base) {}

  private record Key(Setting setting, StoreKind store, String work, Metric metric) {}

  private final Map<Key, Figure> figures = new LinkedHashMap<>();
  private final List<String> failures = new ArrayList<>();
  private final List<String> works;
  private final List<Comparison> comparisons = new ArrayList<>();
  private long baseRecords = 1_000_000;

  /** Creates the results of the {@link Workload}s. */
  public Results() {
    this(Arrays.stream(Workload.values()).map(Workload::title).distinct().toList());
  }

  /** Creates results whose rows have the given titles, in that order. */
  public Results(List<String> works) {
    this.works = List.copyOf(works);
  }

  /** Returns the titles of the rows. */
  public List<String> works() {
    return works;
  }

  /** Has the report give the time of one row's operation relative to another's. */
  public void compare(String work, String base) {
    comparisons.add(new Comparison(work, base));
  }

  /** Returns the rows that are compared. */
  public List<Comparison> comparisons() {
    return List.copyOf(comparisons);
  }

  /** Sets the count of records that the others are compared with, 1,000,000 unless set. */
  public void relateTo(long records) {
    baseRecords = records;
  }

  /** Returns the count of records that the others are compared with. */
  public long baseRecords() {
    return baseRecords;
  }

  /** Adds the figures of one trial. */
  public void add(Setting setting, StoreKind store, Workload workload, Map<Metric, Figure> trial) {
    trial.forEach((metric, figure) -> put(setting, store, workload.title(), metric, figure));
  }

  /** Adds or replaces one figure. */
  public void put(Setting setting, StoreKind store, String work, Metric metric, Figure figure) {
    if (!works.contains(work)) {
      throw new IllegalArgumentException("No row is called " + work + ", only " + works);
    }
    figures.put(new Key(setting, store, work, metric), figure);
  }

  /** Notes a trial that gave no figure. */
  public void fail(String trial) {
    failures.add(trial);
  }

  /** Returns the trials that gave no figure. */
  public List<String> failures() {
    return List.copyOf(failures);
  }

  /** Returns the settings in the order in which they ran. */
  public List<Setting> settings() {
    return figures.keySet().stream().map(Key::setting).distinct().toList();
  }

  /** Returns the figure of each store that has one, in the order of {@link StoreKind}. */
  public Map<StoreKind, Figure> row(Setting setting, String work, Metric metric) {
    Map<StoreKind, Figure> row = new LinkedHashMap<>();
    for (StoreKind store : StoreKind.values()) {
      Figure figure = figures.get(new Key(setting, store, work, metric));
      if (figure != null) {
        row.put(store, figure);
      }
    }
    return row;
  }
}
