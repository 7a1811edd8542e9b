package io.tridex.bench.stores;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;

/** SQLite: one table whose row id is the position, with indexes on key and score. */
final class SqliteAdapter implements Adapter {
  private final SqliteFile file;
  private final SqliteSession shared;

  SqliteAdapter(Path directory, Access access, CacheSize cache) throws SQLException {
    file = new SqliteFile(directory.resolve("records.db"), access, cache);
    shared = new SqliteSession(connect(), false);
  }

  private Connection connect() throws SQLException {
    return file.connect(
        "CREATE TABLE IF NOT EXISTS records (position INTEGER PRIMARY KEY,"
            + " key BLOB NOT NULL UNIQUE, score INTEGER NOT NULL, payload BLOB NOT NULL)",
        "CREATE INDEX IF NOT EXISTS by_score ON records (score)");
  }

  /** Writers share a connection: SQLite has one writer at a time, and lets the others sleep. */
  @Override
  public Session session() throws SQLException {
    return file.access() == Access.PARALLEL_READS ? new SqliteSession(connect(), true) : shared;
  }

  @Override
  public void warm() throws SQLException {
    shared.scan();
  }

  @Override
  public void close() throws SQLException {
    shared.disconnect();
  }
}
