package io.tridex.internal.log;

import java.util.zip.CRC32C;

/** CRC32C over heap arrays. */
public final class Checksum {
  public static final int BYTES = 4;

  private Checksum() {}

  public static int of(byte[] bytes, int from, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, length);
    return (int) crc.getValue();
  }

  /** Makes an array end in the checksum of the rest. */
  public static void seal(byte[] bytes) {
    ByteWriter.INT.set(bytes, bytes.length - BYTES, of(bytes, 0, bytes.length - BYTES));
  }

  /**
   * Returns whether an array ends in the checksum of the rest, as {@link ByteWriter#seal} made it.
   */
  public static boolean isSealed(byte[] bytes) {
    return isSealed(bytes, bytes.length);
  }

  /** The same, for the start of an array. */
  public static boolean isSealed(byte[] bytes, int size) {
    int length = size - BYTES;
    return length > 0 && of(bytes, 0, length) == (int) ByteWriter.INT.get(bytes, length);
  }
}
