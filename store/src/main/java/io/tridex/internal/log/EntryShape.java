package io.tridex.internal.log;

import static io.tridex.internal.log.ByteReader.expect;

import java.util.Arrays;

/**
 * Tells whether an entry's body is one that docs/format.md allows. A checksum shows only that bytes
 * are as they were written. Replay asks this once for each entry, and so reads of records need
 * check nothing. An unknown type passes: it is for the engine to refuse.
 */
final class EntryShape {
  /** No table gets this far from 0, and the position map ends soon after. */
  private static final long FARTHEST_POSITION = 1L << 56;

  private static final long LAST_LABEL = (1L << 62) - 1;

  /** The engine's limit, on which the 16-bit offsets in index pages rest. */
  private static final int LONGEST_INDEX_KEY = 4 << 10;

  private final byte[] entry;
  private final ByteReader in;
  private final int end;

  private EntryShape(byte[] entry) {
    this.entry = entry;
    this.in = new ByteReader(entry, 1);
    this.end = entry.length - Checksum.BYTES;
  }

  /** Takes an entry that has passed its checksum, and the number of its segment. */
  static boolean isPossible(byte[] entry, long segment) {
    try {
      new EntryShape(entry).check(segment);
      return true;
    } catch (IndexOutOfBoundsException e) {
      return false;
    }
  }

  private void check(long segment) {
    varint();
    int type = Entry.type(entry);
    switch (type) {
      case 1 -> { // Remove
        id();
        position();
      }
      case 2 -> definition();
      case 3, 4 -> id(); // Drop, Clear
      case 5 -> { // Last id
        id();
        varint();
      }
      case 6 -> { // Trim, which cannot do away with its own commit
        between(1, segment);
        between(0, Integer.MAX_VALUE);
      }
      case 7 -> { // Positions
        id();
        position();
        position();
      }
      case 8 -> { // Place
        id();
        position();
        position();
        position();
        between(0, LAST_LABEL);
      }
      case 9 -> { // Stretch
        id();
        position();
        position();
        between(1, LAST_LABEL);
        between(1, LAST_LABEL);
      }
      case 10 -> skipSized(2); // Note
      case 16, 17, 18, 19 -> record((type & 1) != 0, (type & 2) != 0);
      default -> in.skip(end - in.offset());
    }
    expect(in.offset() == end);
  }

  private void definition() {
    id();
    skipSized(3);
    long last = 0;
    for (int indexes = length(); indexes > 0; indexes--) {
      last = between(last + 1, Integer.MAX_VALUE - 2);
      skipSized(2);
      int flags = in.int8();
      expect(flags >= 0 && flags <= 7 && (flags & 5) != 5); // Only a sorted index sums.
      varint();
      skipSized(length());
      if ((flags & 4) != 0) {
        skipSized(1);
        last++;
      }
    }
  }

  private void record(boolean expires, boolean spelled) {
    id();
    position();
    // All ones is the least instant, which stands for no expiry.
    expect(!expires || varint() != -1);
    skipSized(spelled ? 3 : 2);
    long lastIndex = 0;
    for (int lastFrom = 0, lastTo = 0; in.offset() < end; ) {
      long index = id();
      int length = length();
      int from = in.offset();
      expect(length <= LONGEST_INDEX_KEY && index >= lastIndex);
      expect(
          index > lastIndex
              || Arrays.compareUnsigned(entry, lastFrom, lastTo, entry, from, from + length) < 0);
      in.skip(length);
      lastIndex = index;
      lastFrom = from;
      lastTo = from + length;
    }
  }

  private void skipSized(int fields) {
    for (int i = 0; i < fields; i++) {
      in.skip(length());
    }
  }

  private int length() {
    long length = varint();
    expect(length >= 0 && length <= end - in.offset());
    return (int) length;
  }

  private long id() {
    return between(1, Integer.MAX_VALUE - 1);
  }

  private void position() {
    between(0, 2 * FARTHEST_POSITION);
  }

  private long between(long lowest, long highest) {
    long number = varint();
    expect(number >= lowest && number <= highest);
    return number;
  }

  /** Sizes are worked out from values elsewhere, so only the shortest spelling will do. */
  private long varint() {
    int start = in.offset();
    long number = in.varint();
    expect(in.offset() - start == ByteWriter.varintSize(number));
    return number;
  }
}
