package io.tridex.bench.stores;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.Cache;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DBOptions;
import org.rocksdb.DataBlockIndexType;
import org.rocksdb.FlushOptions;
import org.rocksdb.HyperClockCache;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksObject;
import org.rocksdb.WriteOptions;

/** An open RocksDB, with the settings that it has in every workload. */
public final class RocksDatabase implements AutoCloseable {
  static {
    RocksDB.loadLibrary();
  }

  private final Deque<RocksObject> owned = new ArrayDeque<>();
  private final List<ColumnFamilyHandle> families = new ArrayList<>();
  private final RocksDB db;
  private final WriteOptions commit;

  /** Opens a default family that is tuned for look-ups, and after it one for each named index. */
  public RocksDatabase(Path directory, Access access, CacheSize cacheSize, String... indexes)
      throws RocksDBException {
    Cache cache = own(new HyperClockCache(cacheSize.bytes(), 0, -1, false));
    ColumnFamilyOptions lookedUp =
        family(
                new BlockBasedTableConfig()
                    .setBlockCache(cache)
                    .setFilterPolicy(own(new BloomFilter(10)))
                    .setDataBlockIndexType(DataBlockIndexType.kDataBlockBinaryAndHash))
            .setMemtablePrefixBloomSizeRatio(0.02)
            .setMemtableWholeKeyFiltering(true);
    ColumnFamilyOptions scanned = family(new BlockBasedTableConfig().setBlockCache(cache));
    DBOptions options =
        own(new DBOptions())
            .setCreateIfMissing(true)
            .setCreateMissingColumnFamilies(true)
            .setMaxBackgroundJobs(6)
            .setBytesPerSync(1 << 20);
    List<ColumnFamilyDescriptor> descriptors = new ArrayList<>();
    descriptors.add(new ColumnFamilyDescriptor(RocksDB.DEFAULT_COLUMN_FAMILY, lookedUp));
    for (String index : indexes) {
      descriptors.add(new ColumnFamilyDescriptor(index.getBytes(UTF_8), scanned));
    }
    db = own(RocksDB.open(options, directory.toString(), descriptors, families));
    commit = own(new WriteOptions()).setSync(access == Access.SYNCED);
  }

  private <T extends RocksObject> T own(T object) {
    owned.push(object);
    return object;
  }

  private ColumnFamilyOptions family(BlockBasedTableConfig table) {
    return own(new ColumnFamilyOptions())
        .setTableFormatConfig(table)
        .setCompressionType(CompressionType.LZ4_COMPRESSION)
        .setLevelCompactionDynamicLevelBytes(true);
  }

  /** Returns RocksDB's handle. */
  public RocksDB db() {
    return db;
  }

  /** Returns the options of a commit. */
  public WriteOptions commit() {
    return commit;
  }

  List<ColumnFamilyHandle> families() {
    return families;
  }

  /** Flushes the memtables, and waits for the compactions. */
  public void settle() throws RocksDBException, InterruptedException {
    try (FlushOptions flush = new FlushOptions()) {
      db.flush(flush.setWaitForFlush(true), families);
    }
    while (db.getAggregatedLongProperty("rocksdb.compaction-pending") > 0
        || db.getLongProperty("rocksdb.num-running-compactions") > 0) {
      Thread.sleep(5);
    }
  }

  @Override
  public void close() {
    owned.forEach(RocksObject::close);
  }
}
