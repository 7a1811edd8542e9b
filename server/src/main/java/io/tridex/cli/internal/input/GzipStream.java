package io.tridex.cli.internal.input;

import io.tridex.cli.internal.text.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * The content of all the members of a gzip file (RFC 1952). The JDK's {@code GZIPInputStream} ends
 * without a word where a later member's header is cut off or damaged, which would lose rows.
 */
final class GzipStream extends InputStream {
  private static final int MAGIC = 0x8b1f;
  private static final int DEFLATE = 8;

  // The flags of a header.
  private static final int HAS_CHECKSUM = 2;
  private static final int HAS_EXTRA = 4;
  private static final int HAS_NAME = 8;
  private static final int HAS_COMMENT = 16;
  private static final int RESERVED = 0xe0;

  /** The file is not as gzip wrote it. */
  static final class Broken extends Failure {
    private static final long serialVersionUID = 1L;

    Broken(String message) {
      super(message);
    }
  }

  private final String name;
  private final InputStream in;
  private final ByteBuffer packed = ByteBuffer.allocate(1 << 16).flip();
  private final Inflater inflater = new Inflater(true);
  private final CRC32 checksum = new CRC32();
  private boolean inMember;

  GzipStream(String name, InputStream in) {
    this.name = name;
    this.in = in;
  }

  static boolean startsLikeOne(byte[] head) {
    return head.length >= 2 && head[0] == (byte) MAGIC && head[1] == (byte) (MAGIC >> 8);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    int count = 0;
    while (count == 0 && length > 0) {
      if (!inMember && !startMember()) {
        return -1;
      }
      count = inflate(bytes, offset, length);
      checksum.update(bytes, offset, count);
      if (inflater.finished()) {
        endMember();
      }
    }
    return count;
  }

  private int inflate(byte[] bytes, int offset, int length) throws IOException {
    boolean more = fill();
    inflater.setInput(packed);
    try {
      int count = inflater.inflate(bytes, offset, length);
      if (count == 0 && !more) {
        throw truncated();
      }
      return count;
    } catch (DataFormatException e) {
      throw damaged("cannot be unpacked (" + e.getMessage() + ")");
    }
  }

  /** Reads a header, or returns false at the end of the file. */
  private boolean startMember() throws IOException {
    // Tapes and some archivers pad a file with zeros.
    while (fill() && packed.get(packed.position()) == 0) {
      packed.get();
    }
    if (!fill()) {
      return false;
    }
    checksum.reset();
    if (number(1) != (MAGIC & 0xff) || number(1) != MAGIC >> 8) {
      throw damaged("is followed by something else");
    }
    long method = number(1);
    long flags = number(1);
    if (method != DEFLATE || (flags & RESERVED) != 0) {
      throw damaged("has a header that is not valid");
    }
    skipFields(flags);
    long expected = checksum.getValue() & 0xffff;
    if ((flags & HAS_CHECKSUM) != 0 && number(2) != expected) {
      throw damaged("has a header that does not match its checksum");
    }
    checksum.reset();
    inflater.reset();
    inMember = true;
    return true;
  }

  private void skipFields(long flags) throws IOException {
    number(6); // The time, the level and the operating system.
    for (long left = (flags & HAS_EXTRA) == 0 ? 0 : number(2); left > 0; left--) {
      number(1);
    }
    for (int texts = Long.bitCount(flags & (HAS_NAME | HAS_COMMENT)); texts > 0; ) {
      texts -= number(1) == 0 ? 1 : 0;
    }
  }

  private void endMember() throws IOException {
    long expected = checksum.getValue();
    if (number(4) != expected || number(4) != (inflater.getBytesWritten() & 0xffffffffL)) {
      throw damaged("does not match its checksum");
    }
    inMember = false;
  }

  /** Reads a little-endian number, and adds its bytes to the checksum. */
  private long number(int bytes) throws IOException {
    long number = 0;
    for (int i = 0; i < bytes; i++) {
      if (!fill()) {
        throw truncated();
      }
      int next = packed.get() & 0xff;
      checksum.update(next);
      number |= (long) next << (8 * i);
    }
    return number;
  }

  private boolean fill() throws IOException {
    if (!packed.hasRemaining()) {
      packed.clear().limit(Math.max(0, in.read(packed.array())));
    }
    return packed.hasRemaining();
  }

  private Broken truncated() {
    return new Broken(name + " is truncated: its gzip data ends too soon. Nothing was imported");
  }

  private Broken damaged(String how) {
    return new Broken(name + " is damaged: its gzip data " + how + ". Nothing was imported");
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    in.close();
  }
}
