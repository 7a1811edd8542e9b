package io.tridex.bench.plain;

import io.tridex.bench.fork.Forks.Trial;
import io.tridex.bench.fork.Reading;
import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Workload;
import io.tridex.bench.stores.Access;
import io.tridex.bench.stores.Adapter;
import io.tridex.bench.stores.CacheSize;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.nio.file.Path;
import java.util.List;

/** One load, from an empty directory until the store is closed and all of it is on disk. */
public final class LoadTrial {
  private LoadTrial() {}

  static Trial of(Setting setting, StoreKind store, Path directory, CacheSize cache, int batch) {
    List<Object> arguments = List.of(store.name(), directory, setting.records(), cache, batch);
    return new Trial(setting, store, Workload.LOAD.toString(), LoadTrial.class, arguments);
  }

  /** Takes the arguments that {@link #of} gives. */
  public static void main(String[] arguments) throws Exception {
    StoreKind store = StoreKind.valueOf(arguments[0]);
    Path directory = Path.of(arguments[1]);
    long records = Long.parseLong(arguments[2]);
    long start = System.nanoTime();
    try (Adapter adapter = store.open(directory, Access.SERIAL, CacheSize.valueOf(arguments[3]))) {
      adapter.load(records, Integer.parseInt(arguments[4]));
    }
    Directories.force(directory);
    double rate = records * 1e9 / (System.nanoTime() - start);
    Reading.printRate(Workload.LOAD.title(), Figure.of(rate));
  }
}
