package io.tridex.internal.log;

import io.tridex.error.StorageException;
import io.tridex.internal.disk.Mapping;
import org.jspecify.annotations.Nullable;

/**
 * The first bytes of a segment.
 *
 * @param format the oldest that a reader of this segment must know
 * @param seed the store's random number, which seeds its hashes and tells its files from others'
 * @param previousEnd the offset at which the frames of the segment before end
 */
record SegmentHeader(int format, long seed, long number, int previousEnd) {
  static final int BYTES = 40;

  private static final long MAGIC = 0x5452494445584C47L; // TRIDEXLG
  private static final int NEWEST_FORMAT = 2;

  /** The flags that are kept for values that are compressed, and encrypted. */
  private static final int TRANSFORMED = 1 | 2;

  byte[] encode() {
    ByteWriter out = new ByteWriter(BYTES);
    out.int64(MAGIC);
    out.int32(format);
    out.int32(0); // Flags for features that a reader must know.
    out.int64(seed);
    out.int64(number);
    out.int32(previousEnd);
    return out.seal();
  }

  /**
   * Returns a file's header, or null if it is damaged.
   *
   * @throws StorageException if it is whole and of a newer format
   */
  static @Nullable SegmentHeader read(Mapping file) {
    byte[] bytes = file.bytes(0, Math.min(BYTES, file.size()));
    ByteReader in = new ByteReader(bytes, 0);
    if (bytes.length < BYTES || !Checksum.isSealed(bytes) || in.int64() != MAGIC) {
      return null;
    }
    int format = in.int32();
    int flags = in.int32();
    if (format < 1 || format > NEWEST_FORMAT || flags != 0) {
      throw new StorageException(
          "%s has format %d with flags %d%s, and this Tridex reads formats up to %d without flags; use a newer Tridex"
              .formatted(
                  file.getFile(),
                  format,
                  flags,
                  (flags & TRANSFORMED) == 0 ? "" : " (compressed or encrypted values)",
                  NEWEST_FORMAT),
          null);
    }
    SegmentHeader header = new SegmentHeader(format, in.int64(), in.int64(), in.int32());
    return header.isPossible() ? header : null;
  }

  private boolean isPossible() {
    return number >= 1
        && number <= Address.segment(Long.MAX_VALUE)
        && previousEnd >= (number == 1 ? 0 : BYTES);
  }
}
