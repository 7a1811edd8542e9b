package io.tridex.internal.key;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.function.Supplier;

/** Reads what a {@link KeyWriter} wrote. */
final class KeyReader {
  private final ByteReader in;
  private int flip;

  KeyReader(byte[] bytes) {
    in = new ByteReader(bytes, 0);
  }

  int offset() {
    return in.offset();
  }

  int int8() {
    return (in.int8() ^ flip) & 0xFF;
  }

  int int32() {
    return in.int32() ^ flip ^ Integer.MIN_VALUE;
  }

  long int64() {
    return in.int64() ^ flip ^ Long.MIN_VALUE;
  }

  byte[] terminated() {
    ByteWriter bytes = new ByteWriter(16);
    for (int next = int8(); next != 0 || int8() != 0; next = int8()) {
      bytes.int8(next);
    }
    return bytes.toBytes();
  }

  <T> T inverted(Supplier<T> action) {
    flip = ~flip;
    T result = action.get();
    flip = ~flip;
    return result;
  }
}
