package io.tridex.bench.ycsb;

import static java.util.Objects.requireNonNull;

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
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** SQLite, with a row as one blob: reading ten columns would take ten calls into the driver. */
final class SqliteRows implements RowStore {
  private final Connection connection;
  private final PreparedStatement get;
  private final PreparedStatement scan;
  private final PreparedStatement insert;
  private final PreparedStatement update;

  SqliteRows(Path directory) throws SQLException {
    // Not WITHOUT ROWID, where each row of this size would spill into a page of its own.
    connection =
        new SqliteFile(directory.resolve("rows.db"), Access.SERIAL, CacheSize.ROOMY)
            .connect(
                "CREATE TABLE IF NOT EXISTS usertable (key TEXT PRIMARY KEY, fields BLOB NOT NULL)");
    get = connection.prepareStatement("SELECT fields FROM usertable WHERE key = ?");
    scan = connection.prepareStatement("SELECT fields FROM usertable WHERE key >= ? ORDER BY key");
    insert = connection.prepareStatement("INSERT INTO usertable VALUES (?, ?)");
    update = connection.prepareStatement("UPDATE usertable SET fields = ? WHERE key = ?");
  }

  @Override
  public byte @Nullable [] get(String key) throws SQLException {
    get.setString(1, key);
    try (ResultSet row = get.executeQuery()) {
      return row.next() ? row.getBytes(1) : null;
    }
  }

  @Override
  public List<byte[]> scan(String key, int limit) throws SQLException {
    List<byte[]> result = new ArrayList<>(limit);
    scan.setString(1, key);
    try (ResultSet rows = scan.executeQuery()) {
      while (result.size() < limit && rows.next()) {
        result.add(rows.getBytes(1));
      }
    }
    return result;
  }

  @Override
  public void insert(String key, byte[] row) throws SQLException {
    insert.setString(1, key);
    insert.setBytes(2, row);
    insert.executeUpdate();
  }

  @Override
  public void update(String key, UnaryOperator<byte[]> change) throws SQLException {
    update.setBytes(1, change.apply(requireNonNull(get(key))));
    update.setString(2, key);
    update.executeUpdate();
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
