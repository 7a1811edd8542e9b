package io.tridex.internal.schema;

import io.tridex.internal.json.FieldScan;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeys;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Computes all the index keys of a record, for one definition of its table. Thread-safe. */
public final class Indexer {
  private record Buffers(IndexKeys keys, @Nullable FieldScan fields) {}

  private final TableDef table;
  private final List<KeySource> sources;
  private final byte[] none = new byte[0];

  /** Empty while in use, since an index function may itself write, and after a failure. */
  private final AtomicReference<@Nullable Buffers> spare = new AtomicReference<>();

  Indexer(TableDef table, List<KeySource> sources) {
    this.table = table;
    this.sources = sources;
  }

  @SuppressWarnings("ReferenceEquality") // Equal definitions would do too, but cost more to tell.
  public boolean isFor(TableDef current) {
    return table == current;
  }

  public byte[] keys(KeySource.Input input) {
    if (sources.isEmpty()) {
      return none;
    }
    Buffers buffers = spare.getAndSet(null);
    if (buffers == null) {
      buffers = new Buffers(new IndexKeys(), scanFor(sources));
    }
    input.scanWith(buffers.fields);
    for (int i = 0; i < sources.size(); i++) {
      sources.get(i).addTo(buffers.keys, table.indexes().get(i), input);
    }
    input.scanWith(null);
    byte[] keys = buffers.keys.take();
    if (buffers.fields == null || !buffers.fields.hasGrown()) {
      spare.setRelease(buffers);
    }
    return keys;
  }

  /** Returns a row's content with the keys of some indexes computed anew and the others' kept. */
  public static Row.Content rekeyed(
      TableDef table, Row row, Row.Content content, Map<Integer, KeySource> fresh) {
    KeySource.Input input = new KeySource.Input(content.key(), content.value(), null, null);
    input.scanWith(scanFor(fresh.values()));
    IndexKeys keys = new IndexKeys();
    for (IndexDef index : table.indexes()) {
      KeySource source = fresh.get(index.id());
      if (source == null) {
        keys.add(index, row.keysIn(index));
        keys.addWeight(index, row.weightIn(index));
      } else {
        source.addTo(keys, index, input);
      }
    }
    return new Row.Content(
        content.key(), content.spelling(), content.value(), keys.take(), content.expiry());
  }

  /** Returns a scan for all the JSON fields that the sources read, or null if there are none. */
  private static @Nullable FieldScan scanFor(Collection<KeySource> sources) {
    List<String> paths = new ArrayList<>();
    for (KeySource source : sources) {
      for (String path : source.fields()) {
        if (!paths.contains(path)) {
          paths.add(path);
        }
      }
    }
    return paths.isEmpty() ? null : new FieldScan(paths);
  }
}
