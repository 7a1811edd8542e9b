package io.tridex.bench.orders;

import static java.util.Objects.requireNonNull;

import io.tridex.bench.fork.Reading;
import io.tridex.bench.fork.Stopwatch;
import io.tridex.bench.fork.Stopwatch.Operation;
import io.tridex.bench.run.Figure;
import io.tridex.bench.run.Metric;
import io.tridex.bench.run.Timing;
import io.tridex.bench.run.Trials;
import io.tridex.bench.stores.Directories;
import io.tridex.bench.stores.StoreKind;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** One store's JVM: it loads the orders, opens them again, and runs the workloads in turn. */
public final class OrdersTrial {
  private final StoreKind store;
  private final Path directory;
  private final long orders;

  private OrdersTrial(StoreKind store, Path directory, long orders) {
    this.store = store;
    this.directory = directory;
    this.orders = orders;
  }

  /** Takes a {@link StoreKind}, a directory, a count, a {@link Timing} and the workloads. */
  public static void main(String[] arguments) throws Exception {
    new OrdersTrial(
            StoreKind.valueOf(arguments[0]), Path.of(arguments[1]), Long.parseLong(arguments[2]))
        .run(
            Timing.parse(arguments[3]),
            Arrays.stream(arguments).skip(4).map(OrderWorkload::valueOf).toList());
  }

  private void run(Timing timing, List<OrderWorkload> workloads) throws Exception {
    double firstRate = load();
    if (workloads.contains(OrderWorkload.LOAD)) {
      printLoads(firstRate);
    }
    try (OrderTable table = OrderTable.open(store, directory)) {
      for (long id = 0; id < orders; id++) {
        requireNonNull(table.get(id));
      }
      for (OrderWorkload workload : workloads) {
        if (workload != OrderWorkload.LOAD) {
          boolean churns = workload == OrderWorkload.UPDATE;
          Reading.printRate(
              workload.title, Stopwatch.steady(operation(workload, table), timing, churns));
        }
      }
    }
  }

  private double load() throws Exception {
    Directories.delete(directory);
    long start = System.nanoTime();
    try (OrderTable table = OrderTable.open(store, directory)) {
      table.load(orders);
    }
    Directories.force(directory);
    return orders * 1e9 / (System.nanoTime() - start);
  }

  /** As in the steady run, a load is repeated if the compiler was much of it. */
  private void printLoads(double firstRate) throws Exception {
    String work = OrderWorkload.LOAD.title;
    Reading.print(work, Metric.COLD_OPERATIONS_PER_SECOND, Figure.of(firstRate));
    double[] rates = {firstRate};
    if (orders / firstRate < Trials.REPEATED_LOAD_SECONDS) {
      rates = new double[Trials.LOAD_REPEATS];
      for (int i = 0; i < rates.length; i++) {
        rates[i] = load();
      }
    }
    Reading.printRate(work, Figure.meanOf(rates));
    Reading.print(work, Metric.DISK_MEGABYTES, Figure.of(Directories.size(directory) / 1e6));
  }

  private Operation operation(OrderWorkload workload, OrderTable table) {
    SplittableRandom random = new SplittableRandom(0).split();
    return switch (workload) {
      case GET -> () -> requireNonNull(table.get(random.nextLong(orders)));
      case GROUP -> () -> whole(table.ofCustomer(random.nextLong(Order.customers(orders))));
      case UPDATE ->
          () -> {
            String status = Order.STATUSES.get(random.nextInt(Order.STATUSES.size()));
            table.update(random.nextLong(orders), status, random.nextLong(Order.PRICE_BOUND));
            return null;
          };
      case LOAD -> throw new IllegalArgumentException("A load is timed as a whole");
    };
  }

  private static List<Order> whole(List<Order> group) {
    if (group.size() != Order.PER_CUSTOMER) {
      throw new IllegalStateException("A customer has " + group.size() + " orders");
    }
    return group;
  }
}
