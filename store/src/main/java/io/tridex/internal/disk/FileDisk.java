package io.tridex.internal.disk;

import static java.util.Objects.requireNonNull;

import io.tridex.error.StorageException;
import io.tridex.internal.host.Preload;
import io.tridex.internal.host.Retry;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A directory of the real file system: the one that its path led to at first use, and never
 * another. While it is locked it is followed through renames, where a {@link DirectoryHandle} can
 * be had. Otherwise a rename is noticed and refused.
 *
 * <p>Paths are used only under its monitor, which unlocking takes too: after that, a handle's path
 * may lead into any other directory. No force is made under it.
 */
public final class FileDisk implements Disk {
  static {
    var unused = Failures.shortage("", "", new IOException());
    Preload.classes(
        MethodHandles.lookup(),
        List.of(
            Loss.class,
            FileMapper.class,
            MountTable.class,
            MappedWindow.class,
            AbandonedMappings.class));
  }

  private final Path given;
  private @Nullable RealDirectory real;
  private @Nullable Tenure tenure;

  public FileDisk(Path directory) {
    if (!directory.getFileSystem().provider().equals(FileSystems.getDefault().provider())) {
      throw new StorageException(
          ("%s is in a '%s' file system. A store needs an ordinary directory, whose files it can"
                  + " map and lock; use one, and copy the files from or to there")
              .formatted(directory, directory.getFileSystem().provider().getScheme()),
          null);
    }
    this.given = directory.toAbsolutePath();
  }

  @Override
  public String path(String name) {
    return given.resolve(name).toString();
  }

  private RealDirectory real() throws IOException {
    if (real == null) {
      real = RealDirectory.of(given);
    }
    return real;
  }

  private @Nullable Path heldPath() {
    return tenure == null ? null : tenure.path();
  }

  private Path directory() throws IOException {
    Path held = heldPath();
    return held == null ? real().checkedPath(path("")) : held;
  }

  private @Nullable Ownership ownership() {
    return tenure == null ? null : tenure.ownership();
  }

  /** Returns the path of a file that is about to change, unless the directory is lost. */
  private Path toChange(String name) throws IOException {
    Path file = directory().resolve(name);
    Ownership ownership = ownership();
    if (ownership != null) {
      synchronized (ownership) {
        ownership.check();
        ownership.tip.changing(name);
      }
    }
    return file;
  }

  @Override
  public synchronized List<String> list() {
    try {
      return heldPath() == null && real().isGone() ? List.of() : list(directory());
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException e) {
      throw Failures.shortage("list", path(""), e);
    }
  }

  static List<String> list(Path directory) throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> files = Platform.list(directory)) {
      for (Path file : files) {
        names.add(String.valueOf(file.getFileName()));
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    Collections.sort(names);
    return List.copyOf(names);
  }

  @Override
  public void createDirectory() {
    try {
      createDurably(given);
      synchronized (this) {
        real();
      }
    } catch (IOException e) {
      throw Failures.shortage("create", path(""), e);
    }
  }

  private static void createDurably(Path folder) throws IOException {
    boolean missing = !Files.isDirectory(folder);
    if (missing) {
      if (folder.getParent() != null) {
        createDurably(folder.getParent());
      }
      Files.createDirectories(folder);
    }
    // Whoever made one that exists, a crashed process perhaps, may not have forced its name.
    Path parent = folder.toRealPath().getParent();
    if (Platform.POSIX
        && parent != null
        && (missing || (Files.isWritable(parent) && Files.isReadable(parent)))) {
      try (OpenDirectory above = new DirectoryChannel(parent, parent.toString(), null)) {
        above.force();
      }
    }
  }

  @Override
  public synchronized long size(String name) {
    try {
      return Files.size(directory().resolve(name));
    } catch (IOException e) {
      throw Failures.of("measure", path(name), e);
    }
  }

  @Override
  public synchronized OutputFile open(String name) {
    try {
      Path file = toChange(name);
      Ownership ownership = ownership();
      return ownership != null && LogTip.SEGMENTS.matches(name)
          ? new LogOutput(file, path(name), ownership)
          : new FileOutput(file, path(name), ownership);
    } catch (IOException e) {
      checkOwnership();
      throw Failures.shortage("open", path(name), e);
    }
  }

  @Override
  public synchronized boolean create(String name) {
    try {
      return Platform.create(toChange(name));
    } catch (IOException e) {
      checkOwnership();
      throw Failures.shortage("create", path(name), e);
    }
  }

  /** A store whose files were deleted still maps those that are left, so it can be backed up. */
  @Override
  public synchronized Mapping map(String name) {
    Mapping mapping = null;
    try {
      mapping = FileMapper.map(directory().resolve(name), path(name));
      if (tenure != null) {
        tenure.checkNoOtherWriter();
      }
      Mapping checked = mapping;
      mapping = null;
      return checked;
    } catch (IOException e) {
      checkOwnership();
      throw Failures.shortage("map", path(name), e);
    } finally {
      if (mapping != null) {
        mapping.close();
      }
    }
  }

  /** A call that failed because the directory is lost must not pass for a shortage. */
  private void checkOwnership() {
    Ownership ownership = ownership();
    if (ownership != null) {
      ownership.check();
    }
  }

  @Override
  public synchronized void rename(String from, String to) {
    try {
      Files.move(directory().resolve(from), toChange(to), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw Failures.of("rename", path(from), e);
    }
  }

  @Override
  public void delete(String name) {
    try {
      synchronized (this) {
        Files.deleteIfExists(toChange(name));
      }
    } catch (IOException e) {
      throw Failures.of("delete", path(name), e);
    } finally {
      AbandonedMappings.collectIfMany();
    }
  }

  @Override
  public void forceDirectory() {
    try (OpenDirectory directory = openDirectory()) {
      directory.force();
    }
  }

  @Override
  public synchronized OpenDirectory openDirectory() {
    if (!Platform.POSIX) {
      return () -> {};
    }
    try {
      return new DirectoryChannel(directory(), path(""), ownership());
    } catch (IOException e) {
      checkOwnership();
      throw Failures.shortage("open", path(""), e);
    }
  }

  @Override
  public synchronized Runnable lock(String name, boolean shared) {
    Tenure next = new Tenure(path(""), shared);
    Runnable unlock = () -> unlock(next, name);
    try {
      next.begin(real().checkedPath(path("")), real().identity(), name);
    } catch (IOException e) {
      Retry.whileHeapIsFull(unlock);
      throw Failures.shortage("lock", path(name), e);
    } catch (RuntimeException | Error e) {
      Retry.whileHeapIsFull(unlock);
      throw e;
    }
    tenure = next;
    return unlock;
  }

  private synchronized void unlock(Tenure ending, String name) {
    if (ending.equals(tenure)) {
      tenure = null;
    }
    try {
      ending.end();
    } catch (IOException e) {
      throw Failures.of("unlock", path(name), e);
    }
    AbandonedMappings.collect();
  }

  @Override
  public Disk scratch() {
    return new ScratchDisk(Path.of(requireNonNull(System.getProperty("java.io.tmpdir"))));
  }

  @Override
  public synchronized void destroy() {
    list().forEach(this::delete);
    try {
      Files.deleteIfExists(real == null ? given : real.path());
    } catch (IOException e) {
      throw Failures.of("delete", path(""), e);
    }
    real = null;
  }
}
