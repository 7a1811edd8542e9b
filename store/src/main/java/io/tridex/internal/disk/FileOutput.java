package io.tridex.internal.disk;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A real file. It avoids {@code FileChannel}, which an interrupt closes for every thread: bytes go
 * through a {@code RandomAccessFile}, and an asynchronous channel, whose force is synchronous and
 * not interruptible, gives {@code fdatasync}.
 */
final class FileOutput implements OutputFile {
  private final Path path;
  private final RandomAccessFile file;
  private final AsynchronousFileChannel channel;
  private final Appender appender;

  /** Where the file pointer is, to save a seek per append; -1 if unknown. */
  private long pointer;

  FileOutput(Path path) throws IOException {
    this.path = path;
    this.file = new RandomAccessFile(path.toFile(), "rw");
    try {
      this.appender =
          new Appender(path, file.length(), this::writePlainly, Appender::overwritesInPlace);
      this.channel = AsynchronousFileChannel.open(path, StandardOpenOption.WRITE);
    } catch (IOException | RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  @Override
  public void write(long offset, byte[] bytes, int from, int length) {
    try {
      appender.write(offset, bytes, from, length);
    } catch (IOException e) {
      throw FileDisk.failure("write", path, e);
    }
  }

  private void writePlainly(long offset, byte[] bytes, int from, int length) throws IOException {
    if (offset != pointer) {
      file.seek(offset);
    }
    pointer = -1;
    file.write(bytes, from, length);
    pointer = offset + length;
  }

  @Override
  public void setLength(long length) {
    try {
      pointer = -1;
      appender.resizing(length);
      file.setLength(length);
    } catch (IOException e) {
      throw FileDisk.failure("resize", path, e);
    }
  }

  @Override
  public void force() {
    try {
      appender.forced();
      channel.force(false);
    } catch (IOException e) {
      throw FileDisk.failure("force", path, e);
    }
  }

  @Override
  public void close() {
    try (file;
        appender) {
      channel.close();
    } catch (IOException e) {
      throw FileDisk.failure("close", path, e);
    }
  }
}
