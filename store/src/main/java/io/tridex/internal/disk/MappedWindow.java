package io.tridex.internal.disk;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A writable mapping whose faults are IOExceptions.
 *
 * <p>If the file is cut short or its file system fails, HotSpot skips the rest of the copy and
 * throws an InternalError whenever the thread next calls into the JVM. In compiled code that can be
 * long after, in the application. So each copy is read back, and a doubtful one is followed by such
 * a call at once.
 */
final class MappedWindow implements Appender.Window {
  private static final String REFUSED = "the file system refused a write to its mapping";

  private final Mapping mapping;
  private final byte[] readBack;

  /** Is only there so that no compiler can leave out the call. */
  @SuppressWarnings("unused")
  private volatile @Nullable Object sink;

  private MappedWindow(Path path, String shown, long start, int size) throws IOException {
    this.readBack = new byte[Appender.SMALL];
    this.mapping = FileMapper.mapForWriting(path, shown, start, size);
  }

  static MappedWindow of(Path path, String shown, long start, int size) throws IOException {
    if (!FileMapper.CAN_UNMAP) {
      throw new IOException("the mapping could not be undone");
    }
    return new MappedWindow(path, shown, start, size);
  }

  @Override
  public void put(int offset, byte[] bytes, int from, int length) throws IOException {
    for (int done = 0; done < length; done += Appender.SMALL) {
      copy(offset + done, bytes, from + done, Math.min(Appender.SMALL, length - done));
    }
  }

  private void copy(int offset, byte[] bytes, int from, int length) throws IOException {
    try {
      byte last = bytes[from + length - 1];
      // What is left of the last copy must not make up for a read that is skipped too.
      readBack[0] = (byte) ~bytes[from];
      readBack[length - 1] = (byte) ~last;
      mapping.putData(offset, bytes, from, length);
      mapping.getData(offset, readBack, 0, length);
      boolean arrived = Arrays.equals(bytes, from, from + length, readBack, 0, length);
      // The room holds zeros, so a skipped end of zeros reads back right.
      if (!arrived || last == 0) {
        callIntoTheJvm();
      }
      if (!arrived) {
        throw new IOException(REFUSED);
      }
    } catch (InternalError e) {
      throw new IOException(REFUSED, e);
    }
  }

  /** Every compiler leaves an array of arrays to the JVM, unless it knows the sizes. */
  private void callIntoTheJvm() {
    int none = readBack.length - Appender.SMALL;
    try {
      sink = new byte[none][none];
    } catch (OutOfMemoryError e) {
      // The call was made, and a pending InternalError would have come in place of this.
    }
  }

  @Override
  public void close() {
    mapping.close();
  }
}
