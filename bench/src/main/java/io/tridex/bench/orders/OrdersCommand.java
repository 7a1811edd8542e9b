package io.tridex.bench.orders;

import io.tridex.bench.fork.Forks;
import io.tridex.bench.fork.Forks.Trial;
import io.tridex.bench.fork.Part;
import io.tridex.bench.run.Arguments;
import io.tridex.bench.run.Setting;
import io.tridex.bench.run.Timing;
import io.tridex.bench.run.TimingOptions;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs an {@link OrdersTrial} for each store. */
@Command(
    name = "orders",
    description = "Measures a table of JSON orders under four indexes, beside SQLite.")
public final class OrdersCommand extends Part {
  @Option(names = "--stores", split = ",", paramLabel = "STORE", description = "Any of these.")
  private List<StoreKind> stores = OrderTable.STORES;

  @Option(
      names = "--workloads",
      split = ",",
      paramLabel = "WORKLOAD",
      description = "Any of these.")
  private List<OrderWorkload> workloads = List.of(OrderWorkload.values());

  @Option(names = "--records", paramLabel = "N", description = "Orders: a multiple of 20.")
  private String records = "500000";

  @Option(
      names = "--heap",
      paramLabel = "SIZE",
      showDefaultValue = Visibility.NEVER,
      description = "The -Xmx of each trial. Default: none.")
  private @Nullable String heap;

  @Mixin private TimingOptions timingOptions = new TimingOptions();

  @Override
  protected List<String> works() {
    return Arrays.stream(OrderWorkload.values()).map(workload -> workload.title).toList();
  }

  @Override
  protected void measure(Forks forks, Path scratch) throws IOException, InterruptedException {
    Setting setting = setting(Order.count(records), "orders", heap);
    Timing timing = timingOptions.timing();
    Path directory = scratch.resolve("store");
    for (StoreKind store : Arguments.among("--stores", stores, OrderTable.STORES)) {
      List<Object> arguments =
          new ArrayList<>(List.of(store.name(), directory, setting.records(), timing.argument()));
      EnumSet.copyOf(workloads).forEach(workload -> arguments.add(workload.name()));
      forks.run(new Trial(setting, store, workloads.toString(), OrdersTrial.class, arguments));
      Directories.delete(directory);
    }
  }
}
