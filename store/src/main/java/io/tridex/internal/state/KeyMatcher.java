package io.tridex.internal.state;

import io.tridex.internal.index.HashTable;
import io.tridex.internal.record.LogRows;
import io.tridex.internal.record.Row;
import org.jspecify.annotations.Nullable;

/**
 * Borrows the record with a key. Only the position map knows its address, but the hash index keeps
 * the one that it was last written to or found at. That is nearly always right, so the record is
 * fetched from memory while the map is read, and not after it.
 */
final class KeyMatcher implements HashTable.Matcher<Row> {
  private final TableState table;
  private final byte[] key;
  private final Row.Detail detail;

  KeyMatcher(TableState table, byte[] key, Row.Detail detail) {
    this.table = table;
    this.key = key;
    this.detail = detail;
  }

  @Override
  public @Nullable Row match(long position, long likelyAddress) {
    byte[] scratch = LogRows.scratch();
    long address = table.positions.get(position);
    table.prefetch(likelyAddress, scratch);
    Row row = table.borrow(address, detail, scratch);
    return row.hasKey(key) ? row : null;
  }

  @Override
  public long hintFor(Row found) {
    return found.address();
  }
}
