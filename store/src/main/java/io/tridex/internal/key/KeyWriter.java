package io.tridex.internal.key;

import io.tridex.internal.log.ByteWriter;

/** Builds the stored form of a key from parts whose unsigned byte order is their natural order. */
final class KeyWriter {
  private final ByteWriter out;

  KeyWriter(int capacity) {
    out = new ByteWriter(capacity);
  }

  /** Returns the last bytes of a number, highest first, without a writer. */
  static byte[] alone(long bits, int width) {
    byte[] bytes = new byte[width];
    for (int i = 0; i < width; i++) {
      bytes[i] = (byte) (bits >>> (8 * (width - 1 - i)));
    }
    return bytes;
  }

  void int8(int value) {
    out.int8(value);
  }

  void int32(int value) {
    out.int32(value ^ Integer.MIN_VALUE);
  }

  void int64(long value) {
    out.int64(value ^ Long.MIN_VALUE);
  }

  /** Writes bytes with each 00 as 00 FF, so that 00 00 can end them. */
  void escaped(byte[] bytes) {
    for (byte next : bytes) {
      out.int8(next);
      if (next == 0) {
        out.int8(0xFF);
      }
    }
  }

  void terminated(byte[] bytes) {
    escaped(bytes);
    out.int8(0);
    out.int8(0);
  }

  /** Flips every bit of what an action writes, which reverses its order. */
  void inverted(Runnable action) {
    int from = out.size();
    action.run();
    for (int i = from; i < out.size(); i++) {
      out.array()[i] ^= (byte) 0xFF;
    }
  }

  byte[] toBytes() {
    return out.toBytes();
  }
}
