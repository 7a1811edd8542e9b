package io.tridex.internal.disk;

import com.google.common.base.Suppliers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes many small appends to a file cheaper, on file systems that overwrite in place.
 *
 * <p>Room is <em>claimed</em> ahead by writing zeros, so that a force has no blocks to allocate. A
 * rapid <em>run</em> of appends is then copied into a shared mapping of that room, with no system
 * call. The operating system has the bytes at once, as after a write, and forcing the file covers
 * them. A mapping cannot report a full disk, but it never meets one: the claim does.
 */
final class Appender implements AutoCloseable {
  /** Writes to the file with a system call. */
  interface Plain {
    void write(long offset, byte[] bytes, int from, int length) throws IOException;
  }

  /** Small appends after which room is claimed; with no force among them, they are a run. */
  static final int MANY = 256;

  /**
   * How much is claimed and mapped at a time. A force interrupts the writer for each changed page
   * that is still mapped, so the whole file is not.
   */
  static final int WINDOW = 1 << 20;

  private static final int SMALL = 16 << 10;
  private static final byte[] ZEROS = new byte[64 << 10];
  private static final Set<String> IN_PLACE = Set.of("ext4", "xfs");
  private static final String REFUSED = "the file system refused a write to its mapping";

  private final Path path;
  private final Plain plain;
  private final Supplier<Boolean> suitable;
  private final byte[] readBack = new byte[SMALL];
  private long length;

  /** The file has only zeros from here on. */
  private long dataEnd;

  private long claimedEnd;
  private @Nullable Mapping window;
  private long windowStart;
  private long appends;

  /** Reset by the forcing thread without a lock; a lost update only delays or hastens a run. */
  private long appendsSinceForce;

  /** Asks whether the file is suitable, as {@link #overwritesInPlace} tells, once it matters. */
  Appender(Path path, long length, Plain plain, Predicate<Path> suitable) {
    this.path = path;
    this.plain = plain;
    this.suitable = Suppliers.memoize(() -> suitable.test(path));
    this.length = length;
    this.dataEnd = length;
  }

  static boolean overwritesInPlace(Path path) {
    try {
      return IN_PLACE.contains(Files.getFileStore(path).type());
    } catch (IOException e) {
      return false;
    }
  }

  /** Writes bytes anywhere in the file. */
  void write(long offset, byte[] bytes, int from, int count) throws IOException {
    long end = offset + count;
    boolean smallAppend = offset >= dataEnd && count <= SMALL && end <= length;
    dataEnd = Math.max(dataEnd, end);
    Mapping target = smallAppend ? prepare(offset, end) : null;
    if (target == null) {
      plain.write(offset, bytes, from, count);
    } else {
      copy(target, (int) (offset - windowStart), bytes, from, count);
    }
  }

  /** Claims room for a small append if that pays, and returns the mapping to use, if any. */
  private @Nullable Mapping prepare(long start, long end) throws IOException {
    appendsSinceForce++;
    if (++appends <= MANY || !suitable.get()) {
      return null;
    }
    if (end > claimedEnd) {
      close();
      claim(start, Math.min(length, start + WINDOW));
    }
    if (window == null && appendsSinceForce > MANY) {
      try {
        window = FileMapper.mapForWriting(path, start, claimedEnd - start);
      } catch (IOException e) {
        appendsSinceForce = 0;
      }
      windowStart = start;
    }
    return window;
  }

  private void claim(long start, long end) throws IOException {
    for (long at = start; at < end; ) {
      int count = (int) Math.min(ZEROS.length - at % ZEROS.length, end - at);
      plain.write(at, ZEROS, 0, count);
      at += count;
    }
    claimedEnd = end;
  }

  /** The JVM skips a copy that faults and throws some time later, so the bytes are read back. */
  private void copy(Mapping target, int offset, byte[] bytes, int from, int count)
      throws IOException {
    try {
      target.putData(offset, bytes, from, count);
      target.getData(offset, readBack, 0, count);
      if (!Arrays.equals(bytes, from, from + count, readBack, 0, count)) {
        throw new IOException(REFUSED);
      }
    } catch (InternalError e) {
      throw new IOException(REFUSED, e);
    }
  }

  void forced() {
    appendsSinceForce = 0;
  }

  /** Call it before the file is given another length. */
  void resizing(long newLength) {
    close();
    length = newLength;
    claimedEnd = 0;
    dataEnd = Math.min(dataEnd, newLength);
  }

  @Override
  public void close() {
    if (window != null) {
      window.close();
      window = null;
    }
  }
}
