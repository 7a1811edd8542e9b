package io.tridex.bench.orders;

import io.tridex.bench.stores.StoreKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders by id, under a unique index of reference, hashed ones of customer and status, and a sorted
 * one of price. Each write is one commit that survives the death of the process.
 */
interface OrderTable extends OrderStore {
  List<StoreKind> STORES = List.of(StoreKind.TRIDEX, StoreKind.SQLITE);

  static OrderTable open(StoreKind store, Path directory) throws IOException, SQLException {
    Files.createDirectories(directory);
    return switch (store) {
      case TRIDEX -> new TridexOrders(directory);
      case SQLITE -> new SqliteOrders(directory);
      default -> throw new IllegalArgumentException(store + " has no table of orders");
    };
  }

  @Nullable Order get(long id) throws SQLException;

  List<Order> ofCustomer(long customer) throws SQLException;

  /** Changes an order that exists, which moves it in two indexes. */
  void update(long id, String status, long price) throws SQLException;

  /** With {@link #byPrice}, shows that the indexes which no workload reads are really kept. */
  List<Order> withStatus(String status) throws SQLException;

  List<Order> byPrice() throws SQLException;
}
