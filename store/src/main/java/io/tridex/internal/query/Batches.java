package io.tridex.internal.query;

import io.tridex.internal.record.Lent;
import io.tridex.internal.record.Row;
import io.tridex.internal.state.TableState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * Reads the records at some positions together, but only as many of the first as fit a mebibyte.
 */
public final class Batches {
  private static final int BYTES = 1 << 20;

  private interface Reader<T> {
    T read(long address, byte[] array);
  }

  private Batches() {}

  /** Returns at least one row, if there is a position. The array of positions is used up. */
  public static List<Row> rows(TableState table, long[] positions, Row.Detail detail) {
    return read(
        table,
        positions,
        (address, array) -> table.rows().borrow(address, detail, array).keep(),
        Row::heapBytes);
  }

  /** As {@link #rows}, for their values. */
  static List<byte[]> values(TableState table, long[] positions) {
    return read(table, positions, table.rows()::value, value -> value.length);
  }

  private static <T> List<T> read(
      TableState table, long[] positions, Reader<T> reader, ToIntFunction<T> size) {
    byte[] array = Lent.array();
    long[] addresses = table.rows().locate(positions, array);
    List<T> parts = new ArrayList<>(addresses.length);
    for (long bytes = 0; parts.size() < addresses.length && bytes < BYTES; ) {
      T part = reader.read(addresses[parts.size()], array);
      parts.add(part);
      bytes += size.applyAsInt(part);
    }
    return parts;
  }
}
