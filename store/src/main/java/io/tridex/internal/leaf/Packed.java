package io.tridex.internal.leaf;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Unsigned big-endian numbers of 0 to 8 bytes, each read or written as one word. */
public final class Packed {
  /** The bytes that an array needs after its contents, since whole words are moved. */
  public static final int PADDING = 16;

  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private Packed() {}

  /** Returns the fewest bytes that hold a number. */
  static int width(long most) {
    return (71 - Long.numberOfLeadingZeros(most)) >>> 3;
  }

  /** Reads the word that ends with the number, so it never reads past the end of a page. */
  static long get(ByteBuffer bytes, int at, int width) {
    return width == 0 ? 0 : bytes.getLong(at + width - Long.BYTES) & (-1L >>> (-8 * width));
  }

  /** Writes a number and returns its end. It spoils what follows, so write from left to right. */
  static int put(byte[] bytes, int at, int width, long value) {
    LONG.set(bytes, at, value << (-8 * width));
    return at + width;
  }

  /** Returns the first eight bytes of a part of an array, filled up with zeros. */
  static long head(byte[] bytes, int from, int length) {
    if (length > 0 && from + Long.BYTES <= bytes.length) {
      return (long) LONG.get(bytes, from) & (-1L << (-8 * Math.min(length, Long.BYTES)));
    }
    long head = 0;
    for (int i = 0; i < length; i++) {
      head |= (bytes[from + i] & 0xFFL) << (56 - 8 * i);
    }
    return head;
  }

  /** Copies between padded arrays, and spoils what follows in the target. */
  static void copy(byte[] source, int from, byte[] target, int to, int length) {
    if (length > PADDING) {
      System.arraycopy(source, from, target, to, length);
    } else {
      LONG.set(target, to, (long) LONG.get(source, from));
      LONG.set(target, to + Long.BYTES, (long) LONG.get(source, from + Long.BYTES));
    }
  }

  /** Returns 1 if a is less than b, and else 0, without a branch. */
  static int isLess(long a, long b) {
    long difference = a - b;
    return (int) ((difference ^ ((a ^ b) & (difference ^ a))) >>> 63);
  }
}
