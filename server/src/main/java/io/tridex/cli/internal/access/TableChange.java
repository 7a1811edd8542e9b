package io.tridex.cli.internal.access;

import io.tridex.KeyType;
import java.util.List;

/**
 * What is done to a table before rows go in: it is made if missing, and loses and gains indexes.
 */
public record TableChange(
    String table,
    KeyType<Object> keyType,
    String codec,
    List<String> dropped,
    List<IndexDefinition> added) {
  /** Returns the change that leaves the indexes alone. */
  public static TableChange of(String table, KeyType<Object> keyType, String codec) {
    return new TableChange(table, keyType, codec, List.of(), List.of());
  }

  public static TableChange of(TableDescription table) {
    return of(table.name(), table.keyType(), table.codec());
  }

  public TableChange withIndexes(List<String> dropped, List<IndexDefinition> added) {
    return new TableChange(table, keyType, codec, dropped, added);
  }
}
