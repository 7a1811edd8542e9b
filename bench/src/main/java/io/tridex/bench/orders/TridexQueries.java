package io.tridex.bench.orders;

import static io.tridex.bench.orders.TridexOrders.CUSTOMER;
import static io.tridex.bench.orders.TridexOrders.PRICE;
import static io.tridex.bench.orders.TridexOrders.STATUS;

import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Table;
import java.nio.file.Path;
import java.util.List;

/** Combined views of {@link TridexOrders}, which get an index of the city. */
final class TridexQueries implements OrderQueries {
  private static final HashIndex<Order, String> CITY =
      Index.hashed("city", KeyType.STRING, Order::city);

  private final TridexOrders orders;
  private final Table<Long, Order> table;

  TridexQueries(Path directory) {
    orders = new TridexOrders(directory, List.of(CITY));
    table = orders.table();
  }

  @Override
  public void insert(List<Order> batch) {
    orders.insert(batch);
  }

  @Override
  public List<Order> cheapest(String status, String city) {
    return table
        .by(PRICE)
        .and(table.by(STATUS).equalTo(status))
        .and(table.by(CITY).equalTo(city))
        .limit(PAGE)
        .values();
  }

  @Override
  public long count(String status, String city) {
    return table.by(STATUS).equalTo(status).and(table.by(CITY).equalTo(city)).count();
  }

  @Override
  public List<Order> ofCustomer(String status, long customer) {
    return table
        .by(PRICE)
        .and(table.by(STATUS).equalTo(status))
        .and(table.by(CUSTOMER).equalTo(customer))
        .values();
  }

  @Override
  public void close() {
    orders.close();
  }
}
