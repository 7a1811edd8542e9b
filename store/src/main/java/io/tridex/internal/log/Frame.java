package io.tridex.internal.log;

import io.tridex.internal.disk.Mapping;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The header of a frame.
 *
 * @param offset where the frame begins in its segment
 * @param end where its entries end
 * @param forced how much of the segment had been forced when the frame was written
 * @param number what it means depends on the kind
 */
public record Frame(Segment segment, int offset, int end, int kind, int forced, long number) {
  static final int HEADER = 21;

  /** A whole commit; the number is the commit's. */
  static final int COMMIT = 1;

  /**
   * Entries of a transaction that has not committed yet. The number is the address below which
   * earlier parts still count: 0 for the first part, and lower than their end after a savepoint's
   * rollback.
   */
  static final int PART = 2;

  /** Commits the parts before it; the number is the commit's. */
  static final int END = 3;

  /** Empty; it is there to tell how much had been forced. */
  static final int MARK = 4;

  /** Empty; it tells that another segment follows. */
  static final int SEAL = 5;

  /** Fills in the header, for which {@code frame} begins with room. */
  static void finish(
      ByteWriter frame, CRC32C crc, long seed, long address, int kind, int forced, long number) {
    int size = frame.size();
    frame.resize(Checksum.BYTES);
    frame.int32(size - HEADER);
    frame.int8(kind);
    frame.int32(forced);
    frame.int64(number);
    frame.resize(size);
    crc.reset();
    crc.update(frame.array(), Checksum.BYTES, size - Checksum.BYTES);
    ByteWriter.INT.set(frame.array(), 0, (int) crc.getValue() ^ salt(seed, address));
  }

  /** Returns the seal for a segment that ends at an address, and is forced up to there. */
  static byte[] seal(long seed, long address) {
    ByteWriter frame = new ByteWriter(HEADER);
    frame.resize(HEADER);
    finish(frame, new CRC32C(), seed, address, SEAL, Address.offset(address), 0);
    return frame.toBytes();
  }

  /** Returns the frame at an offset, or null if there is no whole one. */
  static @Nullable Frame read(Segment segment, int offset) {
    Mapping file = segment.file();
    if (segment.end() - offset < HEADER) {
      return null;
    }
    Frame frame = claimedAt(segment, offset);
    if (frame.kind < COMMIT
        || frame.kind > SEAL
        || frame.end < frame.start()
        || frame.end > segment.end()
        || frame.forced < SegmentHeader.BYTES
        || frame.forced > offset) {
      return null;
    }
    int checksum = file.checksum(offset + Checksum.BYTES, frame.end - offset - Checksum.BYTES);
    int salt = salt(segment.seed(), Address.of(segment.number(), offset));
    return (checksum ^ salt) == file.getInt(offset) ? frame : null;
  }

  /** Returns what the bytes at an offset say of a frame, unchecked. */
  static Frame claimedAt(Segment segment, int offset) {
    Mapping file = segment.file();
    return new Frame(
        segment,
        offset,
        offset + HEADER + file.getInt(offset + 4L),
        file.getByte(offset + 8L),
        file.getInt(offset + 9L),
        file.getLong(offset + 13L));
  }

  /** Returns the first whole frame at or after an offset, or null. */
  static @Nullable Frame search(Segment segment, int from) {
    int last = segment.end() - HEADER;
    for (int offset = from; offset <= last; offset++) {
      if (segment.file().getLong(offset + 8L) == 0) {
        offset += 7; // None of the next eight kind bytes is set.
        continue;
      }
      Frame frame = read(segment, offset);
      if (frame != null) {
        return frame;
      }
    }
    return null;
  }

  /**
   * Ties a frame to its store and place, so that a copy of one inside a value is never taken for
   * one.
   */
  private static int salt(long seed, long address) {
    return Long.hashCode(seed ^ address);
  }

  /** Returns the offset of the first entry. */
  public int start() {
    return offset + HEADER;
  }

  long endAddress() {
    return Address.of(segment.number(), end);
  }

  /** Returns this frame without the entries at and past an address inside it. */
  Frame cutAt(long address) {
    return new Frame(segment, offset, Address.offset(address), kind, forced, number);
  }
}
