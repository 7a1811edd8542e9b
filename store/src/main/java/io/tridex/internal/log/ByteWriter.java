package io.tridex.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Builds a byte array. Fixed-width numbers are big-endian. */
public final class ByteWriter {
  static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private byte[] bytes;
  private int size;

  public ByteWriter(int capacity) {
    bytes = new byte[capacity];
  }

  /** Returns how many bytes {@link #varint} takes for a number. */
  public static int varintSize(long value) {
    return (70 - Long.numberOfLeadingZeros(value | 1)) / 7;
  }

  /** Returns how many bytes {@link #signed} takes for a number. */
  public static int signedSize(long value) {
    return varintSize(zigzag(value));
  }

  /** Returns how many bytes {@link #sized} takes for an array of this length. */
  public static int sizedSize(int length) {
    return varintSize(length) + length;
  }

  public static void putInt64(byte[] target, int at, long value) {
    LONG.set(target, at, value);
  }

  public int size() {
    return size;
  }

  /** Returns the array in use, whose first {@link #size} bytes count. */
  public byte[] array() {
    return bytes;
  }

  /** Forgets the bytes past a size, or leaves room up to it. */
  public void resize(int newSize) {
    room(newSize - size);
    size = newSize;
  }

  public void int8(int value) {
    room(1);
    bytes[size++] = (byte) value;
  }

  public void int32(int value) {
    room(4);
    INT.set(bytes, size, value);
    size += 4;
  }

  public void int64(long value) {
    room(8);
    LONG.set(bytes, size, value);
    size += 8;
  }

  /** Writes an unsigned number, seven bits to a byte, lowest first. */
  public void varint(long value) {
    room(varintSize(value));
    size = putVarint(bytes, size, value);
  }

  /** Writes a varint into an array, and returns its end. */
  public static int putVarint(byte[] target, int from, long value) {
    int at = from;
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      target[at++] = (byte) (rest | 0x80);
    }
    target[at] = (byte) rest;
    return at + 1;
  }

  /** Returns the varint that stands for a signed number. */
  public static long zigzag(long value) {
    return value << 1 ^ value >> 63;
  }

  /** Writes a signed number as a zigzag varint. */
  public void signed(long value) {
    varint(zigzag(value));
  }

  public void raw(byte[] source, int from, int length) {
    room(length);
    System.arraycopy(source, from, bytes, size, length);
    size += length;
  }

  public void raw(byte[] source) {
    raw(source, 0, source.length);
  }

  /** Writes the array's length as a varint, then the array. */
  public void sized(byte[] source) {
    varint(source.length);
    raw(source);
  }

  public void string(String text) {
    sized(text.getBytes(UTF_8));
  }

  /** Appends the checksum of all that was written, and returns the whole. */
  public byte[] seal() {
    int32(Checksum.of(bytes, 0, size));
    return toBytes();
  }

  /** Returns what was written. Nothing may be written afterwards. */
  public byte[] toBytes() {
    return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
  }

  private void room(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, size + size / 2 + 16));
    }
  }
}
