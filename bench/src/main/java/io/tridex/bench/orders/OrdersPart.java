package io.tridex.bench.orders;

import io.tridex.bench.fork.Forks;
import io.tridex.bench.fork.Forks.Trial;
import io.tridex.bench.fork.Part;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Timing;
import io.tridex.bench.run.TimingOptions;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands that load the orders share: their size, and a JVM for each store. */
abstract class OrdersPart extends Part {
  @Option(names = "--records", paramLabel = "N", description = "Orders: a multiple of 20.")
  private String records = "500000";

  @Option(
      names = "--heap",
      paramLabel = "SIZE",
      showDefaultValue = Visibility.NEVER,
      description = "The -Xmx of each trial. Default: none.")
  private @Nullable String heap;

  @Mixin private TimingOptions timingOptions = new TimingOptions();

  final void measure(
      Forks forks,
      Path scratch,
      List<StoreKind> stores,
      Set<? extends Enum<?>> workloads,
      Class<?> trial)
      throws IOException, InterruptedException {
    Setting setting = setting(Order.count(records), "orders", heap);
    Timing timing = timingOptions.timing();
    Path directory = scratch.resolve("store");
    for (StoreKind store : stores) {
      List<Object> arguments =
          new ArrayList<>(List.of(store.name(), directory, setting.records(), timing.argument()));
      workloads.forEach(workload -> arguments.add(workload.name()));
      forks.run(new Trial(setting, store, workloads.toString(), trial, arguments));
      Directories.delete(directory);
    }
  }
}
