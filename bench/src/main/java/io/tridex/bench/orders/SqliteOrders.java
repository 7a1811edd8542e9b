package io.tridex.bench.orders;

import io.tridex.bench.stores.Access;
import io.tridex.bench.stores.CacheSize;
import io.tridex.bench.stores.SqliteFile;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Orders with a column for each field. The id is the row id, which is SQLite's fastest key. */
final class SqliteOrders implements OrderTable {
  static final String SELECT = "SELECT * FROM orders ";

  private final Connection connection;
  private final PreparedStatement begin;
  private final PreparedStatement commit;
  private final PreparedStatement insert;
  private final PreparedStatement get;
  private final PreparedStatement ofCustomer;
  private final PreparedStatement update;
  private final PreparedStatement withStatus;
  private final PreparedStatement byPrice;

  SqliteOrders(Path directory) throws SQLException {
    connection =
        new SqliteFile(directory.resolve("orders.db"), Access.SERIAL, CacheSize.ROOMY)
            .connect(
                "CREATE TABLE IF NOT EXISTS orders (id INTEGER PRIMARY KEY,"
                    + " reference TEXT NOT NULL UNIQUE, customer INTEGER NOT NULL,"
                    + " status TEXT NOT NULL, city TEXT NOT NULL, price INTEGER NOT NULL,"
                    + " placed_at INTEGER NOT NULL)",
                "CREATE INDEX IF NOT EXISTS by_customer ON orders (customer)",
                "CREATE INDEX IF NOT EXISTS by_status ON orders (status)",
                "CREATE INDEX IF NOT EXISTS by_price ON orders (price)");
    begin = connection.prepareStatement("BEGIN IMMEDIATE");
    commit = connection.prepareStatement("COMMIT");
    insert = connection.prepareStatement("INSERT INTO orders VALUES (?, ?, ?, ?, ?, ?, ?)");
    get = connection.prepareStatement(SELECT + "WHERE id = ?");
    ofCustomer = connection.prepareStatement(SELECT + "INDEXED BY by_customer WHERE customer = ?");
    update = connection.prepareStatement("UPDATE orders SET status = ?, price = ? WHERE id = ?");
    withStatus = connection.prepareStatement(SELECT + "INDEXED BY by_status WHERE status = ?");
    byPrice = connection.prepareStatement(SELECT + "INDEXED BY by_price ORDER BY price, id");
  }

  Connection connection() {
    return connection;
  }

  @Override
  public void insert(List<Order> orders) throws SQLException {
    begin.executeUpdate();
    for (Order order : orders) {
      insert.setLong(1, order.id());
      insert.setString(2, order.reference());
      insert.setLong(3, order.customer());
      insert.setString(4, order.status());
      insert.setString(5, order.city());
      insert.setLong(6, order.price());
      insert.setLong(7, order.placedAt());
      insert.executeUpdate();
    }
    commit.executeUpdate();
  }

  @Override
  public @Nullable Order get(long id) throws SQLException {
    get.setLong(1, id);
    try (ResultSet row = get.executeQuery()) {
      return row.next() ? order(row) : null;
    }
  }

  @Override
  public List<Order> ofCustomer(long customer) throws SQLException {
    ofCustomer.setLong(1, customer);
    return orders(ofCustomer);
  }

  @Override
  public void update(long id, String status, long price) throws SQLException {
    update.setString(1, status);
    update.setLong(2, price);
    update.setLong(3, id);
    if (update.executeUpdate() != 1) {
      throw new SQLException("There is no order " + id);
    }
  }

  @Override
  public List<Order> withStatus(String status) throws SQLException {
    withStatus.setString(1, status);
    return orders(withStatus);
  }

  @Override
  public List<Order> byPrice() throws SQLException {
    return orders(byPrice);
  }

  static List<Order> orders(PreparedStatement query) throws SQLException {
    List<Order> orders = new ArrayList<>();
    try (ResultSet rows = query.executeQuery()) {
      while (rows.next()) {
        orders.add(order(rows));
      }
    }
    return orders;
  }

  private static Order order(ResultSet row) throws SQLException {
    return new Order(
        row.getLong(1),
        row.getString(2),
        row.getLong(3),
        row.getString(4),
        row.getString(5),
        row.getLong(6),
        row.getLong(7));
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
