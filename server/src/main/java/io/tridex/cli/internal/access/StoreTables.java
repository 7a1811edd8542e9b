package io.tridex.cli.internal.access;

import io.tridex.Codec;
import io.tridex.RawTable;
import io.tridex.Stats;
import io.tridex.Store;
import io.tridex.error.LimitException;
import io.tridex.error.SchemaException;
import io.tridex.error.UniqueViolationException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The tables of a store that this process has open. */
final class StoreTables implements Tables {
  /** Gives a new table its codec's name; the values arrive encoded. */
  private record Encoded(String name) implements Codec<byte[]> {
    @Override
    public byte[] encode(byte[] value) {
      return value;
    }

    @Override
    public byte[] decode(byte[] bytes) {
      return bytes;
    }
  }

  private final Store store;

  StoreTables(Store store) {
    this.store = store;
  }

  @Override
  public Sizes sizes() {
    Stats stats = store.stats();
    return new Sizes(
        stats.records(),
        stats.lastCommit(),
        stats.liveBytes(),
        stats.logBytes(),
        stats.indexBytes());
  }

  @Override
  public List<String> names() {
    return store.tableNames();
  }

  @Override
  public TableDescription describe(String name) {
    RawTable table = store.rawTable(name);
    return new TableDescription(
        name, table.keyType(), table.codecName(), table.size(), table.indexes());
  }

  @Override
  public byte @Nullable [] get(TableDescription table, Object key) {
    return store.rawTable(table.name()).get(key);
  }

  @Override
  public Records select(TableDescription table, Pick pick) {
    return StoreRecords.of(store.rawTable(table.name()), pick);
  }

  @Override
  public long write(TableChange change, Write.Source rows) {
    long[] growth = {0};
    store.bulkLoad(
        () -> {
          RawTable table = prepare(change);
          long before = table.size();
          long[] place = {0};
          rows.forEach(row -> store(table, row, place[0]++));
          change.addedLast().forEach(index -> table.addIndex(index.declared()));
          growth[0] = table.size() - before;
        });
    return growth[0];
  }

  private RawTable prepare(TableChange change) {
    if (!names().contains(change.table())) {
      store.table(change.table(), change.keyType(), new Encoded(change.codec()));
    }
    RawTable table = store.rawTable(change.table());
    change.dropped().forEach(index -> store.dropIndex(change.table(), index));
    change.addedFirst().forEach(index -> table.addIndex(index.declared()));
    return table;
  }

  private static void store(RawTable table, Write row, long place) {
    Object key = row.key();
    try {
      if (key == null) {
        // Records that came with their own keys may have taken some of the numbers.
        boolean stored = false;
        while (!stored) {
          stored = table.putIfAbsent(table.nextId(), row.value());
        }
      } else if (row.timeToLive() != null) {
        table.put(key, row.value(), row.timeToLive());
      } else if (row.ifTaken() == Write.IfTaken.REPLACE) {
        table.put(key, row.value());
      } else if (!table.putIfAbsent(key, row.value()) && row.ifTaken() == Write.IfTaken.FAIL) {
        throw RefusedRow.forItsKey(place);
      }
    } catch (IllegalArgumentException
        | LimitException
        | SchemaException
        | UniqueViolationException e) {
      throw new RefusedRow(place, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public List<Boolean> remove(TableDescription table, List<Object> keys) {
    RawTable records = store.rawTable(table.name());
    return store.transaction(() -> keys.stream().map(records::remove).toList());
  }

  @Override
  public void drop(String table) {
    store.dropTable(table);
  }

  @Override
  public void close() {
    store.close();
  }
}
