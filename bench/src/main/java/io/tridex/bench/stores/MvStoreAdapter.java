package io.tridex.bench.stores;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.h2.mvstore.Cursor;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreTool;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.DataType;
import org.h2.mvstore.type.LongDataType;
import org.jspecify.annotations.Nullable;

/** H2's MVStore: three counted maps, committed together. */
final class MvStoreAdapter implements Adapter {
  private final String file;
  private final boolean synced;
  private final MVStore store;
  private final MVMap<LongPair, byte[]> rows;
  private final MVMap<LongPair, LongPair> byScore;
  private final MVMap<Long, LongPair> byPosition;
  private boolean compactOnClose;

  MvStoreAdapter(Path directory, Access access, CacheSize cache) {
    file = directory.resolve("records.mv").toString();
    synced = access == Access.SYNCED;
    // A commit that the store chose to make could fall between the three maps.
    store =
        new MVStore.Builder()
            .fileName(file)
            .cacheSize(cache.megabytes)
            .autoCommitDisabled()
            .autoCommitBufferSize(0)
            .open();
    if (!synced) {
      // Old chunks are retained against a power cut only; reusing them at once bounds the file.
      store.setRetentionTime(0);
    }
    DataType<LongPair> pairs = new LongPair.PairType();
    rows = map("rows", pairs, ByteArrayDataType.INSTANCE);
    byScore = map("score", pairs, pairs);
    byPosition = map("position", LongDataType.INSTANCE, pairs);
  }

  private <K, V> MVMap<K, V> map(String name, DataType<K> keys, DataType<V> values) {
    return store.openMap(name, new MVMap.Builder<K, V>().keyType(keys).valueType(values));
  }

  @Override
  public Session session() {
    return new MapSession();
  }

  @Override
  public void warm() {
    byScore.forEach((score, key) -> {});
    rows.forEach((key, row) -> {});
  }

  /** With automatic commits off nothing compacts the file, and a load leaves it mostly dead. */
  @Override
  public void settle() {
    compactOnClose = true;
  }

  @Override
  public void close() {
    store.close();
    if (compactOnClose) {
      MVStoreTool.compact(file, false);
    }
  }

  private final class MapSession implements Session {
    @Override
    public void insert(long first, long end) {
      for (long number = first; number < end; number++) {
        add(number, Records.score(number));
      }
      store.commit();
      force();
    }

    private void add(long number, long score) {
      LongPair key = LongPair.key(number);
      rows.put(key, Rows.row(number, score));
      byScore.put(new LongPair(score, number), key);
      byPosition.put(number, key);
    }

    private void force() {
      if (synced) {
        store.sync();
      }
    }

    /** The map hands out the array in its cache. */
    private byte[] copyOfRow(LongPair key) {
      return requireNonNull(rows.get(key)).clone();
    }

    private List<?> rowsFrom(Cursor<?, LongPair> index, int limit) {
      List<byte[]> values = new ArrayList<>();
      while (values.size() < limit && index.hasNext()) {
        index.next();
        values.add(copyOfRow(index.getValue()));
      }
      return values;
    }

    @Override
    public @Nullable Object get(long number) {
      byte[] row = rows.get(LongPair.key(number));
      return row == null ? null : row.clone();
    }

    @Override
    public List<?> range(long score, int limit) {
      return rowsFrom(byScore.cursor(new LongPair(score, 0)), limit);
    }

    @Override
    public void update(long number, long score) {
      LongPair key = LongPair.key(number);
      synchronized (rows) {
        byte[] row = copyOfRow(key);
        byScore.remove(LongPair.scoreKeyOf(row));
        rows.put(key, Records.rescore(row, score));
        byScore.put(LongPair.scoreKeyOf(row), key);
        store.commit();
      }
      // Outside the lock, so that one force can serve several commits.
      force();
    }

    @Override
    public long replaceLowest(long floor, long number) {
      LongPair lowest = byScore.firstKey();
      rows.remove(byScore.remove(lowest));
      byPosition.remove(lowest.low());
      add(number, lowest.high() + Records.score(number));
      store.commit();
      force();
      return lowest.high();
    }

    @Override
    public List<?> inserted() {
      return rowsFrom(byPosition.cursor(0L), Integer.MAX_VALUE);
    }

    @Override
    public long rank(long number) {
      return byScore.getKeyIndex(
          LongPair.scoreKeyOf(requireNonNull(rows.get(LongPair.key(number)))));
    }

    @Override
    public Object nth(long rank) {
      return copyOfRow(requireNonNull(byScore.get(byScore.getKey(rank))));
    }

    /** Neither probe is in the map, so each gives minus its insertion point, less one. */
    @Override
    public long count(long low, long high) {
      return byScore.getKeyIndex(new LongPair(low, -1))
          - byScore.getKeyIndex(new LongPair(high, Long.MAX_VALUE));
    }
  }
}
