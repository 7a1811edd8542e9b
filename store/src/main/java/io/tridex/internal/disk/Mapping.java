package io.tridex.internal.disk;

import java.io.File;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.mapdb.volume.ByteBufferVolSingle;

/**
 * A MapDB volume over a mapped file, which MapDB itself only reads. MapDB's own mapped volumes keep
 * a descriptor and a lock per file and cannot unmap a read-only one, so the mapping is made by the
 * {@link Disk} instead.
 *
 * <p>Any thread may read. Reading during or after {@link #close} can crash the JVM: the caller must
 * rule that out.
 */
public final class Mapping extends ByteBufferVolSingle {
  private static final ByteBuffer NOTHING = ByteBuffer.allocate(0);

  private final File file;
  private final Runnable unmap;
  private boolean unmapped;

  /** If {@code unmap} throws, the next {@link #close} runs it again. */
  public Mapping(String path, ByteBuffer contents, Runnable unmap) {
    super(true, contents.capacity(), false);
    this.file = new File(path);
    this.buffer = contents;
    this.unmap = unmap;
  }

  /** Returns the number of bytes mapped. */
  public int size() {
    return (int) maxSize;
  }

  public byte[] bytes(int offset, int length) {
    byte[] bytes = new byte[length];
    getData(offset, bytes, 0, length);
    return bytes;
  }

  /** Returns the CRC32C of a range. */
  public int checksum(int offset, int length) {
    // The JVM survives an I/O error under a mapping only in a copy, not in its CRC routine.
    byte[] chunk = new byte[Math.min(length, 1 << 15)];
    CRC32C crc = new CRC32C();
    for (int done = 0; done < length; done += chunk.length) {
      int count = Math.min(chunk.length, length - done);
      getData((long) offset + done, chunk, 0, count);
      crc.update(chunk, 0, count);
    }
    return (int) crc.getValue();
  }

  /** Writes a range to the same place in another file. */
  public void copyTo(OutputFile target, int from, int to) {
    int chunk = 1 << 18;
    for (int offset = from; offset < to; offset += chunk) {
      byte[] bytes = bytes(offset, Math.min(chunk, to - offset));
      target.write(offset, bytes, 0, bytes.length);
    }
  }

  @Override
  public void getData(long offset, byte[] target, int from, int length) {
    buffer.get((int) offset, target, from, length);
  }

  /** Writes to a mapping that was made for writing. */
  @Override
  public void putData(long offset, byte[] source, int from, int length) {
    buffer.put((int) offset, source, from, length);
  }

  /** Makes it unreadable at once. {@link #close}, which takes longer, can then run at any time. */
  public void withdraw() {
    closed.set(true);
    buffer = NOTHING;
  }

  @Override
  public synchronized void close() {
    withdraw();
    if (!unmapped) {
      unmap.run();
      unmapped = true;
    }
  }

  @Override
  public long length() {
    return maxSize;
  }

  @Override
  public boolean isReadOnly() {
    return true;
  }

  @Override
  public File getFile() {
    return file;
  }

  @Override
  public boolean getFileLocked() {
    return false;
  }

  @Override
  public void sync() {}

  @Override
  public void truncate(long size) {
    throw new UnsupportedOperationException("A mapping is read-only");
  }
}
