package io.tridex.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * Reads what a {@link ByteWriter} wrote. The bytes must have passed their checksum. If they are
 * nonsense all the same, it throws {@link IndexOutOfBoundsException}, and allocates no more than
 * they hold; whoever knows where they came from turns that into an error or a rebuild.
 */
public final class ByteReader {
  private final byte[] bytes;
  private int offset;

  public ByteReader(byte[] bytes, int offset) {
    this.bytes = bytes;
    this.offset = offset;
  }

  /** Refuses bytes from which something impossible was read. */
  public static void expect(boolean possible) {
    if (!possible) {
      throw new IndexOutOfBoundsException("A stored length, count or id is out of range");
    }
  }

  public static long int64At(byte[] bytes, int at) {
    return (long) ByteWriter.LONG.get(bytes, at);
  }

  public int remaining() {
    return bytes.length - offset;
  }

  public int offset() {
    return offset;
  }

  public void skip(int count) {
    offset += count;
  }

  public int int8() {
    return bytes[offset++] & 0xFF;
  }

  public int int32() {
    offset += 4;
    return (int) ByteWriter.INT.get(bytes, offset - 4);
  }

  public long int64() {
    offset += 8;
    return (long) ByteWriter.LONG.get(bytes, offset - 8);
  }

  public long varint() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[offset++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  /** Reads a varint that counts things in memory. */
  public int count() {
    return (int) varint();
  }

  /** Reads a count that is to size an array. */
  public int count(int most) {
    long count = varint();
    expect(count >= 0 && count <= most);
    return (int) count;
  }

  public long signed() {
    long zigzag = varint();
    return zigzag >>> 1 ^ -(zigzag & 1);
  }

  public byte[] sized() {
    int length = count();
    expect(length >= 0 && length <= remaining());
    offset += length;
    return Arrays.copyOfRange(bytes, offset - length, offset);
  }

  public String string() {
    return new String(sized(), UTF_8);
  }
}
