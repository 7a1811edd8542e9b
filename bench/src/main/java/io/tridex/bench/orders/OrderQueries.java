package io.tridex.bench.orders;

import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;

/**
 * Questions that span several fields of the orders, in a store whose indexes each have one: status,
 * city, customer and price. Orders of one price may come in any order.
 */
interface OrderQueries extends OrderStore {
  List<StoreKind> STORES = List.of(StoreKind.TRIDEX, StoreKind.SQLITE, StoreKind.CQENGINE);

  int PAGE = 20;

  /** Returns a store of so many orders. One that has files has been closed and opened again. */
  static OrderQueries loaded(StoreKind store, Path directory, long orders)
      throws IOException, SQLException {
    Files.createDirectories(directory);
    OrderQueries queries = open(store, directory);
    queries.load(orders);
    if (store == StoreKind.CQENGINE) {
      return queries;
    }
    queries.close();
    return open(store, directory);
  }

  private static OrderQueries open(StoreKind store, Path directory) throws SQLException {
    return switch (store) {
      case TRIDEX -> new TridexQueries(directory);
      case SQLITE -> new SqliteQueries(directory);
      case CQENGINE -> new CqEngineQueries();
      default -> throw new IllegalArgumentException(store + " has no queries of orders");
    };
  }

  /** Returns the first {@link #PAGE} by price. */
  List<Order> cheapest(String status, String city) throws SQLException;

  long count(String status, String city) throws SQLException;

  /** Returns all that match, by price. */
  List<Order> ofCustomer(String status, long customer) throws SQLException;
}
