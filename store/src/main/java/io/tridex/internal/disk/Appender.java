package io.tridex.internal.disk;

import io.tridex.internal.host.Preload;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Makes appends to a file cheaper, on file systems that overwrite in place.
 *
 * <p>Room is <em>claimed</em> ahead by writing zeros, so that a force has no blocks to allocate. A
 * rapid <em>run</em> of appends is then copied into a shared mapping of that room, with no system
 * call. The operating system has the bytes at once, as after a write, and forcing the file covers
 * them. A mapping cannot report a full disk, but it never meets one: the claim does.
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

  private record Placed(Window window, long start, long end) {}

  /** Small appends after which room is claimed; with no force among them, they are a run. */
  static final int MANY = 256;

  /**
   * The least that is claimed and mapped at a time. A force interrupts the writer for each changed
   * page that is still mapped, so the whole file is not.
   */
  static final int WINDOW = 1 << 20;

  /** A larger append costs more to copy than its system call does, so the writer claims for none. */
  static final int SMALL = 16 << 10;

  private static final int PAGE = 4096;
  private static final byte[] ZEROS = new byte[64 << 10];

  static {
    Preload.classes(MethodHandles.lookup(), List.of(Placed.class));
  }

  private final Target target;
  private final int many;
  private final int windowBytes;

  /** The windows that the appends have yet to leave, in the file's order. */
  private final Queue<Placed> ahead = new ConcurrentLinkedQueue<>();

  /**
   * Windows that the appends have left behind. From Java 22 on, unmapping stops every thread in
   * turn, so it is left to the next force and not done under the store's write lock.
   */
  private final Queue<Window> passed = new ConcurrentLinkedQueue<>();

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
  private @Nullable Placed current;

  /** Reset by the forcing thread without a lock; a lost update only delays or hastens a run. */
  private long appendsSinceForce;

  private volatile boolean forcedInRun;

  /** Takes the file's length, and what stands for {@link #MANY} and {@link #WINDOW}. */
  public Appender(Target target, long length, int many, int windowBytes) {
    this.target = target;
    this.length = length;
    this.dataEnd = length;
    this.takenEnd = length;
    this.claimedStart = length;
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
    moveOnTo(end);
    return end <= takenEnd && !lacksWindow(offset);
  }

  private void moveOnTo(long end) {
    Placed first = current == null ? ahead.peek() : current;
    for (; first != null && end > first.end; first = ahead.peek()) {
      passed.add(first.window);
      current = null;
      ahead.remove();
    }
    current = first;
  }

  private boolean lacksWindow(long offset) {
    return small && current == null && appendsSinceForce > many && offset >= claimedStart;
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
      moveOnTo(end);
      if (lacksWindow(offset)) {
        map(offset, takenEnd, false);
        moveOnTo(end);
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
    Placed placed = current;
    try {
      if (placed == null || offset < Math.max(placed.start, dataEnd)) {
        target.write(offset, bytes, from, count);
      } else {
        placed.window.put((int) (offset - placed.start), bytes, from, count);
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
    if (start >= wanted || !(run || (small && appends > many)) || !isInPlace()) {
      return;
    }
    long end = Math.min(length, Math.max(wanted, start + windowBytes));
    claim(start, end);
    if (run) {
      map(start, end, true);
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

  /** With {@code touch}, it takes the page faults that the writer would. */
  private void map(long start, long end, boolean touch) throws IOException {
    int size = (int) (end - start);
    Window window;
    try {
      window = target.map(start, size);
    } catch (IOException e) {
      appendsSinceForce = 0; // Plain writes need no descriptor. The next run tries again.
      return;
    }
    try {
      for (int at = 0; touch && at < size; at += PAGE) {
        window.put(at, ZEROS, 0, 1);
      }
      ahead.add(new Placed(window, start, end));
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
    current = null;
    for (Placed placed = ahead.peek(); placed != null; placed = ahead.peek()) {
      placed.window.close();
      ahead.remove();
    }
    unmapPassed();
  }
}
