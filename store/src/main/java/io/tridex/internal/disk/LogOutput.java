package io.tridex.internal.disk;

import java.io.File;
import java.io.IOException;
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

  /** Guarded by the ownership, but for {@link Appender#forcing}. */
  private final Appender appender;

  /** Set once a write or a resize has failed, with whatever effect. */
  private boolean lengthUnknown;

  LogOutput(Path path, String shown, Ownership ownership) throws IOException {
    this.name = String.valueOf(path.getFileName());
    this.path = path;
    this.asFile = path.toFile();
    this.shown = shown;
    this.ownership = ownership;
    this.file = new FileOutput(path, shown, ownership);
    try {
      this.identity = Platform.identity(path);
      this.appender = new Appender(new RealFile(), file.length(), Appender.MANY, Appender.WINDOW);
      synchronized (ownership) {
        ownership.tip.opened(this);
      }
    } catch (IOException | RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  @Override
  public void write(long offset, byte[] bytes, int from, int length) {
    synchronized (ownership) {
      ownership.checkLease();
      try {
        appender.write(offset, bytes, from, length);
      } catch (IOException e) {
        lengthUnknown = true;
        throw file.failure("write", e);
      }
      // The thread may have stood still since the check, for longer than a new owner waits.
      ownership.confirmLease();
    }
  }

  @Override
  public void setLength(long length) {
    synchronized (ownership) {
      appender.close();
      ownership.check();
      boolean wasUnknown = lengthUnknown;
      lengthUnknown = true;
      file.resize(length);
      appender.resized(length);
      lengthUnknown = wasUnknown;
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
    try (file) {
      appender.close();
    }
  }

  /** Claiming and mapping take a while, so each step looks at the lease again. */
  private final class RealFile implements Appender.Target {
    @Override
    public void write(long offset, byte[] bytes, int from, int length) throws IOException {
      file.writePlainly(offset, bytes, from, length);
    }

    @Override
    public boolean overwritesInPlace() throws IOException {
      return MountTable.overwritesInPlace(path);
    }

    @Override
    public Appender.Window map(long start, int size) throws IOException {
      ownership.checkLease();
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
