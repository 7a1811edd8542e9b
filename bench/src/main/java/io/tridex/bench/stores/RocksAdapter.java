package io.tridex.bench.stores;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** RocksDB: three column families, laid out as {@link Rows} says and written in one batch. */
final class RocksAdapter implements Adapter {
  private final RocksDatabase database;
  private final RocksDB db;
  private final WriteOptions commit;
  private final ColumnFamilyHandle rows;
  private final ColumnFamilyHandle byScore;
  private final ColumnFamilyHandle byPosition;

  // An update reads before it writes. Locking by key lets the writers of other keys share a force.
  private final Object[] keyLocks = Stream.generate(Object::new).limit(1024).toArray();

  RocksAdapter(Path directory, Access access, CacheSize cache) throws RocksDBException {
    database = new RocksDatabase(directory, access, cache, "score", "position");
    db = database.db();
    commit = database.commit();
    rows = database.families().get(0);
    byScore = database.families().get(1);
    byPosition = database.families().get(2);
  }

  @Override
  public Session session() {
    return new RocksSession();
  }

  @Override
  public void warm() {
    for (ColumnFamilyHandle family : List.of(byScore, rows)) {
      try (RocksIterator iterator = db.newIterator(family)) {
        for (iterator.seekToFirst(); iterator.isValid(); iterator.next()) {}
      }
    }
  }

  @Override
  public void settle() throws RocksDBException, InterruptedException {
    database.settle();
  }

  @Override
  public void close() {
    database.close();
  }

  private final class RocksSession implements Session {
    private final WriteBatch batch = new WriteBatch();

    // Made at first use: until it is refreshed, an iterator keeps old files and memtables alive.
    private @Nullable RocksIterator scores;

    @Override
    public void insert(long first, long end) throws RocksDBException {
      for (long number = first; number < end; number++) {
        add(number, Records.score(number));
      }
      write();
    }

    private void add(long number, long score) throws RocksDBException {
      byte[] key = Records.key(number);
      batch.put(rows, key, Rows.row(number, score));
      batch.put(byScore, Rows.scoreKey(score, number), key);
      batch.put(byPosition, Rows.positionKey(number), key);
    }

    private void write() throws RocksDBException {
      db.write(commit, batch);
      batch.clear();
    }

    private RocksIterator seek(long score) throws RocksDBException {
      if (scores == null) {
        scores = db.newIterator(byScore);
      } else {
        scores.refresh();
      }
      scores.seek(Rows.scoreKey(score, 0));
      return scores;
    }

    private List<byte[]> rowsFrom(RocksIterator index, int limit) throws RocksDBException {
      List<byte[]> keys = new ArrayList<>();
      for (; keys.size() < limit && index.isValid(); index.next()) {
        keys.add(index.value());
      }
      return keys.isEmpty()
          ? keys
          : db.multiGetAsList(Collections.nCopies(keys.size(), rows), keys);
    }

    @Override
    public @Nullable Object get(long number) throws RocksDBException {
      return db.get(rows, Records.key(number));
    }

    @Override
    public List<?> range(long score, int limit) throws RocksDBException {
      return rowsFrom(seek(score), limit);
    }

    @Override
    public void update(long number, long score) throws RocksDBException {
      byte[] key = Records.key(number);
      synchronized (keyLocks[(int) (number % keyLocks.length)]) {
        byte[] row = db.get(rows, key);
        batch.delete(byScore, Rows.scoreKeyOf(row));
        batch.put(rows, key, Records.rescore(row, score));
        batch.put(byScore, Rows.scoreKeyOf(row), key);
        write();
      }
    }

    @Override
    public long replaceLowest(long floor, long number) throws RocksDBException {
      RocksIterator first = seek(floor);
      byte[] lowest = first.key();
      batch.delete(rows, first.value());
      batch.delete(byScore, lowest);
      batch.delete(byPosition, Rows.positionKey(Rows.positionIn(lowest)));
      add(number, Rows.scoreIn(lowest) + Records.score(number));
      write();
      return Rows.scoreIn(lowest);
    }

    @Override
    public List<?> inserted() throws RocksDBException {
      try (RocksIterator positions = db.newIterator(byPosition)) {
        positions.seekToFirst();
        return rowsFrom(positions, Integer.MAX_VALUE);
      }
    }

    @Override
    public void close() {
      if (scores != null) {
        scores.close();
      }
      batch.close();
    }
  }
}
