package io.tridex.internal.checkpoint;

import io.tridex.error.StorageException;
import io.tridex.internal.disk.Disk;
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
 */
public final class RetiredFiles {
  private static final long FIRST_NUDGE_NANOS = TimeUnit.MINUTES.toNanos(5);

  private record Retired(long firstEpoch, long endEpoch, Runnable unmap, Disk disk, String name) {}

  private record Unmapped(Disk disk, String name) {}

  private final Disk disk;
  private final Segments segments;
  private final PageFiles pageFiles;
  private final Epochs epochs;
  private final WriteLock writeLock;

  private final List<Retired> held = new CopyOnWriteArrayList<>();

  /** Files that could not be deleted yet, as on Windows while another program has them open. */
  private final List<Unmapped> undeleted = new CopyOnWriteArrayList<>();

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

  /** Adding a file again, even one that has just been unmapped, does no harm. */
  void add(PageFile file) {
    if (holds(file)) {
      return;
    }
    held.add(
        new Retired(
            file.firstEpoch(),
            epochs.current(),
            () -> pageFiles.release(file),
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
            () -> segments.remove(segment),
            disk,
            segment.name()));
  }

  /** Unmaps what no pin needs. The caller holds the write lock. */
  public void unmap() {
    List<Retired> free =
        held.stream().filter(file -> !epochs.isPinned(file.firstEpoch, file.endEpoch)).toList();
    // A reader that takes long is not waited for; the next round tries again.
    if (!free.isEmpty()) {
      writeLock.tryWithoutReaders(() -> free.forEach(this::unmap));
    }
  }

  private void unmap(Retired file) {
    // In this order it can be repeated after any failure.
    file.unmap.run();
    undeleted.add(new Unmapped(file.disk, file.name));
    held.remove(file);
  }

  /** Deletes what is unmapped. It needs no lock. */
  public void delete() {
    for (Unmapped file : List.copyOf(undeleted)) {
      try {
        file.disk.delete(file.name);
        undeleted.remove(file);
      } catch (StorageException e) {
        // It is tried again on the next round, and at the next opening.
      }
    }
  }

  public void release() {
    unmap();
    delete();
  }

  /** Deletes all, pinned or not. No reader may be left. */
  public void releaseAll() {
    held.forEach(this::unmap);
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
