package io.tridex.bench.orders;

import io.tridex.bench.fork.Forks;
import io.tridex.bench.run.Arguments;
import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs an {@link OrdersTrial} for each store. */
@Command(
    name = "orders",
    description = "Measures a table of JSON orders under four indexes, beside SQLite.")
public final class OrdersCommand extends OrdersPart {
  @Option(names = "--stores", split = ",", paramLabel = "STORE", description = "Any of these.")
  private List<StoreKind> stores = OrderTable.STORES;

  @Option(
      names = "--workloads",
      split = ",",
      paramLabel = "WORKLOAD",
      description = "Any of these.")
  private List<OrderWorkload> workloads = List.of(OrderWorkload.values());

  @Override
  protected List<String> works() {
    return Arrays.stream(OrderWorkload.values()).map(workload -> workload.title).toList();
  }

  @Override
  protected void measure(Forks forks, Path scratch) throws IOException, InterruptedException {
    measure(
        forks,
        scratch,
        Arguments.among("--stores", stores, OrderTable.STORES),
        EnumSet.copyOf(workloads),
        OrdersTrial.class);
  }
}
