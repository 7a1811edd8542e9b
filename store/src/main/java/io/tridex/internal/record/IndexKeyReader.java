package io.tridex.internal.record;

import io.tridex.internal.log.ByteReader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Walks the stored list of a record's {@link IndexKeys}. */
public final class IndexKeyReader {
  private static final int PAST_THE_END = Integer.MAX_VALUE;

  /** Shared, since a reader past its end is never advanced. */
  private static final IndexKeyReader NONE = new IndexKeyReader(new byte[0], 0, 0);

  private final byte[] bytes;
  private final int limit;
  private int index;
  private int start;
  private int end;

  IndexKeyReader(byte[] bytes, int from, int limit) {
    this.bytes = bytes;
    this.limit = limit;
    this.end = from;
    advance();
  }

  static IndexKeyReader of(@Nullable Row row) {
    return row == null ? NONE : row.indexKeys();
  }

  public boolean isValid() {
    return index != PAST_THE_END;
  }

  public int index() {
    return index;
  }

  public byte[] key() {
    return Arrays.copyOfRange(bytes, start, end);
  }

  public void advance() {
    if (end == limit) {
      index = PAST_THE_END;
      return;
    }
    ByteReader in = new ByteReader(bytes, end);
    index = in.count();
    int length = in.count();
    start = in.offset();
    end = start + length;
  }

  /** Compares in the list's order. A reader past its end comes last; at most one may be. */
  int compareTo(IndexKeyReader other) {
    return index != other.index
        ? Integer.compare(index, other.index)
        : Arrays.compareUnsigned(bytes, start, end, other.bytes, other.start, other.end);
  }
}
