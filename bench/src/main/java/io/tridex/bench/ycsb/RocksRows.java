package io.tridex.bench.ycsb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.tridex.bench.stores.Access;
import io.tridex.bench.stores.CacheSize;
import io.tridex.bench.stores.RocksDatabase;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/** RocksDB: one column family. */
final class RocksRows implements RowStore {
  private final RocksDatabase database;

  // Made at first use: until it is refreshed, an iterator keeps old files and memtables alive.
  private @Nullable RocksIterator cursor;

  RocksRows(Path directory) throws RocksDBException {
    database = new RocksDatabase(directory, Access.SERIAL, CacheSize.ROOMY);
  }

  @Override
  public byte @Nullable [] get(String key) throws RocksDBException {
    return database.db().get(key.getBytes(UTF_8));
  }

  @Override
  public List<byte[]> scan(String key, int limit) throws RocksDBException {
    if (cursor == null) {
      cursor = database.db().newIterator();
    } else {
      cursor.refresh();
    }
    List<byte[]> result = new ArrayList<>(limit);
    for (cursor.seek(key.getBytes(UTF_8));
        result.size() < limit && cursor.isValid();
        cursor.next()) {
      result.add(cursor.value());
    }
    return result;
  }

  @Override
  public void insert(String key, byte[] row) throws RocksDBException {
    database.db().put(database.commit(), key.getBytes(UTF_8), row);
  }

  @Override
  public void update(String key, UnaryOperator<byte[]> change) throws RocksDBException {
    insert(key, change.apply(requireNonNull(get(key))));
  }

  @Override
  public void settle() throws RocksDBException, InterruptedException {
    database.settle();
  }

  @Override
  public void close() {
    if (cursor != null) {
      cursor.close();
    }
    database.close();
  }
}
