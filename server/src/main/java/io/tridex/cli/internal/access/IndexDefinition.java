package io.tridex.cli.internal.access;

import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.SortedIndex;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An index as plain data, which unlike an {@link Index} can be sent to a server. */
public record IndexDefinition(
    String name,
    KeyType<Object> keyType,
    boolean sorted,
    boolean unique,
    List<String> fields,
    boolean summing,
    @Nullable String summedField)
    implements IndexInfo {
  public static final String KEY_ORDER = "@key";

  /** Returns a plain index over one field. */
  public static IndexDefinition over(
      String name, KeyType<Object> type, boolean sorted, String field) {
    return new IndexDefinition(name, type, sorted, false, List.of(field), false, null);
  }

  /** Returns key order for a table with such keys. */
  public static IndexDefinition keyOrder(KeyType<Object> type) {
    return new IndexDefinition(KEY_ORDER, type, true, false, List.of(), false, null);
  }

  public static IndexDefinition of(IndexInfo index) {
    return new IndexDefinition(
        index.name(),
        index.keyType(),
        index.sorted(),
        index.unique(),
        index.fields(),
        index.summing(),
        index.summedField());
  }

  @Override
  public int version() {
    return 1;
  }

  Index<byte[], ?> declared() {
    String[] paths = fields.toArray(String[]::new);
    if (name.equals(KEY_ORDER)) {
      return Index.keyOrder();
    } else if (!sorted) {
      HashIndex<byte[], ?> hashed = Index.hashed(name, keyType, paths);
      return unique ? hashed.unique() : hashed;
    }
    SortedIndex<byte[], ?> index = Index.sorted(name, keyType, paths);
    index = summedField == null ? index : index.summing(summedField);
    return unique ? index.unique() : index;
  }
}
