package io.tridex.cli.internal.remote;

import io.tridex.cli.internal.text.Failure;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Keys and values in a temporary file, which only its owner can read and no exit leaves behind. */
final class Spool {
  private static final int BUFFER = 1 << 16;

  private final FileChannel file;
  private final DataOutputStream out;
  private long size;

  Spool() {
    try {
      file =
          FileChannel.open(
              Files.createTempFile("tridex", ".records"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
    out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), BUFFER));
  }

  void add(Map.Entry<byte[], byte[]> pair) {
    try {
      for (byte[] bytes : List.of(pair.getKey(), pair.getValue())) {
        out.writeInt(bytes.length);
        out.write(bytes);
      }
      size++;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Reads from the start, which ends the reading before. */
  Stream<Map.Entry<byte[], byte[]>> stream() {
    try {
      out.flush();
      file.position(0);
    } catch (IOException e) {
      throw failure(e);
    }
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(file), BUFFER));
    return Stream.generate(() -> Map.entry(read(in), read(in))).limit(size);
  }

  void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static byte[] read(DataInputStream in) {
    try {
      return in.readNBytes(in.readInt());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static Failure failure(IOException e) {
    return new Failure(
        "Cannot keep the records in %s (%s); name another directory, as in JAVA_OPTS=-Djava.io.tmpdir=DIR"
            .formatted(System.getProperty("java.io.tmpdir"), e.getMessage()));
  }
}
