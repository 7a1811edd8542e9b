package io.tridex.internal.watch;

import io.tridex.internal.record.Row;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction did to one record.
 *
 * @param row the record after, or before if it is gone
 */
public record RowChange(Cause cause, Row row, @Nullable Row before) {
  /** Why a record changed. */
  public enum Cause {
    PUT,
    REMOVE,
    EXPIRY
  }

  long weight() {
    return 192L + row.heapBytes() + (cause == Cause.PUT && before != null ? before.heapBytes() : 0);
  }
}
