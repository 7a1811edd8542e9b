package io.tridex.cli.internal.access;

import io.tridex.KeyType;
import io.tridex.internal.host.FieldSpelling;
import java.util.List;

/**
 * What is done to a table beside storing rows: it is made if missing, and loses and gains indexes.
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

  /** Returns the indexes that are added before the rows, so that a row that breaks one is named. */
  public List<IndexDefinition> addedFirst() {
    return added.stream().filter(index -> !needsRows(index)).toList();
  }

  /**
   * Returns those added after the rows: a field such as "No." is taken only once a record has it.
   */
  public List<IndexDefinition> addedLast() {
    return added.stream().filter(this::needsRows).toList();
  }

  private boolean needsRows(IndexDefinition index) {
    return !dropped.contains(index.name())
        && index.fields().stream().anyMatch(field -> FieldSpelling.advice(field) != null);
  }
}
