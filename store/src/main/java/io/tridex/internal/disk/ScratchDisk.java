package io.tridex.internal.disk;

import io.tridex.error.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Files that end with the process, however that ends. Each is made in the temporary directory, and
 * as soon as it has its length it is mapped and loses its name there, before a byte is written.
 * Windows does not allow that, so there the name stays until the file is deleted.
 */
final class ScratchDisk implements Disk {
  private final Path parent;
  private final Map<String, ScratchFile> files = new TreeMap<>();

  ScratchDisk(Path parent) {
    this.parent = parent;
  }

  @Override
  public String path(String name) {
    return name.isEmpty() ? parent.toString() : "the scratch file " + name + " in " + parent;
  }

  @Override
  public synchronized List<String> list() {
    return List.copyOf(files.keySet());
  }

  @Override
  public void createDirectory() {}

  @Override
  public synchronized long size(String name) {
    return existing(name).length;
  }

  @Override
  public synchronized OutputFile open(String name) {
    delete(name);
    ScratchFile file = new ScratchFile(path(name));
    files.put(name, file);
    return file;
  }

  @Override
  public synchronized Mapping map(String name) {
    ScratchFile file = existing(name);
    Mapping mapping = file.mapping;
    if (mapping == null) {
      throw new IllegalStateException(path(name) + " has no length yet, or was mapped before");
    }
    file.mapping = null;
    return mapping;
  }

  @Override
  public synchronized void rename(String from, String to) {
    ScratchFile file = existing(from);
    delete(to);
    files.put(to, file);
    files.remove(from);
  }

  @Override
  public synchronized void delete(String name) {
    ScratchFile file = files.get(name);
    if (file != null) {
      file.discard();
      files.remove(name);
    }
  }

  @Override
  public void forceDirectory() {}

  /** Nothing else can reach these files. */
  @Override
  public Runnable lock(String name, boolean shared) {
    return () -> {};
  }

  @Override
  public Disk scratch() {
    return new ScratchDisk(parent);
  }

  @Override
  public void destroy() {
    list().forEach(this::delete);
  }

  private ScratchFile existing(String name) {
    ScratchFile file = files.get(name);
    if (file == null) {
      throw new StorageException("There is no " + path(name), new NoSuchFileException(name));
    }
    return file;
  }

  private final class ScratchFile implements OutputFile {
    private final String shown;
    private @Nullable Path path;
    private @Nullable FileOutput output;
    private @Nullable Mapping mapping;
    private long length;

    ScratchFile(String shown) {
      this.shown = shown;
    }

    @Override
    public void setLength(long newLength) {
      if (output != null) {
        throw new IllegalStateException(shown + " has its length already");
      }
      boolean made = false;
      try {
        Platform.makeRoomToOpen();
        Path file = Files.createTempFile(parent, "tridex", Disk.TEMPORARY);
        path = file;
        output = new FileOutput(file, shown, null);
        output.setLength(newLength);
        mapping = FileMapper.map(file, shown);
        length = newLength;
        if (Platform.POSIX) {
          unlink();
        }
        made = true;
      } catch (IOException e) {
        throw Failures.shortage("create", shown, e);
      } finally {
        if (!made) {
          discard();
        }
      }
    }

    @Override
    public void write(long offset, byte[] bytes, int from, int count) {
      if (output == null || offset + count > length) {
        throw new IllegalStateException(shown + " is written beyond its length");
      }
      output.write(offset, bytes, from, count);
    }

    /** Nothing here has to outlast a crash. */
    @Override
    public void force() {}

    @Override
    public void close() {
      if (output != null) {
        output.close();
      }
    }

    void discard() {
      close();
      if (mapping != null) {
        mapping.close();
        mapping = null;
      }
      unlink();
    }

    private void unlink() {
      try {
        if (path != null) {
          Files.deleteIfExists(path);
          path = null;
        }
      } catch (IOException e) {
        throw Failures.of("delete", shown, e);
      }
    }
  }
}
