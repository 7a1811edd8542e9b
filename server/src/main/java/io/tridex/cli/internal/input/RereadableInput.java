package io.tridex.cli.internal.input;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.tridex.cli.internal.text.Failure;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that can be read more than once. A pipe is copied to a temporary file only as far as it has
 * been read, so a fault near its start is reported without waiting for its end. Gzip is unpacked
 * anew for each reading, so its content takes no room on the disk.
 */
public final class RereadableInput implements Closeable {
  /** How much content is unpacked just to learn whether damage explains a fault in it. */
  private static final long CHECKED_BYTES = 1 << 28;

  private final String name;
  private final FileChannel file;
  private final @Nullable InputStream pipe;
  private boolean pipeEnded;
  private LongConsumer onRead = position -> {};

  private RereadableInput(String name, FileChannel file, @Nullable InputStream pipe) {
    this.name = name;
    this.file = file;
    this.pipe = pipe;
  }

  /** Opens a file, or standard input if the name is "-". */
  public static RereadableInput open(Path path, InputStream standardInput) throws IOException {
    if (path.toString().equals("-")) {
      return piped("standard input", standardInput);
    } else if (Files.isDirectory(path)) {
      throw new Failure(path + " is a directory, not a file");
    } else if (Files.isRegularFile(path)) {
      return new RereadableInput(path.toString(), FileChannel.open(path, READ), null);
    }
    return piped(path.toString(), Files.newInputStream(path));
  }

  private static RereadableInput piped(String name, InputStream pipe) throws IOException {
    Path copy = Files.createTempFile("tridex-import", null);
    return new RereadableInput(name, FileChannel.open(copy, READ, WRITE, DELETE_ON_CLOSE), pipe);
  }

  /** Returns the number of bytes, or -1 while that is not known. */
  public long size() throws IOException {
    return pipe == null || pipeEnded ? file.size() : -1;
  }

  /** Tells a listener how far each read has come. */
  public void onRead(LongConsumer listener) {
    onRead = listener;
  }

  String name() {
    return name;
  }

  /** Returns what follows the name's last dot, or the one before ".gz", in lower case. */
  String extension() {
    String plain = name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz(ip)?$", "");
    return plain.substring(plain.lastIndexOf('.') + 1);
  }

  /** Returns the content from its start, for the caller to close. */
  InputStream content() throws IOException {
    return isGzip() ? new GzipStream(name, bytes()) : bytes();
  }

  /**
   * Fails if the input is gzip that is damaged. Its checksum comes last, so a reader may well
   * stumble over garbled content first.
   */
  void checkPacking() throws IOException {
    if (isGzip()) {
      try (InputStream content = content()) {
        byte[] block = new byte[1 << 16];
        for (long done = 0, count = 0; count >= 0 && done < CHECKED_BYTES; done += count) {
          count = content.read(block);
        }
      }
    }
  }

  private boolean isGzip() throws IOException {
    return GzipStream.startsLikeOne(bytes().readNBytes(2));
  }

  private InputStream bytes() {
    return new InputStream() {
      private long position;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] bytes, int start, int length) throws IOException {
        int count = readAt(position, bytes, start, length);
        position += Math.max(0, count);
        onRead.accept(position);
        return count;
      }
    };
  }

  private int readAt(long position, byte[] bytes, int start, int length) throws IOException {
    int count = file.read(ByteBuffer.wrap(bytes, start, length), position);
    if (count >= 0 || pipe == null || pipeEnded) {
      return count;
    }
    count = pipe.read(bytes, start, length);
    pipeEnded = count < 0;
    ByteBuffer fresh = ByteBuffer.wrap(bytes, start, Math.max(0, count));
    try {
      while (fresh.hasRemaining()) {
        file.write(fresh);
      }
    } catch (IOException e) {
      throw new Failure(
          "Cannot keep a copy of %s in %s (%s); import from a file instead"
              .formatted(name, System.getProperty("java.io.tmpdir"), e.getMessage()));
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    try (file) {
      if (pipe != null) {
        pipe.close();
      }
    }
  }
}
