package io.tridex.internal.record;

import io.tridex.internal.log.Address;
import io.tridex.internal.log.Log;
import io.tridex.internal.log.Segment;
import io.tridex.internal.log.Segments;
import java.util.function.Predicate;

/**
 * Reads records by their address. Any thread may, for as long as it keeps the files mapped; only
 * the open transaction has addresses past the log's end.
 */
public final class LogRows {
  /** A record of up to this size is read with no allocation. */
  private static final int SCRATCH_BYTES = 2048;

  private static final ThreadLocal<byte[]> SCRATCH =
      ThreadLocal.withInitial(() -> new byte[SCRATCH_BYTES]);

  private final Log log;
  private final Segments segments;

  public LogRows(Log log) {
    this.log = log;
    this.segments = log.segments();
  }

  /** Returns the calling thread's array for {@link #borrow}. */
  public static byte[] scratch() {
    return SCRATCH.get();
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
    return size > SCRATCH_BYTES
        ? Outline.read(segment, address, size, detail, confirms)
        : new Row(segment.entry(Address.offset(address), scratch), address);
  }

  /** Has the memory of what may be a record fetched; see {@link Segment#touch}. */
  public void prefetch(long address, byte[] scratch) {
    scratch[0] = (byte) segments.touch(address);
  }

  /** Has the memory of several records fetched at once. */
  public void prefetch(long[] addresses, byte[] scratch) {
    int sum = 0;
    for (long address : addresses) {
      sum += segments.touch(address);
    }
    scratch[0] = (byte) sum;
  }
}
