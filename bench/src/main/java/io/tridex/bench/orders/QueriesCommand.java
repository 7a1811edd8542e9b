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

/** Runs a {@link QueriesTrial} for each store. */
@Command(
    name = "queries",
    description = "Measures queries across the indexes of the orders, beside CQEngine and SQLite.")
public final class QueriesCommand extends OrdersPart {
  @Option(names = "--stores", split = ",", paramLabel = "STORE", description = "Any of these.")
  private List<StoreKind> stores = OrderQueries.STORES;

  @Option(
      names = "--workloads",
      split = ",",
      paramLabel = "WORKLOAD",
      description = "Any of these.")
  private List<OrderQuery> workloads = List.of(OrderQuery.values());

  @Override
  protected List<String> works() {
    return Arrays.stream(OrderQuery.values()).map(workload -> workload.title).toList();
  }

  @Override
  protected void measure(Forks forks, Path scratch) throws IOException, InterruptedException {
    measure(
        forks,
        scratch,
        Arguments.among("--stores", stores, OrderQueries.STORES),
        EnumSet.copyOf(workloads),
        QueriesTrial.class);
  }
}
