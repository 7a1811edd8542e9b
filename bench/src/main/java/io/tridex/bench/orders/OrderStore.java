package io.tridex.bench.orders;

import io.tridex.bench.stores.Adapter;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.LongStream;

/** A store that can be filled with orders. */
interface OrderStore extends AutoCloseable {
  default void load(long orders) throws SQLException {
    for (long first = 0; first < orders; first += Adapter.BATCH) {
      insert(
          LongStream.range(first, Math.min(orders, first + Adapter.BATCH))
              .mapToObj(id -> Order.of(id, orders))
              .toList());
    }
  }

  void insert(List<Order> orders) throws SQLException;

  @Override
  void close() throws SQLException;
}
