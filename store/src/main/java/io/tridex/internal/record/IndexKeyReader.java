package io.tridex.internal.record;

import io.tridex.internal.log.Checksum;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Walks the stored list of a record's {@link IndexKeys}. */
public final class IndexKeyReader {
  private static final int PAST_THE_END = Integer.MAX_VALUE;

  private static final byte[] NONE = {};

  private byte[] bytes = NONE;
  private int limit;
  private int index;
  private int previousIndex;
  private int start;
  private int end;

  IndexKeyReader() {}

  /** Goes to the first key of a record. Null has none. */
  void begin(@Nullable Row row) {
    bytes = row == null ? NONE : row.entry();
    end = row == null ? 0 : row.valueEnd();
    limit = row == null ? 0 : row.heapBytes() - Checksum.BYTES;
    index = 0;
    advance();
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

  public int length() {
    return end - start;
  }

  /** Returns whether the record has another key in this index. */
  public boolean hasSibling() {
    return index == previousIndex || (end < limit && EntryFields.number(bytes, end) == index);
  }

  /** Reads the key as {@link IndexKeys#addWeight} wrote it. */
  long weight() {
    long weight = start < end ? bytes[start] : 0;
    for (int at = start + 1; at < end; at++) {
      weight = weight << 8 | (bytes[at] & 0xFF);
    }
    return weight;
  }

  boolean is(byte[] key) {
    return Arrays.equals(bytes, start, end, key, 0, key.length);
  }

  public long hash(KeyHasher hasher) {
    return hasher.hash(bytes, start, length());
  }

  public void copyTo(byte[] target, int at) {
    System.arraycopy(bytes, start, target, at, length());
  }

  public void advance() {
    if (end == limit) {
      index = PAST_THE_END;
      bytes = NONE; // A reader that is used again must not keep a large record alive.
      return;
    }
    previousIndex = index;
    index = EntryFields.number(bytes, end);
    int field = EntryFields.start(bytes, end);
    start = EntryFields.start(bytes, field);
    end = start + EntryFields.number(bytes, field);
  }

  /** Compares in the list's order. A reader past its end comes last; at most one may be. */
  int compareTo(IndexKeyReader other) {
    return index != other.index
        ? Integer.compare(index, other.index)
        : Arrays.compareUnsigned(bytes, start, end, other.bytes, other.start, other.end);
  }
}
