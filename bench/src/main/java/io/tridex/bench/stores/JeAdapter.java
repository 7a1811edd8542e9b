package io.tridex.bench.stores;

import com.sleepycat.je.Cursor;
import com.sleepycat.je.Database;
import com.sleepycat.je.DatabaseConfig;
import com.sleepycat.je.DatabaseEntry;
import com.sleepycat.je.Durability;
import com.sleepycat.je.Environment;
import com.sleepycat.je.EnvironmentConfig;
import com.sleepycat.je.LockMode;
import com.sleepycat.je.OperationStatus;
import com.sleepycat.je.PreloadConfig;
import com.sleepycat.je.SecondaryConfig;
import com.sleepycat.je.SecondaryDatabase;
import com.sleepycat.je.Transaction;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Berkeley DB Java Edition: a primary database of {@link Rows}, and two of its own secondaries. */
final class JeAdapter implements Adapter {
  private final Environment environment;
  private final Database rows;
  private final SecondaryDatabase byScore;
  private final SecondaryDatabase byPosition;

  JeAdapter(Path directory, Access access, CacheSize cache) {
    EnvironmentConfig config = new EnvironmentConfig().setAllowCreate(true).setTransactional(true);
    config.setDurability(
        access == Access.SYNCED ? Durability.COMMIT_SYNC : Durability.COMMIT_WRITE_NO_SYNC);
    // A record stays locked while its commit is forced, which can outlast the default half second.
    config.setLockTimeout(1, TimeUnit.MINUTES);
    config.setConfigParam(EnvironmentConfig.STATS_COLLECT, "false");
    config.setConfigParam(EnvironmentConfig.ENV_RUN_VERIFIER, "false");
    // Its default, three fifths of the heap, is roomy.
    if (cache == CacheSize.SMALL) {
      config.setCacheSize(cache.bytes());
    }
    environment = new Environment(directory.toFile(), config);
    rows =
        environment.openDatabase(
            null, "rows", new DatabaseConfig().setAllowCreate(true).setTransactional(true));
    byScore = secondary("score", Rows::scoreKeyOf, false);
    byPosition = secondary("position", row -> Rows.positionKey(Rows.positionOf(row)), true);
  }

  private SecondaryDatabase secondary(
      String name, UnaryOperator<byte[]> keyOfRow, boolean immutable) {
    SecondaryConfig config =
        new SecondaryConfig()
            .setImmutableSecondaryKey(immutable)
            .setKeyCreator(
                (database, key, row, result) -> {
                  result.setData(keyOfRow.apply(row.getData()));
                  return true;
                });
    config.setAllowCreate(true).setTransactional(true);
    return environment.openSecondaryDatabase(null, name, rows, config);
  }

  @Override
  public Session session() {
    return new JeSession();
  }

  @Override
  public void warm() {
    environment.preload(
        new Database[] {rows, byScore, byPosition}, new PreloadConfig().setLoadLNs(true));
  }

  @Override
  public void close() {
    byPosition.close();
    byScore.close();
    rows.close();
    environment.close();
  }

  private final class JeSession implements Session {
    // Each read puts a new array into the entry.
    private final DatabaseEntry row = new DatabaseEntry();

    @Override
    public void insert(long first, long end) {
      Transaction txn = environment.beginTransaction(null, null);
      for (long number = first; number < end; number++) {
        add(txn, number, Records.score(number));
      }
      txn.commit();
    }

    private void add(Transaction txn, long number, long score) {
      rows.put(txn, key(number), new DatabaseEntry(Rows.row(number, score)));
    }

    private DatabaseEntry key(long number) {
      return new DatabaseEntry(Records.key(number));
    }

    private List<?> rowsFrom(Database index, byte[] start, int limit) {
      List<byte[]> values = new ArrayList<>();
      DatabaseEntry key = new DatabaseEntry(start);
      try (Cursor cursor = index.openCursor(null, null)) {
        OperationStatus status = cursor.getSearchKeyRange(key, row, LockMode.DEFAULT);
        while (status == OperationStatus.SUCCESS && values.size() < limit) {
          values.add(row.getData());
          status = cursor.getNext(key, row, LockMode.DEFAULT);
        }
      }
      return values;
    }

    @Override
    public @Nullable Object get(long number) {
      return rows.get(null, key(number), row, LockMode.DEFAULT) == OperationStatus.SUCCESS
          ? row.getData()
          : null;
    }

    @Override
    public List<?> range(long score, int limit) {
      return rowsFrom(byScore, Rows.scoreKey(score, 0), limit);
    }

    @Override
    public void update(long number, long score) {
      Transaction txn = environment.beginTransaction(null, null);
      try (Cursor cursor = rows.openCursor(txn, null)) {
        cursor.getSearchKey(key(number), row, LockMode.RMW);
        cursor.putCurrent(new DatabaseEntry(Records.rescore(row.getData(), score)));
      }
      txn.commit();
    }

    @Override
    public long replaceLowest(long floor, long number) {
      Transaction txn = environment.beginTransaction(null, null);
      try (Cursor cursor = byScore.openCursor(txn, null)) {
        cursor.getSearchKeyRange(new DatabaseEntry(Rows.scoreKey(floor, 0)), row, LockMode.RMW);
        cursor.delete();
      }
      long lowest = Records.scoreOf(row.getData());
      add(txn, number, lowest + Records.score(number));
      txn.commit();
      return lowest;
    }

    @Override
    public List<?> inserted() {
      return rowsFrom(byPosition, Rows.positionKey(0), Integer.MAX_VALUE);
    }
  }
}
