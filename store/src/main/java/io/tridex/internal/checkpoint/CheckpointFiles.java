package io.tridex.internal.checkpoint;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.index.PageFile;
import io.tridex.internal.index.PageFiles;
import io.tridex.internal.index.PageHandle;
import io.tridex.internal.index.PageWriter;
import io.tridex.internal.index.Sweep;
import io.tridex.internal.log.Log;
import io.tridex.internal.log.Segment;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.state.State;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The manifest and the index files. A checkpoint writes dirty pages, forces them and the log,
 * switches the manifest, and retires the files that it no longer names. A job may fail at any step:
 * the manifest on disk is then the old or the new one, and the files of both are kept.
 *
 * <p>One job at a time changes it, and any thread may ask.
 */
final class CheckpointFiles {
  /** The directory is to stay within twice the live data and this many times the log's slack. */
  private static final int SLACKS = 7;

  /**
   * A checkpoint to write.
   *
   * @param roots all that must stay readable
   * @param state what the manifest will name, at {@code address}
   */
  record Job(List<PageHandle> roots, State state, long address, boolean sweep, boolean thorough) {}

  /**
   * A sweep that is to bring the index files down to {@code target} without passing {@code peak}.
   */
  private record Squeeze(Sweep sweep, Manifest.Draft manifest, long target, long peak) {}

  private final Disk disk;
  private final Settings settings;
  private final Log log;
  private final PageFiles files;
  private final RetiredFiles retired;

  private final AtomicLong count = new AtomicLong();

  /** The log address, or 0 if there is none, and the first segment of the manifest on disk. */
  private volatile long address;

  private volatile long firstSegment;

  /** No manifest names an index file of a later epoch. */
  private volatile long namedEpoch;

  /** Whether there are current files that the manifest may not list. */
  private volatile boolean unlisted;

  /** What is left of a squeeze, to be done once the files that it has replaced are deleted. */
  private volatile @Nullable Squeeze squeeze;

  /** The least that the index files could be brought to, when that was last worked out. */
  private volatile long leastBytes;

  CheckpointFiles(Disk disk, Settings settings, Log log, PageFiles files, RetiredFiles retired) {
    this.disk = disk;
    this.settings = settings;
    this.log = log;
    this.files = files;
    this.retired = retired;
  }

  void resumeFrom(long manifestAddress, long manifestFirstSegment) {
    address = manifestAddress;
    firstSegment = manifestFirstSegment;
  }

  long count() {
    return count.get();
  }

  /** Returns whether the log has anything after the last checkpoint. */
  boolean isBehind() {
    return address != log.end();
  }

  /** Returns the bytes of the segments before a given one that only the last checkpoint needs. */
  long bytesToFree(long firstNeeded) {
    return log.bytes(firstSegment, firstNeeded);
  }

  /** Returns whether the manifest on disk lists just the current files. No job may be running. */
  boolean namesCurrentFiles() {
    return address != 0 && !unlisted;
  }

  /** Returns whether all files that the manifest lists are current. No job may be running. */
  boolean namesOnlyCurrentFiles() {
    return address != 0 && files.replaced().stream().allMatch(retired::holds);
  }

  boolean isSqueezing() {
    return squeeze != null;
  }

  /** Writes a checkpoint, and closes {@code pages}. */
  void write(PageWriter pages, Job job) {
    Manifest.Draft manifest;
    Sweep sweep;
    long allowed;
    long most;
    try (pages) {
      unlisted = true;
      squeeze = null;
      namedEpoch = pages.epoch() + 1;
      long before = files.bytes();
      pages.write(job.roots);
      allowed = allowance(job.state);
      // Room is kept for the next checkpoint, if it is like this one, and for one copy.
      most = allowed - (files.bytes() - before);
      boolean tight = files.bytes() + Sweep.STEP_BYTES > most && leastBytes < most;
      sweep = job.sweep || tight || files.hasGrown() ? pages.sweep(job.roots) : null;
      // While the state is still pinned: afterwards the writer changes its tables in place.
      manifest =
          Manifest.draft(
              job.state, job.address, log.segments().seed(), settings.tuning().geometry());
    }
    if (sweep != null) {
      leastBytes = sweep.leastBytes();
      // Where no effort could keep the files within their room, none is wasted on it.
      if (job.sweep || files.bytes() + leastBytes <= allowed || leastBytes >= most) {
        sweep.gatherSparse(job.thorough);
      } else {
        squeeze(new Squeeze(sweep, manifest, most - Sweep.STEP_BYTES, allowed));
        return;
      }
    }
    switchManifest(manifest);
  }

  /**
   * Returns how much the next checkpoint may write. Its files lie beside those that they replace,
   * and a small patch has a whole leaf written again.
   */
  long writeLimit(State state, boolean idle) {
    long allowed = allowance(state);
    long least = settings.tuning().slackBytes();
    if (allowed - leastBytes < least || allowed < PageFile.LEAST_BYTES) {
      return Long.MAX_VALUE; // No limit could keep them within their room.
    }
    // Half of what is spare is left for dead pages, or each checkpoint would need a squeeze.
    return Math.max(
        least, Math.min((allowed - leastBytes) / 2, allowed - (idle ? files.bytes() : 0)));
  }

  /** Returns the room that the log leaves for index files. */
  private long allowance(State state) {
    Segment last = log.segments().last();
    long taken = log.bytes(0, Long.MAX_VALUE) + last.file().size() - last.end();
    return 2 * state.liveBytes() + (long) SLACKS * settings.tuning().slackBytes() - taken;
  }

  /** Does the next part of a squeeze. */
  void squeeze() {
    Squeeze rest = requireNonNull(squeeze);
    squeeze = null;
    squeeze(rest);
  }

  private void squeeze(Squeeze work) {
    unlisted = true;
    boolean done = work.sweep.squeeze(work.target, work.peak);
    switchManifest(work.manifest);
    squeeze = done ? null : work;
  }

  private void switchManifest(Manifest.Draft manifest) {
    log.writer().force(manifest.address());
    // The new index files' names must be durable before the manifest that lists them.
    disk.forceDirectory();
    disk.replace(Manifest.NAME, manifest.encode(files));
    address = manifest.address();
    unlisted = false;
    files.replaced().forEach(retired::add);
    for (long number = firstSegment; number < manifest.firstSegment(); firstSegment = ++number) {
      retired.add(log.segments().get(number));
    }
    count.incrementAndGet();
  }

  /** Writes pages only to have them off the heap. */
  void spill(PageWriter pages, List<PageHandle> roots, boolean maySweep) {
    unlisted = true;
    squeeze = null;
    pages.write(roots);
    if (maySweep && files.hasGrown()) {
      List<PageFile> before = files.current();
      pages.sweep(roots).gatherSparse(false);
      before.stream()
          .filter(file -> file.firstEpoch() > namedEpoch && !files.current().contains(file))
          .forEach(retired::add);
    }
  }

  /** Gives up the manifest and all index files, before a rebuild. No job may be running. */
  void discardAll() {
    squeeze = null;
    address = 0;
    if (!settings.readOnly()) {
      disk.delete(Manifest.NAME);
      disk.forceDirectory();
    }
    files.replace(files.current(), List.of());
  }
}
