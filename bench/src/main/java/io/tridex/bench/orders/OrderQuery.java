package io.tridex.bench.orders;

import io.tridex.bench.fork.Stopwatch.Operation;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** The queries that are measured, in the order in which they run. */
enum OrderQuery {
  FIRST("status and city, first " + OrderQueries.PAGE + " by price"),
  COUNT("count of status and city"),
  CUSTOMER("status and customer, by price");

  final String title;

  OrderQuery(String title) {
    this.title = title;
  }

  /** Returns this query with new parameters in each call, which are the same for every store. */
  Operation on(OrderQueries store, long orders) {
    SplittableRandom random = new SplittableRandom(0).split();
    return switch (this) {
      case FIRST -> () -> store.cheapest(any(Order.STATUSES, random), any(Order.CITIES, random));
      case COUNT -> () -> store.count(any(Order.STATUSES, random), any(Order.CITIES, random));
      case CUSTOMER ->
          () ->
              store.ofCustomer(
                  any(Order.STATUSES, random), random.nextLong(Order.customers(orders)));
    };
  }

  private static String any(List<String> values, SplittableRandom random) {
    return values.get(random.nextInt(values.size()));
  }

  /** Returns the name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
