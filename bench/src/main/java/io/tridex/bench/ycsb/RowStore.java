package io.tridex.bench.ycsb;

import io.tridex.bench.stores.StoreKind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Rows of bytes under string keys, for one thread. Each write is one commit that survives the death
 * of the process, and each read copies its rows out.
 */
interface RowStore extends AutoCloseable {
  List<StoreKind> STORES =
      List.of(StoreKind.TRIDEX, StoreKind.LMDB, StoreKind.ROCKSDB, StoreKind.SQLITE);

  /** Opens or creates a store. The peers keep key order whether or not there will be scans. */
  static RowStore open(StoreKind store, Path directory, boolean scans) throws Exception {
    Files.createDirectories(directory);
    return switch (store) {
      case TRIDEX -> new TridexRows(directory, scans);
      case LMDB -> new LmdbRows(directory);
      case ROCKSDB -> new RocksRows(directory);
      case SQLITE -> new SqliteRows(directory);
      default -> throw new IllegalArgumentException(store + " has no YCSB binding");
    };
  }

  byte @Nullable [] get(String key) throws Exception;

  /** Returns up to {@code limit} rows in key order, from the given key on. */
  List<byte[]> scan(String key, int limit) throws Exception;

  void insert(String key, byte[] row) throws Exception;

  /** Replaces a row that exists by a function of it. */
  void update(String key, UnaryOperator<byte[]> change) throws Exception;

  /** Does the work that a load has left for later. */
  default void settle() throws Exception {}
}
