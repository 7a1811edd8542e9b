package io.tridex.internal.disk;

import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Makes many small appends to a file cheaper, on file systems that overwrite in place.
 *
 * <p>Room is <em>claimed</em> ahead by writing zeros, so that a force has no blocks to allocate. A
 * rapid <em>run</em> of appends is then copied into a shared mapping of that room, with no system
 * call. The operating system has the bytes at once, as after a write, and forcing the file covers
 * them. A mapping cannot report a full disk, but it never meets one: the claim does.
 *
 * <p>One thread at a time calls it, but any may call {@link #forcing}.
 */
public final class Appender implements AutoCloseable {
  /** The file. Tests put a simulated one in its place. */
  public interface Target {
    /** Writes with a system call. */
    void write(long offset, byte[] bytes, int from, int length) throws IOException;

    /** Returns whether bytes that have been written once can be changed without new room. */
    boolean overwritesInPlace() throws IOException;

    Window map(long start, int size) throws IOException;
  }

  /** A part of the file, mapped for writing. */
  public interface Window {
    void put(int offset, byte[] bytes, int from, int length) throws IOException;

    /** May be repeated, by any thread. */
    void close();
  }

  /** Small appends after which room is claimed; with no force among them, they are a run. */
  static final int MANY = 256;

  /**
   * How much is claimed and mapped at a time. A force interrupts the writer for each changed page
   * that is still mapped, so the whole file is not.
   */
  static final int WINDOW = 1 << 20;

  /** The most that is put through a window at once. */
  static final int SMALL = 16 << 10;

  private static final byte[] ZEROS = new byte[64 << 10];

  private final Target target;
  private final int many;
  private final int windowBytes;

  /**
   * Windows that the appends have left behind. From Java 22 on, unmapping stops every thread in
   * turn, so it is left to the next force and not done under the store's write lock.
   */
  private final Queue<Window> passed = new ConcurrentLinkedQueue<>();

  private @Nullable Boolean inPlace;
  private long length;
  private long dataEnd;
  private long claimedEnd;
  private @Nullable Window window;
  private long windowStart;
  private long appends;

  /** Reset by the forcing thread without a lock; a lost update only delays or hastens a run. */
  private long appendsSinceForce;

  /** Takes the file's length, and what stands for {@link #MANY} and {@link #WINDOW}. */
  public Appender(Target target, long length, int many, int windowBytes) {
    this.target = target;
    this.length = length;
    this.dataEnd = length;
    this.many = many;
    this.windowBytes = windowBytes;
  }

  long length() {
    return length;
  }

  /** Returns the offset from which the file has only zeros. */
  long dataEnd() {
    return dataEnd;
  }

  /** Writes bytes anywhere in the file. */
  public void write(long offset, byte[] bytes, int from, int count) throws IOException {
    long end = offset + count;
    boolean smallAppend =
        offset >= dataEnd && count <= Math.min(SMALL, windowBytes) && end <= length;
    Window mapped = smallAppend ? prepare(offset, end) : null;
    try {
      if (mapped == null) {
        target.write(offset, bytes, from, count);
      } else {
        mapped.put((int) (offset - windowStart), bytes, from, count);
      }
    } catch (IOException e) {
      dataEnd = Math.max(dataEnd, end); // Some of the bytes may be there.
      throw e;
    }
    dataEnd = Math.max(dataEnd, end);
    length = Math.max(length, end);
  }

  /** Claims room for a small append if that pays, and returns the mapping to use, if any. */
  private @Nullable Window prepare(long start, long end) throws IOException {
    appendsSinceForce++;
    if (++appends <= many || !isInPlace()) {
      return null;
    }
    if (end > claimedEnd) {
      leaveWindow();
      claim(start, Math.min(length, start + windowBytes));
    }
    if (window == null && appendsSinceForce > many) {
      try {
        window = target.map(start, (int) (claimedEnd - start));
        windowStart = start;
      } catch (IOException e) {
        appendsSinceForce = 0; // Plain writes need no descriptor. The next run tries again.
      }
    }
    return window;
  }

  private boolean isInPlace() {
    if (inPlace == null) {
      try {
        inPlace = target.overwritesInPlace();
      } catch (IOException e) {
        appends = 0;
        return false;
      }
    }
    return inPlace;
  }

  private void claim(long start, long end) throws IOException {
    for (long at = start; at < end; ) {
      int count = (int) Math.min(ZEROS.length - at % ZEROS.length, end - at);
      target.write(at, ZEROS, 0, count);
      at += count;
    }
    claimedEnd = end;
  }

  private void leaveWindow() {
    if (window != null) {
      passed.add(window);
      window = null;
    }
  }

  /** Call it before each force. Never throws. */
  public void forcing() {
    appendsSinceForce = 0;
    try {
      unmapPassed();
    } catch (RuntimeException | OutOfMemoryError e) {
      // The force covers them all the same, and the next one or closing tries again.
    }
  }

  private void unmapPassed() {
    for (Window old = passed.peek(); old != null; old = passed.peek()) {
      old.close();
      passed.remove(old);
    }
  }

  /** Call {@link #close} before the file is given another length, and this afterwards. */
  public void resized(long newLength) {
    length = newLength;
    dataEnd = Math.min(dataEnd, newLength);
  }

  /** Unmaps everything and gives up the claimed room. Writing may go on afterwards. */
  @Override
  public void close() {
    claimedEnd = 0;
    if (window != null) {
      window.close();
      window = null;
    }
    unmapPassed();
  }
}
