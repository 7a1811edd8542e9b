package io.tridex.testing.disk;

import io.tridex.error.StorageException;
import io.tridex.internal.disk.Appender;
import io.tridex.internal.disk.OutputFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;

/**
 * A file of the {@link SimulatedDisk}, open for writing. Writes pass through a real {@link
 * Appender} that claims and maps after a few appends. Its zeros and its copies into a window are
 * each a "write" to the disk, so faults strike them and a power cut tears and reorders them.
 */
final class SimulatedOutput implements OutputFile {
  private static final int MANY = 2;
  private static final int WINDOW = 400;

  private final SimulatedDisk disk;
  private final String name;
  private final SimulatedFile file;
  private final Random random;
  private final boolean inPlace;
  private final Runnable release;
  private final Appender appender;

  /** The bytes that have room on the disk. A mapping could not report the lack of it. */
  private final BitSet allocated = new BitSet();

  private volatile boolean closed;

  SimulatedOutput(
      SimulatedDisk disk, String name, SimulatedFile file, Random random, boolean inPlace) {
    this.disk = disk;
    this.name = name;
    this.file = file;
    this.random = random;
    this.inPlace = inPlace;
    this.release = disk.hold("file " + name);
    this.appender = new Appender(new Target(), file.length(), MANY, WINDOW);
  }

  @Override
  public void write(long offset, byte[] bytes, int from, int length) {
    checkOpen();
    try {
      appender.write(offset, bytes, from, length);
    } catch (IOException e) {
      throw (StorageException) e.getCause();
    }
  }

  private void store(int offset, byte[] bytes, int from, int length) throws IOException {
    try {
      disk.call(
          "write",
          name,
          () -> file.write(offset, Arrays.copyOfRange(bytes, from, from + length)),
          () -> file.write(offset, Arrays.copyOfRange(bytes, from, from + random.nextInt(length))));
    } catch (StorageException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void prepare(int bytes, boolean seldomForced) {
    synchronized (appender) {
      try {
        if (!closed) {
          appender.prepare(Math.min(bytes, 3 * WINDOW), seldomForced);
        }
      } catch (IOException e) {
        throw (StorageException) e.getCause();
      }
    }
  }

  @Override
  public void setLength(long length) {
    checkOpen();
    synchronized (appender) {
      appender.close();
      disk.call("resize", name, () -> disk.resize(name, file, (int) length), () -> {});
      appender.resized(length);
      synchronized (allocated) {
        allocated.clear((int) length, Integer.MAX_VALUE);
      }
    }
  }

  @Override
  public void force() {
    checkOpen();
    appender.forcing();
    disk.call("force", name, file::force, () -> disk.failForce(file));
  }

  @Override
  public void close() {
    synchronized (appender) {
      if (!closed) {
        closed = true;
        appender.close();
        release.run();
      }
    }
  }

  private int firstUnallocated(int from) {
    synchronized (allocated) {
      return allocated.nextClearBit(from);
    }
  }

  private void checkOpen() {
    if (closed) {
      throw new AssertionError(name + " is used after it was closed");
    }
  }

  private final class Target implements Appender.Target {
    @Override
    public void write(long offset, byte[] bytes, int from, int length) throws IOException {
      store((int) offset, bytes, from, length);
      synchronized (allocated) {
        allocated.set((int) offset, (int) offset + length);
      }
    }

    @Override
    public void claim(long offset, byte[] zeros, int length) throws IOException {
      write(offset, zeros, 0, length);
    }

    @Override
    public boolean overwritesInPlace() {
      return inPlace;
    }

    @Override
    public Appender.Window map(long start, int size) throws IOException {
      if (disk.isShort()) {
        throw new IOException("Too many open files");
      }
      return new Window((int) start, size);
    }
  }

  private final class Window implements Appender.Window {
    private final Runnable unmap = disk.hold("window " + name);
    private final int start;
    private final int size;
    private boolean unmapped;

    Window(int start, int size) {
      this.start = start;
      this.size = size;
    }

    @Override
    public void put(int offset, byte[] bytes, int from, int length) throws IOException {
      if (unmapped
          || offset < 0
          || offset + length > size
          || firstUnallocated(start + offset) < start + offset + length) {
        throw new AssertionError(name + " is written outside the room that is claimed and mapped");
      }
      store(start + offset, bytes, from, length);
    }

    @Override
    public void close() {
      synchronized (disk) {
        if (!unmapped) {
          unmapped = true;
          unmap.run();
        }
      }
    }
  }
}
