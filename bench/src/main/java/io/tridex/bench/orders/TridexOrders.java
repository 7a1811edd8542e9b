package io.tridex.bench.orders;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Orders as the README would keep them: a record through {@code Codec.json}. */
final class TridexOrders implements OrderTable {
  private static final HashIndex<Order, String> REFERENCE =
      Index.hashed("reference", KeyType.STRING, Order::reference).unique();
  static final HashIndex<Order, Long> CUSTOMER =
      Index.hashed("customer", KeyType.LONG, Order::customer);
  static final HashIndex<Order, String> STATUS =
      Index.hashed("status", KeyType.STRING, Order::status);
  static final SortedIndex<Order, Long> PRICE = Index.sorted("price", KeyType.LONG, Order::price);

  private final Store store;
  private final Table<Long, Order> table;

  TridexOrders(Path directory) {
    this(directory, List.of());
  }

  TridexOrders(Path directory, List<Index<Order, ?>> moreIndexes) {
    List<Index<Order, ?>> indexes = new ArrayList<>(List.of(REFERENCE, CUSTOMER, STATUS, PRICE));
    indexes.addAll(moreIndexes);
    @SuppressWarnings("unchecked") // Each element is an index of orders.
    Index<Order, ?>[] array = (Index<Order, ?>[]) indexes.toArray(new Index<?, ?>[0]);
    store = Store.open(directory, Options.defaults().durability(Durability.ASYNC));
    table = store.table("orders", KeyType.LONG, Codec.json(Order.class), array);
  }

  Table<Long, Order> table() {
    return table;
  }

  @Override
  public void insert(List<Order> orders) {
    store.transaction(() -> orders.forEach(order -> table.put(order.id(), order)));
  }

  @Override
  public @Nullable Order get(long id) {
    return table.get(id);
  }

  @Override
  public List<Order> ofCustomer(long customer) {
    return table.by(CUSTOMER).equalTo(customer).values();
  }

  @Override
  public void update(long id, String status, long price) {
    requireNonNull(table.update(id, order -> order.with(status, price)));
  }

  @Override
  public List<Order> withStatus(String status) {
    return table.by(STATUS).equalTo(status).values();
  }

  @Override
  public List<Order> byPrice() {
    return table.by(PRICE).values();
  }

  @Override
  public void close() {
    store.close();
  }
}
