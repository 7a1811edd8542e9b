package io.tridex.fuzz;

import com.code_intelligence.jazzer.api.FuzzedDataProvider;
import io.tridex.internal.log.ByteWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Changes to bytes, as a fuzzer's input chooses them. None changes the array that it is given. */
final class FuzzEdits {
  /** Lengths, counts and positions at which arithmetic tends to go wrong. */
  private static final long[] EDGES = {
    0, 1 << 16, 1 << 28, Integer.MAX_VALUE, 1L << 32, 1L << 57, Long.MAX_VALUE, -1
  };

  private FuzzEdits() {}

  /** Does at an offset what disks and careless copies do. No byte moves, but the end may go. */
  static byte[] damage(byte[] file, int at, FuzzedDataProvider data) {
    byte[] bytes = file.clone();
    if (at >= bytes.length) {
      return bytes;
    }
    int length = data.consumeInt(1, Math.min(64, bytes.length - at));
    switch (data.consumeInt(0, 5)) {
      case 0 -> bytes[at] ^= (byte) (1 << data.consumeInt(0, 7));
      case 1 -> bytes[at] = data.consumeByte();
      case 2 -> Arrays.fill(bytes, at, at + length, data.consumeByte());
      case 3 -> System.arraycopy(file, data.consumeInt(0, file.length - length), bytes, at, length);
      case 4 -> {
        byte[] noise = data.consumeBytes(length);
        System.arraycopy(noise, 0, bytes, at, noise.length);
      }
      default -> bytes = Arrays.copyOf(bytes, at);
    }
    return bytes;
  }

  /** Changes, inserts or removes some bytes, or puts another varint in the place of one. */
  static byte[] splice(byte[] bytes, FuzzedDataProvider data) {
    int at = data.consumeInt(0, bytes.length);
    int end = at;
    ByteWriter out = new ByteWriter(bytes.length);
    out.raw(bytes, 0, at);
    switch (data.consumeInt(0, 3)) {
      case 0 -> {
        end++;
        out.int8((at < bytes.length ? bytes[at] : 0) + data.consumeInt(-4, 4));
      }
      case 1 -> {
        while (end < bytes.length && bytes[end] < 0) {
          end++;
        }
        end++;
        out.varint(number(data));
      }
      case 2 -> {
        end += Long.BYTES;
        out.int64(number(data));
      }
      default -> {
        end += data.consumeInt(0, 12);
        out.raw(data.consumeBytes(data.consumeInt(0, 12)));
      }
    }
    out.raw(Arrays.copyOfRange(bytes, Math.min(end, bytes.length), bytes.length));
    return out.toBytes();
  }

  /** Splices bytes that end in a checksum of the rest, a few times, and makes the checksum fit. */
  static byte[] forge(byte[] sealed, FuzzedDataProvider data) {
    byte[] bytes = Arrays.copyOf(sealed, sealed.length - Integer.BYTES);
    for (int left = data.consumeInt(1, 3); left > 0; left--) {
      bytes = splice(bytes, data);
    }
    return seal(bytes);
  }

  static long number(FuzzedDataProvider data) {
    return switch (data.consumeInt(0, 3)) {
      case 0 -> data.consumeInt(0, 255);
      case 1 -> data.consumeLong();
      default -> data.pickValue(EDGES) + data.consumeInt(-2, 2);
    };
  }

  static byte[] seal(byte[] bytes) {
    return ByteBuffer.allocate(bytes.length + Integer.BYTES).put(bytes).putInt(crc(bytes)).array();
  }

  static int crc(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
