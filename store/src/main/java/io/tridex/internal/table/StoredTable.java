package io.tridex.internal.table;

import io.tridex.Codec;
import io.tridex.HashView;
import io.tridex.Index;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.SortedView;
import io.tridex.internal.codec.RowFormat;
import io.tridex.internal.codec.ValueCache;
import io.tridex.internal.key.KeyEncodings;
import io.tridex.internal.query.RowSource;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.schema.Schema;
import io.tridex.internal.store.ByteStore;
import io.tridex.internal.view.TableAccess;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table opened by its stored definition. */
public final class StoredTable extends TypedTable<Object, byte[]> implements RawTable {
  private record Info(IndexDef def) implements IndexInfo {
    @Override
    public String name() {
      return def.name();
    }

    @Override
    public KeyType<Object> keyType() {
      return KeyType.named(def.keyType());
    }

    @Override
    public boolean sorted() {
      return !def.hashed();
    }

    @Override
    public boolean unique() {
      return def.unique();
    }

    @Override
    public List<String> fields() {
      return def.fields();
    }

    @Override
    public boolean summing() {
      return def.isSumming();
    }

    @Override
    public @Nullable String summedField() {
      return IndexDef.BY_CODE.equals(def.summed()) ? null : def.summed();
    }

    @Override
    public int version() {
      return def.version();
    }
  }

  private final KeyType<Object> keyType;

  private StoredTable(TableAccess<Object, byte[]> access, Schema schema, KeyType<Object> keyType) {
    super(access, schema);
    this.keyType = keyType;
  }

  public static StoredTable open(
      ByteStore engine, Schema schema, ValueCache values, TableDef table) {
    Codec<byte[]> codec = new RawCodec(schema, table);
    RowFormat<Object, byte[]> format =
        new RowFormat<>(KeyEncodings.named(table.keyType()), codec, values);
    return new StoredTable(
        new TableAccess<>(engine, engine, table, format), schema, KeyType.named(table.keyType()));
  }

  @Override
  StoredTable on(RowSource snapshot) {
    return new StoredTable(access.on(snapshot), schema, keyType);
  }

  @Override
  public KeyType<Object> keyType() {
    return keyType;
  }

  @Override
  public String codecName() {
    return access.table().codec();
  }

  @Override
  public List<IndexInfo> indexes() {
    return access.source().definition(access.table()).indexes().stream()
        .<IndexInfo>map(Info::new)
        .toList();
  }

  @Override
  public SortedView<Object, Object, byte[]> sortedBy(String name) {
    IndexDef index = access.index(name, false, null);
    return access.sorted(index, KeyEncodings.named(index.keyType()));
  }

  @Override
  public HashView<Object, Object, byte[]> hashedBy(String name) {
    IndexDef index = access.index(name, true, null);
    return access.hashed(index, KeyEncodings.named(index.keyType()));
  }

  @Override
  public void addIndex(Index<byte[], ?> index) {
    access.checkLive();
    schema.add(access.table(), index);
  }
}
