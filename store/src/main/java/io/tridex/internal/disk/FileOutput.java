package io.tridex.internal.disk;

import io.tridex.error.StorageException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A real file. It avoids {@code FileChannel}, which an interrupt closes for every thread: bytes go
 * through a {@code RandomAccessFile}, and an asynchronous channel, whose force is synchronous and
 * not interruptible, gives {@code fdatasync}. Nothing is ever handed to that channel's thread pool,
 * so the pool starts no thread.
 */
final class FileOutput implements OutputFile {
  private final String shown;
  private final @Nullable Ownership ownership;
  private final RandomAccessFile file;
  private final AsynchronousFileChannel channel;

  /** Where the file pointer is, to save a seek per append; -1 if unknown. */
  private long pointer;

  /** With an ownership, nothing is changed and no force succeeds once the directory is lost. */
  FileOutput(Path path, String shown, @Nullable Ownership ownership) throws IOException {
    this.shown = shown;
    this.ownership = ownership;
    this.file = Platform.open(path, "rw");
    try {
      this.channel = Platform.openToForce(path, StandardOpenOption.WRITE);
    } catch (IOException | RuntimeException | Error e) {
      Platform.close(file);
      throw e;
    }
  }

  @Override
  public void write(long offset, byte[] bytes, int from, int length) {
    try {
      writePlainly(offset, bytes, from, length);
    } catch (IOException e) {
      throw failure("write", e);
    }
  }

  void writePlainly(long offset, byte[] bytes, int from, int length) throws IOException {
    if (ownership != null) {
      ownership.checkLease();
    }
    seek(offset);
    file.write(bytes, from, length);
    pointer = offset + length;
  }

  /** Returns the number of bytes read, or -1 at the end. No write may be under way. */
  int read(long offset, byte[] target) throws IOException {
    seek(offset);
    return file.read(target);
  }

  private void seek(long offset) throws IOException {
    boolean there = offset == pointer;
    pointer = -1;
    if (!there) {
      file.seek(offset);
    }
  }

  long length() throws IOException {
    pointer = -1; // Some versions of the JDK seek to measure.
    return file.length();
  }

  @Override
  public void setLength(long length) {
    if (ownership != null) {
      ownership.check();
    }
    resize(length);
  }

  void resize(long length) {
    try {
      pointer = -1;
      file.setLength(length);
    } catch (IOException e) {
      throw failure("resize", e);
    }
  }

  @Override
  public void force() {
    try {
      channel.force(false);
    } catch (IOException e) {
      throw failure("force", e);
    }
    if (ownership != null) {
      ownership.confirm();
    }
  }

  StorageException failure(String verb, IOException cause) {
    try {
      return Failures.of(verb, shown, cause);
    } catch (OutOfMemoryError e) {
      if (ownership == null) {
        throw e;
      }
      return ownership.untold;
    }
  }

  @Override
  public void close() {
    try {
      try {
        channel.close();
      } finally {
        Platform.close(file);
      }
    } catch (IOException e) {
      throw failure("close", e);
    }
  }
}
