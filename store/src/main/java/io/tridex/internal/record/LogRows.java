package io.tridex.internal.record;

import io.tridex.internal.log.Address;
import io.tridex.internal.log.Log;
import io.tridex.internal.log.Segment;
import io.tridex.internal.log.Segments;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * Reads records by their address. Any thread may, for as long as it keeps the files mapped; only
 * the open transaction has addresses past the log's end.
 */
public final class LogRows {

  private final Log log;
  private final Segments segments;

  public LogRows(Log log) {
    this.log = log;
    this.segments = log.segments();
  }

  /** Reads a committed record into an array of {@link Lent}, or into a new one if it is large. */
  public byte[] lend(long address, int likelyBytes, byte[] array) {
    Segment segment = segments.get(Address.segment(address));
    int offset = Address.offset(address);
    array[0] = (byte) segment.touch(offset, likelyBytes);
    int size = segment.entrySize(offset);
    byte[] lent = size <= Lent.BYTES ? array : Lent.array(size);
    segment.copyEntry(offset, size, lent);
    Lent.setAddress(lent, address);
    return lent;
  }

  /** Returns a copy of a record's value, which it reads through an array of {@link Lent}. */
  public byte[] value(long address, byte[] array) {
    byte[] entry =
        log.isBuffered(address) ? log.writer().buffered(address) : lend(address, 0, array);
    int field = Lent.valueField(entry);
    return Arrays.copyOfRange(
        entry, EntryFields.start(entry, field), EntryFields.end(entry, field));
  }

  /** As {@link #lend}, for any address. Returns whether a small, whole record is there. */
  public boolean tryLend(long address, int likelyBytes, byte[] array) {
    Segment segment = segments.find(Address.segment(address));
    if (segment == null) {
      return false;
    }
    int offset = Address.offset(address);
    array[0] = (byte) segment.touch(offset, likelyBytes);
    int size = segment.entrySize(offset);
    Lent.setAddress(array, address);
    return size <= Lent.BYTES && segment.tryCopyEntry(offset, size, array) && Row.isRow(array);
  }

  /**
   * Reads a record into a reused array. The row is valid until the array is used again.
   *
   * @param confirms tells whether the indexes agree with a key that was read unchecked; see {@link
   *     Outline}
   */
  public Row borrow(long address, Row.Detail detail, byte[] scratch, Predicate<Row> confirms) {
    if (log.isBuffered(address)) {
      Row row = new Row(log.writer().buffered(address), address);
      row.stagedAt(address);
      return row;
    }
    Segment segment = segments.get(Address.segment(address));
    int size = detail == Row.Detail.ALL ? 0 : segment.entrySize(Address.offset(address));
    return size > Lent.BYTES
        ? Outline.read(segment, address, size, detail, confirms)
        : new Row(segment.entry(Address.offset(address), scratch, Lent.BYTES), address);
  }

  /** Has the memory of several records fetched at once. */
  public void prefetch(long[] addresses, int likelyBytes, byte[] scratch) {
    int sum = 0;
    for (long address : addresses) {
      sum += segments.touch(address, likelyBytes);
    }
    scratch[0] = (byte) sum;
  }
}
