package io.tridex.bench.orders;

import static io.tridex.bench.orders.SqliteOrders.SELECT;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** Queries of {@link SqliteOrders}, which get an index of the city. SQLite chooses the plans. */
final class SqliteQueries implements OrderQueries {
  private final SqliteOrders orders;
  private final PreparedStatement cheapest;
  private final PreparedStatement count;
  private final PreparedStatement ofCustomer;

  SqliteQueries(Path directory) throws SQLException {
    orders = new SqliteOrders(directory);
    execute("CREATE INDEX IF NOT EXISTS by_city ON orders (city)");
    Connection connection = orders.connection();
    cheapest =
        connection.prepareStatement(
            SELECT + "WHERE status = ? AND city = ? ORDER BY price LIMIT " + PAGE);
    count =
        connection.prepareStatement("SELECT count(*) FROM orders WHERE status = ? AND city = ?");
    ofCustomer =
        connection.prepareStatement(SELECT + "WHERE status = ? AND customer = ? ORDER BY price");
  }

  private void execute(String statement) throws SQLException {
    try (Statement sql = orders.connection().createStatement()) {
      sql.execute(statement);
    }
  }

  @Override
  public void load(long total) throws SQLException {
    OrderQueries.super.load(total);
    execute("ANALYZE");
  }

  @Override
  public void insert(List<Order> batch) throws SQLException {
    orders.insert(batch);
  }

  @Override
  public List<Order> cheapest(String status, String city) throws SQLException {
    cheapest.setString(1, status);
    cheapest.setString(2, city);
    return SqliteOrders.orders(cheapest);
  }

  @Override
  public long count(String status, String city) throws SQLException {
    count.setString(1, status);
    count.setString(2, city);
    try (ResultSet row = count.executeQuery()) {
      row.next();
      return row.getLong(1);
    }
  }

  @Override
  public List<Order> ofCustomer(String status, long customer) throws SQLException {
    ofCustomer.setString(1, status);
    ofCustomer.setLong(2, customer);
    return SqliteOrders.orders(ofCustomer);
  }

  @Override
  public void close() throws SQLException {
    orders.close();
  }
}
