package io.tridex.internal.checkpoint;

import io.tridex.error.StorageException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.Mapping;
import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.PageFile;
import io.tridex.internal.index.PageFiles;
import io.tridex.internal.lock.WriteLock;
import io.tridex.internal.log.Segment;
import io.tridex.internal.log.Segments;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/**
 * Files that neither the live state nor the manifest needs. Each is unmapped and deleted once no
 * pin from its lifetime is left, so a snapshot holds the files of its own time and no later ones.
 * Only its withdrawal needs the locks; unmapping and deleting take milliseconds, and come after.
 */
public final class RetiredFiles {
  private static final long FIRST_NUDGE_NANOS = TimeUnit.MINUTES.toNanos(5);

  private record Retired(
      long firstEpoch, long endEpoch, Runnable withdraw, Mapping mapping, Disk disk, String name) {}

  private final Disk disk;
  private final Segments segments;
  private final PageFiles pageFiles;
  private final Epochs epochs;
  private final WriteLock writeLock;

  private final List<Retired> held = new CopyOnWriteArrayList<>();

  /** Withdrawn files. On Windows they stay while another program has them open. */
  private final List<Retired> undeleted = new CopyOnWriteArrayList<>();

  /** Segments above each number were made in the given epoch or later. */
  private final NavigableMap<Long, Long> segmentEpochs = new ConcurrentSkipListMap<>();

  private long heldSince;
  private long nudgeNanos = FIRST_NUDGE_NANOS;

  public RetiredFiles(
      Disk disk, Segments segments, PageFiles pageFiles, Epochs epochs, WriteLock writeLock) {
    this.disk = disk;
    this.segments = segments;
    this.pageFiles = pageFiles;
    this.epochs = epochs;
    this.writeLock = writeLock;
  }

  public boolean isEmpty() {
    return held.isEmpty() && undeleted.isEmpty();
  }

  /**
   * Records that segments from now on are newer than all pins so far. Holder of the write lock
   * only.
   */
  void noteSegments() {
    segmentEpochs.put(segments.last().number(), epochs.current());
  }

  boolean holds(PageFile file) {
    String name = file.name();
    return held.stream().anyMatch(other -> other.name.equals(name));
  }

  /** Adding a file again, even one that has just been withdrawn, does no harm. */
  void add(PageFile file) {
    if (holds(file)) {
      return;
    }
    held.add(
        new Retired(
            file.firstEpoch(),
            epochs.current(),
            () -> pageFiles.withdraw(file),
            file.mapping(),
            file.disk(),
            file.name()));
  }

  void add(Segment segment) {
    Map.Entry<Long, Long> before = segmentEpochs.lowerEntry(segment.number());
    if (before != null) {
      segmentEpochs.headMap(before.getKey()).clear();
    }
    held.add(
        new Retired(
            before == null ? 0 : before.getValue(),
            epochs.current(),
            () -> segments.withdraw(segment),
            segment.file(),
            disk,
            segment.name()));
  }

  /** Withdraws what no pin needs. The caller holds the write lock. */
  public void withdraw() {
    List<Retired> free =
        held.stream().filter(file -> !epochs.isPinned(file.firstEpoch, file.endEpoch)).toList();
    // A reader that takes long is not waited for; the next round tries again.
    if (!free.isEmpty()) {
      writeLock.tryWithoutReaders(() -> free.forEach(this::withdraw));
    }
  }

  private void withdraw(Retired file) {
    // In this order it can be repeated after any failure.
    file.withdraw.run();
    undeleted.add(file);
    held.remove(file);
  }

  /** Unmaps and deletes what is withdrawn. It needs no lock. */
  public void delete() {
    for (Retired file : List.copyOf(undeleted)) {
      try {
        file.mapping.close();
        file.disk.delete(file.name);
        undeleted.remove(file);
      } catch (StorageException e) {
        // It is tried again on the next round, and at the next opening.
      }
    }
  }

  public void release() {
    withdraw();
    delete();
  }

  /** Deletes all, pinned or not. No reader may be left. */
  public void releaseAll() {
    held.forEach(this::withdraw);
    delete();
  }

  /**
   * Asks for a garbage collection if files have been held for minutes, at ever longer intervals.
   * Only a collection can tell that an iterator was abandoned, and a quiet program may never have
   * one.
   */
  public void nudgeCollector() {
    long now = System.nanoTime();
    if (held.isEmpty() || heldSince == 0) {
      heldSince = now;
      nudgeNanos = FIRST_NUDGE_NANOS;
    } else if (now - heldSince > nudgeNanos) {
      nudgeNanos *= 4;
      System.gc();
    }
  }
}
