package io.tridex.internal.index;

import java.io.File;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mapdb.volume.ByteBufferVolSingle;

/**
 * A MapDB volume over one array, which serves for one file after another. MapDB's own take new
 * slices of a mebibyte for each, which a small heap finds hard to place.
 */
final class HeapVolume extends ByteBufferVolSingle {
  private int length;

  HeapVolume() {
    super(false, Integer.MAX_VALUE, false);
    buffer = ByteBuffer.allocate(0);
  }

  /** Returns the bytes, of which the first {@link #length} count. */
  byte[] array() {
    return buffer.array();
  }

  /** Makes it empty. */
  void reset() {
    Arrays.fill(array(), 0, length, (byte) 0);
    length = 0;
  }

  @Override
  public void ensureAvailable(long offset) {
    length = Math.max(length, Math.toIntExact(offset));
    if (length > buffer.capacity()) {
      buffer = ByteBuffer.wrap(Arrays.copyOf(array(), length + length / 2));
    }
  }

  @Override
  public void putData(long offset, byte[] source, int from, int size) {
    buffer.put((int) offset, source, from, size);
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public boolean isReadOnly() {
    return false;
  }

  @Override
  public @Nullable File getFile() {
    return null;
  }

  @Override
  public boolean getFileLocked() {
    return false;
  }

  @Override
  public void sync() {}

  @Override
  public void close() {}

  @Override
  public void truncate(long size) {
    throw new UnsupportedOperationException("A page file only grows");
  }
}
