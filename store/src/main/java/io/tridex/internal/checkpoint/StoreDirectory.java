package io.tridex.internal.checkpoint;

import io.tridex.error.CorruptionException;
import io.tridex.error.StorageException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.host.Retry;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.index.PageFile;
import io.tridex.internal.log.Segment;
import io.tridex.internal.log.Segments;
import io.tridex.internal.settings.Settings;
import java.security.SecureRandom;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Which files make a store, and whether a directory may be used as one. */
public final class StoreDirectory {
  private static final String LOCK = "lock.tdx";

  /** Present while a backup or salvage is writing the directory. */
  private static final String INCOMPLETE = "incomplete.tdx";

  /** What file systems, file servers and file managers put into any directory, in lower case. */
  private static final Set<String> PLACEHOLDERS =
      Set.of(
          "lost+found",
          "thumbs.db",
          "ehthumbs.db",
          "desktop.ini",
          "system volume information",
          "$recycle.bin",
          "recycler",
          "@eadir",
          "@recycle",
          "@recently-snapshot",
          "#recycle",
          "#snapshot",
          "~snapshot",
          "cachedir.tag",
          "icon\r");

  private StoreDirectory() {}

  /** Locks the store in a directory, creating it if allowed, and returns what unlocks it. */
  public static Runnable claim(Disk disk, Settings settings) {
    boolean readOnly = settings.readOnly();
    if (!readOnly && !holdsStore(disk)) {
      disk.createDirectory();
    } else {
      requireStore(disk);
      if (!readOnly) {
        checkFormatUnlocked(disk);
      }
    }
    Runnable unlock = disk.lock(LOCK, readOnly);
    try {
      if (!readOnly && !holdsStore(disk)) {
        create(disk, settings);
      }
      return unlock;
    } catch (RuntimeException | Error e) {
      Retry.whileHeapIsFull(unlock);
      throw e;
    }
  }

  /** A writer puts its record into the lock file, so a newer format has to be refused first. */
  private static void checkFormatUnlocked(Disk disk) {
    try {
      Segments.checkFormat(disk);
    } catch (StorageException e) {
      // An owner may have deleted the file meanwhile. The lock, or opening, gives the true answer.
      if (!Shortage.explains(e)) {
        throw e;
      }
    }
  }

  /** Writes an empty store. The caller holds the lock, or has called {@link #beginCopy}. */
  public static void create(Disk disk, Settings settings) {
    long seed = settings.tuning().seed();
    Segments.create(disk, seed == 0 ? new SecureRandom().nextLong() : seed);
  }

  /** Locks a store in order to read its files, and returns what unlocks it. */
  public static Runnable claimToRead(Disk disk) {
    requireStore(disk);
    return disk.lock(LOCK, true);
  }

  private static void requireStore(Disk disk) {
    if (!holdsStore(disk)) {
      throw new StorageException("There is no Tridex store in " + disk.path(""), null);
    }
    if (!disk.list().contains(LOCK)) {
      // Locking would create a file, so a newer format has to be refused first.
      Segments.checkFormat(disk);
    }
  }

  /**
   * Returns true for a store and false for a directory in which one may be made. Throws otherwise.
   */
  private static boolean holdsStore(Disk disk) {
    List<String> names = disk.list();
    if (names.contains(INCOMPLETE)) {
      throw new StorageException(
          disk.path("")
              + " holds a backup or salvage that did not finish; delete it and make it again",
          null);
    }
    for (String name : names) {
      if (Segment.FILES.matches(name)) {
        return true;
      }
    }
    for (String name : names) {
      if (name.equals(Manifest.NAME) || PageFile.FILES.matches(name)) {
        throw new CorruptionException(
            disk.path(""), 0, "it has index files but no log; restore a backup");
      }
      if (!name.equals(LOCK) && !isTemporary(name) && !isPlaceholder(name)) {
        throw new StorageException(
            "%s is not a Tridex store and is not empty: it holds %s; choose another directory"
                .formatted(disk.path(""), name),
            null);
      }
    }
    return false;
  }

  /** Hidden names count too: version control, NFS, snapshots and sync tools each have their own. */
  private static boolean isPlaceholder(String name) {
    return name.startsWith(".") || PLACEHOLDERS.contains(name.toLowerCase(Locale.ROOT));
  }

  /** Makes an empty directory refuse to open until {@link #finishCopy}. */
  public static void beginCopy(Disk target) {
    if (!target.list().stream().allMatch(StoreDirectory::isPlaceholder)) {
      throw notEmpty(target);
    }
    target.createDirectory();
    if (!target.create(INCOMPLETE)) {
      throw notEmpty(target);
    }
    // An opener creates its lock file before it looks for the marker, so one of the two backs off.
    if (!target.list().stream().allMatch(name -> name.equals(INCOMPLETE) || isPlaceholder(name))) {
      target.delete(INCOMPLETE);
      throw notEmpty(target);
    }
    target.forceDirectory();
  }

  private static StorageException notEmpty(Disk target) {
    return new StorageException(
        target.path("") + " is not empty; choose an empty or missing directory", null);
  }

  public static void finishCopy(Disk target) {
    if (!target.list().contains(INCOMPLETE)) {
      throw new StorageException(
          target.path("") + " was emptied or replaced while the copy was being made", null);
    }
    target.open(LOCK).close();
    target.forceDirectory();
    target.delete(INCOMPLETE);
    target.forceDirectory();
  }

  /**
   * Deletes what a crash left: temporary files, compacted segments, index files that are not in
   * use.
   */
  static void deleteLeftovers(Disk disk, Set<String> inUse, long firstSegment) {
    String firstNeeded = Segment.FILES.name(firstSegment);
    for (String name : disk.list()) {
      if (isTemporary(name)
          || (Segment.FILES.matches(name) && name.compareTo(firstNeeded) < 0)
          || (PageFile.FILES.matches(name) && !inUse.contains(name))) {
        try {
          disk.delete(name);
        } catch (StorageException e) {
          // On Windows another program may have it open. It does no harm until the next opening.
        }
      }
    }
  }

  private static boolean isTemporary(String name) {
    if (!name.endsWith(Disk.TEMPORARY)) {
      return false;
    }
    String target = name.substring(0, name.length() - Disk.TEMPORARY.length());
    return target.equals(Manifest.NAME) || Segment.FILES.matches(target);
  }
}
