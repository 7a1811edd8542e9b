package io.tridex.internal.disk;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Makes appends to a file cheaper, on file systems that overwrite in place.
 *
 * <p>Room is <em>claimed</em> ahead by writing zeros, so that a force has no blocks to allocate. A
 * rapid <em>run</em> of appends is then copied into a shared mapping of that room, with no system
 * call. The operating system has the bytes at once, as after a write, and forcing the file covers
 * them. A mapping cannot report a full disk, but it never meets one: the claim does.
 *
 * <p>Nothing stays mapped through a force, which would interrupt the writer once for each changed
 * page that is. Appends are plain writes until the room is mapped again.
 *
 * <p>One thread at a time writes, but any may call {@link #forcing} and {@link #prepare}. The
 * writer claims and maps for itself only if it outruns the latter. Zeros are written only past
 * {@link #takenEnd} and under this object's monitor, which the writer needs to get past that too.
 */
public final class Appender implements AutoCloseable {
  /** The file. Tests put a simulated one in its place. */
  public interface Target {
    /** Writes with a system call. */
    void write(long offset, byte[] bytes, int from, int length) throws IOException;

    /** Writes zeros with a system call, while another thread may be writing further back. */
    void claim(long offset, byte[] zeros, int length) throws IOException;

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

  /** The least that is claimed at a time. */
  static final int WINDOW = 1 << 20;

  /**
   * A larger append costs more to copy than its system call does, so the writer claims for none.
   */
  static final int SMALL = 16 << 10;

  private static final int PAGE = 4096;
  private static final byte[] ZEROS = new byte[64 << 10];

  private final Target target;
  private final int many;
  private final int windowBytes;
  private final AppendWindows windows = new AppendWindows();

  /** All before it is claimed or is the writer's. Changed under the monitor, like the next two. */
  private volatile long takenEnd;

  /** All from here to {@link #takenEnd} is claimed. */
  private volatile long claimedStart;

  private @Nullable Boolean inPlace;

  // The writer's. Other threads read them without a lock, to judge how much room will pay.
  private long length;
  private long dataEnd;
  private long appends;
  private boolean small;

  /** Reset by the forcing thread without a lock; a lost update only delays or hastens a run. */
  private long appendsSinceForce;

  private volatile boolean forcedInRun;

  /** The appends after a force at which the writer maps for itself. */
  private volatile int patience;

  /** Takes the file's length, and what stands for {@link #MANY} and {@link #WINDOW}. */
  public Appender(Target target, long length, int many, int windowBytes) {
    this.target = target;
    this.length = length;
    this.dataEnd = length;
    this.takenEnd = length;
    this.claimedStart = length;
    this.many = many;
    this.patience = many;
    this.windowBytes = windowBytes;
  }

  long length() {
    return length;
  }

  /** Returns the offset from which the file has only zeros. */
  long dataEnd() {
    return dataEnd;
  }

  /** Writes bytes anywhere in the file. Its three steps are apart for a caller with a lock. */
  public void write(long offset, byte[] bytes, int from, int count) throws IOException {
    if (!admit(offset, count)) {
      makeRoom(offset, count);
    }
    put(offset, bytes, from, count);
  }

  /** Counts a write, and returns whether it can do without {@link #makeRoom}. */
  boolean admit(long offset, int count) {
    long end = offset + count;
    small = offset >= dataEnd && count <= Math.min(SMALL, windowBytes) && end <= length;
    if (small) {
      appends++;
      appendsSinceForce++;
    }
    return end <= takenEnd && !lacksWindow(offset, end);
  }

  private boolean lacksWindow(long offset, long end) {
    return small && end > windows.end() && appendsSinceForce > patience && offset >= claimedStart;
  }

  /** Claims and maps for a small append if that pays. Keeps {@link #prepare} off any other. */
  synchronized void makeRoom(long offset, int count) throws IOException {
    long end = offset + count;
    if (small && appends > many && isInPlace()) {
      if (end > takenEnd) {
        take(offset);
        long claimEnd = Math.min(length, offset + windowBytes);
        claim(takenEnd, claimEnd);
        takenEnd = claimEnd;
      }
      if (lacksWindow(offset, end)) {
        map(offset, takenEnd, takenEnd);
      }
    } else {
      take(end);
    }
  }

  private void take(long end) {
    if (end > takenEnd) {
      claimedStart = end;
      takenEnd = end;
    }
  }

  /** Makes a write that has been admitted. It never waits for this object's monitor. */
  void put(long offset, byte[] bytes, int from, int count) throws IOException {
    long end = offset + count;
    try {
      if (offset < dataEnd || end > windows.end() || !windows.put(offset, bytes, from, count)) {
        target.write(offset, bytes, from, count);
      }
    } catch (IOException e) {
      dataEnd = Math.max(dataEnd, end); // Some of the bytes may be there.
      throw e;
    }
    dataEnd = Math.max(dataEnd, end);
    length = Math.max(length, end);
  }

  /** Does what {@link OutputFile#prepare} says. */
  public synchronized void prepare(int bytes, boolean seldomForced) throws IOException {
    boolean run = seldomForced ? bytes >= windowBytes / 4 : forcedInRun;
    long start = takenEnd;
    long wanted = Math.min(length, dataEnd + bytes);
    if (!(run || (small && appends > many)) || !isInPlace()) {
      return;
    }
    long end = start >= wanted ? start : Math.min(length, Math.max(wanted, start + windowBytes));
    claim(start, end);
    long unmapped = Math.max(Math.max(dataEnd, claimedStart), windows.end());
    if (run && unmapped < end) {
      patience = 8 * many; // A force is over by then, as a rule, and this is called again.
      map(unmapped, end, start);
    }
    takenEnd = end;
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
      target.claim(at, ZEROS, count);
      at += count;
    }
  }

  /** It takes the writer's page faults from an offset on, where the writer must not be yet. */
  private void map(long start, long end, long touchFrom) throws IOException {
    Window window;
    try {
      window = target.map(start, (int) (end - start));
    } catch (IOException e) {
      appendsSinceForce = 0; // Plain writes need no descriptor. The next run tries again.
      return;
    }
    try {
      for (long at = touchFrom; at < end; at += PAGE) {
        window.put((int) (at - start), ZEROS, 0, 1);
      }
      windows.add(window, start, end);
    } catch (IOException | RuntimeException | Error e) {
      window.close();
      throw e;
    }
  }

  /** Call it before each force. Never throws. */
  public void forcing() {
    forcedInRun = appendsSinceForce > many;
    appendsSinceForce = 0;
    try {
      windows.unmap();
    } catch (RuntimeException | OutOfMemoryError e) {
      // The force covers them all the same, and the next one or closing tries again.
    }
  }

  /**
   * Call {@link #close} before the file is given another length, and this afterwards, and hold this
   * object's monitor throughout.
   */
  public synchronized void resized(long newLength) {
    length = newLength;
    dataEnd = Math.min(dataEnd, newLength);
    claimedStart = dataEnd;
    takenEnd = dataEnd;
  }

  /** Unmaps everything and gives up the claimed room. Writing may go on afterwards. */
  @Override
  public synchronized void close() {
    claimedStart = takenEnd;
    windows.close();
  }
}
