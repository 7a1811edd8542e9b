package io.tridex.bench.stores;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteOpenMode;

/** A SQLite database, with the settings that it has in every workload. */
public record SqliteFile(Path file, Access access, CacheSize cache) {
  /** Connects and runs the statements of a schema. Each statement outside a BEGIN is a commit. */
  public Connection connect(String... schema) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setGetGeneratedKeys(false);
    config.setOpenMode(SQLiteOpenMode.NOMUTEX);
    Connection connection = config.createConnection("jdbc:sqlite:" + file);
    boolean synced = access == Access.SYNCED;
    try (Statement sql = connection.createStatement()) {
      // A sole connection keeps its file lock, and saves the system calls of taking it each time.
      sql.execute(
          "PRAGMA locking_mode = " + (access == Access.PARALLEL_READS ? "NORMAL" : "EXCLUSIVE"));
      sql.execute("PRAGMA journal_mode = WAL");
      sql.execute("PRAGMA synchronous = " + (synced ? "FULL" : "NORMAL"));
      // A short log is soon overwritten, which is cheaper to force; a long one is seldom forced.
      sql.execute("PRAGMA wal_autocheckpoint = " + (synced ? 1_000 : 50_000));
      sql.execute("PRAGMA mmap_size = " + (16L << 30));
      sql.execute("PRAGMA cache_size = -" + cache.bytes() / 1024);
      for (String statement : schema) {
        sql.execute(statement);
      }
      // In auto-commit mode the driver runs statements of its own after each of ours. Turning that
      // off and ending the transaction that the driver begins leaves commits to SQLite itself.
      connection.setAutoCommit(false);
      sql.execute("COMMIT");
    }
    return connection;
  }
}
