package io.tridex.internal.disk;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A segment of the log, open for writing in a directory that the store owns. It appends cheaply,
 * and knows what the file must look like if nobody else has touched it.
 */
final class LogOutput implements OutputFile {
  /** Another writer's first frame would begin where this one's end, and its header is not zero. */
  private static final int PROBE = 32;

  final String name;
  private final Path path;
  private final File asFile;
  private final String shown;
  private final Ownership ownership;
  private final FileOutput file;
  private final Object identity;
  private final byte[] probe = new byte[PROBE];

  /** Claims have a file pointer of their own, so that the writer need not wait for them. */
  private final RandomAccessFile claims;

  /** Its writes are made under the ownership's monitor. Its own guards {@link #closed}. */
  private final Appender appender;

  private boolean closed;

  /** Set once a write has failed, with whatever effect. */
  private boolean lengthUnknown;

  /** Set while the file is resized, and for good if that fails. Its end is not looked at then. */
  private boolean resizing;

  LogOutput(Path path, String shown, Ownership ownership) throws IOException {
    this.name = String.valueOf(path.getFileName());
    this.path = path;
    this.asFile = path.toFile();
    this.shown = shown;
    this.ownership = ownership;
    this.file = new FileOutput(path, shown, ownership);
    RandomAccessFile second = null;
    try {
      second = Platform.open(path, "rw");
      this.claims = second;
      this.identity = Platform.identity(path);
      this.appender = new Appender(new RealFile(), file.length(), Appender.MANY, Appender.WINDOW);
      synchronized (ownership) {
        ownership.tip.opened(this);
      }
    } catch (IOException | RuntimeException | Error e) {
      try (file) {
        if (second != null) {
          Platform.close(second);
        }
      }
      throw e;
    }
  }

  @Override
  public void write(long offset, byte[] bytes, int from, int length) {
    if (!appender.admit(offset, length)) {
      ownership.checkLease();
      try {
        appender.makeRoom(offset, length);
      } catch (IOException e) {
        throw file.failure("write", e);
      }
    }
    synchronized (ownership) {
      ownership.checkLease();
      try {
        appender.put(offset, bytes, from, length);
      } catch (IOException e) {
        lengthUnknown = true;
        throw file.failure("write", e);
      }
      // The thread may have stood still since the check, for longer than a new owner waits.
      ownership.confirmLease();
    }
  }

  @Override
  public void prepare(int bytes, boolean seldomForced) {
    synchronized (appender) {
      try {
        if (!closed) {
          appender.prepare(bytes, seldomForced);
        }
      } catch (IOException e) {
        throw file.failure("write", e);
      }
    }
  }

  @Override
  public void setLength(long length) {
    synchronized (appender) {
      appender.close();
      // Cutting takes long, and appends to the next segment need the ownership's monitor meanwhile.
      synchronized (ownership) {
        ownership.check();
        resizing = true;
      }
      file.resize(length);
      synchronized (ownership) {
        appender.resized(length);
        resizing = false;
      }
    }
  }

  @Override
  public void force() {
    appender.forcing();
    file.force();
  }

  /**
   * Without the heap it allocates nothing. The caller holds the ownership's monitor.
   *
   * <p>It asks for the file's attributes only if it must. Once they have been read, Linux gives the
   * next write a timestamp of its own, which makes the next force a third slower.
   *
   * @param sameNames whether the directory is known to have the names that it had at the last call
   */
  @Nullable Loss inspect(boolean useHeap, boolean sameNames) throws IOException {
    try {
      if (!sameNames && (useHeap ? !Platform.identity(path).equals(identity) : !asFile.exists())) {
        return useHeap ? Loss.LOG_REPLACED : Loss.LOG_DELETED;
      }
    } catch (NoSuchFileException e) {
      return Loss.LOG_DELETED;
    }
    if (resizing) {
      return null;
    }
    long length = appender.length();
    boolean endsThere = length > 0 && file.read(length - 1, probe) == 1;
    if (!endsThere && !lengthUnknown && file.length() != length) {
      return file.length() < appender.dataEnd() ? Loss.LOG_CUT : Loss.LOG_WRITTEN;
    }
    for (int i = file.read(appender.dataEnd(), probe) - 1; i >= 0; i--) {
      if (probe[i] != 0) {
        return Loss.LOG_WRITTEN;
      }
    }
    return null;
  }

  @Override
  public void close() {
    synchronized (ownership) {
      ownership.tip.closed(this);
    }
    synchronized (appender) {
      closed = true;
      try (file) {
        try {
          appender.close();
        } finally {
          Platform.close(claims);
        }
      } catch (IOException e) {
        throw file.failure("close", e);
      }
    }
  }

  /** Claiming and mapping take a while, so each step looks at the lease again. */
  private final class RealFile implements Appender.Target {
    @Override
    public void write(long offset, byte[] bytes, int from, int length) throws IOException {
      file.writePlainly(offset, bytes, from, length);
    }

    @Override
    public void claim(long offset, byte[] zeros, int length) throws IOException {
      ownership.checkRecently();
      claims.seek(offset);
      claims.write(zeros, 0, length);
    }

    @Override
    public boolean overwritesInPlace() throws IOException {
      return MountTable.overwritesInPlace(path);
    }

    @Override
    public Appender.Window map(long start, int size) throws IOException {
      ownership.checkRecently();
      Appender.Window window = MappedWindow.of(path, shown, start, size);
      try {
        // It was mapped by name, and that may have led to another file.
        ownership.check();
        return window;
      } catch (RuntimeException | Error e) {
        window.close();
        throw e;
      }
    }
  }
}
