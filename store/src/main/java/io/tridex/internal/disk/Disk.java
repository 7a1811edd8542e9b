package io.tridex.internal.disk;

import io.tridex.error.StorageException;
import io.tridex.error.StoreLockedException;
import io.tridex.internal.host.Shortage;
import java.util.List;

/**
 * One flat directory. Nothing is durable until it is forced: a file's bytes and length by {@link
 * OutputFile#force}, and the set of names by {@link #forceDirectory}. Every failure is a {@link
 * StorageException}, and no call is disturbed by an interrupt.
 *
 * <p>A failure to open, create, list or map a file, or to open the directory for forcing, has a
 * {@link Shortage} as its direct cause, leaves nothing open, and may be tried again. A failure to
 * write, resize, force, rename or delete never has that cause, nor has the loss of the directory.
 */
public interface Disk {
  /** What the name of a file ends in while it is being written. Such files are never read. */
  String TEMPORARY = ".tmp";

  /** Returns a file's full name for messages, or the directory's if the name is empty. */
  String path(String name);

  /** Returns the names of the files, or none if the directory is missing. */
  List<String> list();

  /** Creates the directory, durably, if it is missing. */
  void createDirectory();

  long size(String name);

  /** Opens a file for writing, and creates it if it is missing. */
  OutputFile open(String name);

  /** Creates an empty file and returns true, or returns false if the name is taken. */
  default boolean create(String name) {
    if (list().contains(name)) {
      return false;
    }
    open(name).close();
    return true;
  }

  /** Maps a file at its present length. Later writes within that length show through. */
  Mapping map(String name);

  /** Renames atomically, replacing any file of the new name. */
  void rename(String from, String to);

  /** Deletes a file if it exists. */
  void delete(String name);

  void forceDirectory();

  /** Takes now what forcing the directory later will need. */
  default OpenDirectory openDirectory() {
    return this::forceDirectory;
  }

  /**
   * Locks a file against other stores, and returns what unlocks it. An exclusive lock creates the
   * file; a shared one does not, and succeeds without it. Unlocking may be repeated, and after an
   * {@link Error} it must be.
   *
   * @throws StoreLockedException if the lock is taken
   */
  Runnable lock(String name, boolean shared);

  /**
   * Returns a new empty disk elsewhere, for files that are not to outlive the process. Each is
   * given its length once, before it is written, and is mapped once.
   */
  Disk scratch();

  /** Deletes the directory with its files. */
  void destroy();

  /** Returns the whole of a small file. */
  default byte[] read(String name) {
    try (Mapping mapping = map(name)) {
      return mapping.bytes(0, mapping.size());
    }
  }

  /** Gives a file new contents, durably, so that a crash leaves either the old or the new. */
  default void replace(String name, byte[] contents) {
    try (OutputFile file = open(name + TEMPORARY)) {
      file.write(0, contents, 0, contents.length);
      file.setLength(contents.length);
      file.force();
    }
    rename(name + TEMPORARY, name);
    // Until the directory is forced, a power cut can undo the rename.
    forceDirectory();
  }
}
