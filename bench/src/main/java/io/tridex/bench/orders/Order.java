package io.tridex.bench.orders;

import io.tridex.bench.run.Arguments;
import io.tridex.bench.stores.Records;
import java.util.HexFormat;
import java.util.List;

/**
 * An order, stored under its id.
 *
 * @param reference unique, and in no order
 * @param price in cents
 * @param placedAt in milliseconds since 1970
 */
public record Order(
    long id,
    String reference,
    long customer,
    String status,
    String city,
    long price,
    long placedAt) {
  static final int PER_CUSTOMER = 20;
  static final long PRICE_BOUND = 100_000;
  static final List<String> STATUSES =
      List.of("new", "paid", "packed", "shipped", "delivered", "returned");
  static final List<String> CITIES =
      List.of("Berlin", "Cairo", "Lagos", "Lima", "Mumbai", "Osaka", "Sydney", "Toronto");

  private static final long FIRST_PLACED_AT = 1_700_000_000_000L;

  /** Returns an order as it is loaded. Those of one customer lie far apart. */
  static Order of(long id, long orders) {
    return new Order(
        id,
        HexFormat.of().toHexDigits(Records.word(id, 0)),
        id % customers(orders),
        STATUSES.get(Math.floorMod(Records.word(id, 1), STATUSES.size())),
        CITIES.get(Math.floorMod(Records.word(id, 2), CITIES.size())),
        Math.floorMod(Records.word(id, 3), PRICE_BOUND),
        FIRST_PLACED_AT + id * 1_000);
  }

  /** Parses the value of {@code --records}. */
  static long count(String records) {
    long orders = Arguments.records(records);
    if (orders % PER_CUSTOMER != 0) {
      throw new Arguments.Refused(
          "--records must be a multiple of a customer's "
              + PER_CUSTOMER
              + " orders, not "
              + records);
    }
    return orders;
  }

  static long customers(long orders) {
    return orders / PER_CUSTOMER;
  }

  Order with(String newStatus, long newPrice) {
    return new Order(id, reference, customer, newStatus, city, newPrice, placedAt);
  }
}
