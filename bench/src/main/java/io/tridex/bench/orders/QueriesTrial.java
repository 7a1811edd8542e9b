package io.tridex.bench.orders;

import io.tridex.bench.fork.Reading;
import io.tridex.bench.fork.Stopwatch;
import io.tridex.bench.run.Timing;
import io.tridex.bench.stores.StoreKind;
import java.nio.file.Path;
import java.util.Arrays;

/** One store's JVM: it loads the orders and runs the queries in turn. */
public final class QueriesTrial {
  private QueriesTrial() {}

  /** Takes a {@link StoreKind}, a directory, a count, a {@link Timing} and the queries. */
  public static void main(String[] arguments) throws Exception {
    long orders = Long.parseLong(arguments[2]);
    Timing timing = Timing.parse(arguments[3]);
    try (OrderQueries store =
        OrderQueries.loaded(StoreKind.valueOf(arguments[0]), Path.of(arguments[1]), orders)) {
      // A store on the heap is then packed together, as in a program that has run for long.
      System.gc();
      for (OrderQuery query : Arrays.stream(arguments).skip(4).map(OrderQuery::valueOf).toList()) {
        Reading.printRate(query.title, Stopwatch.steady(query.on(store, orders), timing, false));
      }
    }
  }
}
