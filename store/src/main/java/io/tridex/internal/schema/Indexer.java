package io.tridex.internal.schema;

import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeys;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import java.util.List;
import java.util.Map;

/** Computes all the index keys of a record, for one definition of its table. */
public final class Indexer {
  private final TableDef table;
  private final List<KeySource> sources;

  Indexer(TableDef table, List<KeySource> sources) {
    this.table = table;
    this.sources = sources;
  }

  @SuppressWarnings("ReferenceEquality") // Equal definitions would do too, but cost more to tell.
  public boolean isFor(TableDef current) {
    return table == current;
  }

  public byte[] keys(KeySource.Input input) {
    IndexKeys keys = new IndexKeys();
    for (int i = 0; i < sources.size(); i++) {
      keys.add(table.indexes().get(i), sources.get(i).keys(input));
    }
    return keys.toBytes();
  }

  /** Returns a row's content with the keys of some indexes computed anew and the others' kept. */
  public static Row.Content rekeyed(
      TableDef table, Row row, Row.Content content, Map<Integer, KeySource> fresh) {
    KeySource.Input input = new KeySource.Input(content.key(), content.value(), null, null);
    IndexKeys keys = new IndexKeys();
    for (IndexDef index : table.indexes()) {
      KeySource source = fresh.get(index.id());
      keys.add(index, source == null ? row.keysIn(index) : source.keys(input));
    }
    return new Row.Content(
        content.key(), content.spelling(), content.value(), keys.toBytes(), content.expiry());
  }
}
