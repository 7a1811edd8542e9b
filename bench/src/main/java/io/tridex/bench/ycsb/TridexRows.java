package io.tridex.bench.ycsb;

import static java.util.Objects.requireNonNull;

import io.tridex.Codec;
import io.tridex.Durability;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Tridex, which keeps key order only if it is declared. */
final class TridexRows implements RowStore {
  private final Store store;
  private final Table<String, byte[]> table;

  TridexRows(Path directory, boolean scans) {
    store = Store.open(directory, Options.defaults().durability(Durability.ASYNC));
    table =
        scans
            ? store.table("rows", KeyType.STRING, Codec.BYTES, Index.keyOrder())
            : store.table("rows", KeyType.STRING, Codec.BYTES);
  }

  @Override
  public byte @Nullable [] get(String key) {
    return table.get(key);
  }

  @Override
  public List<byte[]> scan(String key, int limit) {
    return table.byKey().atLeast(key).limit(limit).values();
  }

  @Override
  public void insert(String key, byte[] row) {
    table.put(key, row);
  }

  @Override
  public void update(String key, UnaryOperator<byte[]> change) {
    requireNonNull(table.update(key, change));
  }

  @Override
  public void close() {
    store.close();
  }
}
