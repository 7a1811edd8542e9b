package io.tridex.internal.disk;

import static java.util.Objects.requireNonNull;

import io.tridex.error.StorageException;
import io.tridex.internal.host.Shortage;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A directory of the real file system. */
public final class FileDisk implements Disk {
  /** Windows cannot open a directory to force it; NTFS journals changes of names in order. */
  private static final boolean FORCES_DIRECTORIES = File.separatorChar == '/';

  private final Path directory;

  public FileDisk(Path directory) {
    this.directory = directory.toAbsolutePath();
  }

  @Override
  public String path(String name) {
    return directory.resolve(name).toString();
  }

  @Override
  public List<String> list() {
    try (Stream<Path> files = Files.list(directory)) {
      return files.map(file -> String.valueOf(file.getFileName())).sorted().toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException | UncheckedIOException e) {
      throw shortage("list", directory, e);
    }
  }

  @Override
  public void createDirectory() {
    Path existing = directory;
    while (!Files.exists(existing)) {
      existing = requireNonNull(existing.getParent());
    }
    attempt(
        "create",
        directory,
        path -> Files.isDirectory(path) ? path : Files.createDirectories(path));
    for (Path made = directory; !made.equals(existing); made = requireNonNull(made.getParent())) {
      force(requireNonNull(made.getParent()));
    }
    // Whoever made the directory, a crashed process perhaps, may not have forced its name.
    Path parent = existing.getParent();
    if (existing.equals(directory)
        && parent != null
        && Files.isWritable(parent)
        && Files.isReadable(parent)) {
      force(parent);
    }
  }

  @Override
  public long size(String name) {
    return onFile("measure", name, Files::size);
  }

  @Override
  public OutputFile open(String name) {
    return acquire("open", name, FileOutput::new);
  }

  @Override
  public Mapping map(String name) {
    return acquire("map", name, FileMapper::map);
  }

  @Override
  public void rename(String from, String to) {
    onFile(
        "rename",
        from,
        file -> Files.move(file, directory.resolve(to), StandardCopyOption.ATOMIC_MOVE));
  }

  @Override
  public void delete(String name) {
    onFile("delete", name, Files::deleteIfExists);
  }

  @Override
  public void forceDirectory() {
    force(directory);
  }

  @Override
  public Runnable lock(String name, boolean shared) {
    return onFile("lock", name, file -> DirectoryLock.acquire(directory, name, shared));
  }

  @Override
  public Disk scratch() {
    Path parent = Path.of(System.getProperty("java.io.tmpdir"));
    return new FileDisk(
        attempt(
            "create a directory in", parent, path -> Files.createTempDirectory(path, "tridex")));
  }

  @Override
  public void destroy() {
    list().forEach(this::delete);
    delete("");
  }

  private static void force(Path folder) {
    if (FORCES_DIRECTORIES) {
      AsynchronousFileChannel channel;
      try {
        channel = AsynchronousFileChannel.open(folder, StandardOpenOption.READ);
      } catch (IOException e) {
        throw shortage("open", folder, e);
      }
      try (channel) {
        channel.force(true);
      } catch (IOException e) {
        throw failure("force", folder, e);
      }
    }
  }

  private interface FileCall<R> {
    R on(Path file) throws IOException;
  }

  private <R> R onFile(String verb, String name, FileCall<R> call) {
    return attempt(verb, directory.resolve(name), call);
  }

  private <R> R acquire(String verb, String name, FileCall<R> call) {
    Path file = directory.resolve(name);
    try {
      return call.on(file);
    } catch (IOException e) {
      throw shortage(verb, file, e);
    }
  }

  private static StorageException shortage(String verb, Path path, Exception cause) {
    return new StorageException(
        "Cannot " + verb + " " + path + ": " + reason(cause), new Shortage(cause));
  }

  private static <R> R attempt(String verb, Path path, FileCall<R> call) {
    try {
      return call.on(path);
    } catch (IOException e) {
      throw failure(verb, path, e);
    }
  }

  static StorageException failure(String verb, Path path, Exception cause) {
    return new StorageException("Cannot " + verb + " " + path + ": " + reason(cause), cause);
  }

  /** These exceptions carry only the path as their message. */
  private static String reason(Exception cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    } else if (cause instanceof NoSuchFileException) {
      return "no such file or directory";
    } else if (cause instanceof NotDirectoryException
        || cause instanceof FileAlreadyExistsException) {
      return "it is not a directory";
    }
    return Objects.requireNonNullElse(cause.getMessage(), cause.toString());
  }
}
