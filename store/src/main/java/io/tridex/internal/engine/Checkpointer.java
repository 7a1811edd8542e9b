package io.tridex.internal.engine;

import io.tridex.error.CorruptionException;
import io.tridex.internal.host.Daemons;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.index.PageWriter;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides when to checkpoint. The holder of the write lock freezes the states, and a thread of its
 * own has {@link CheckpointFiles} write them. One runs at a time, and a writer that gets too far
 * ahead waits for it. One that meets a shortage is tried again.
 *
 * <p>During a transaction the manifest names the committed state, and the transaction's pages are
 * written beside it. That is what lets a transaction outgrow the heap.
 *
 * <p>All methods are for the holder of the write lock.
 */
final class Checkpointer {
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  final RetiredFiles retired;
  final CheckpointFiles files;

  private final Core core;
  private final long dirtyLimit;

  private @Nullable Thread running;

  /** The pages of the last job. If that never got to close them, {@link #awaitIdle} does. */
  private @Nullable PageWriter pages;

  private long bytesAtStart;
  private long nextLook;
  private long mostLiveBytes;

  /** The shortage that ended the last job, and when. Set by that job's thread. */
  private volatile @Nullable Throwable shortage;

  private volatile long shortageAt;

  Checkpointer(Core core) {
    this.core = core;
    this.retired = new RetiredFiles(core);
    this.files = new CheckpointFiles(core, retired);
    this.dirtyLimit = core.dirtyLimit();
  }

  /** Notes what was found at opening. */
  void resumeFrom(long manifestAddress, long manifestFirstSegment, long replayedBytes) {
    files.resumeFrom(manifestAddress, manifestFirstSegment);
    bytesAtStart = -replayedBytes;
    mostLiveBytes = core.committed.liveBytes();
  }

  /** Starts a checkpoint if the heap, the log's tail or compacted segments call for one. */
  void startIfDue(@Nullable Transaction open) {
    boolean heapFull = core.pages.dirtyBytes() > dirtyLimit;
    long written = core.log().bytesWritten();
    if (!heapFull && (open != null || written < nextLook)) {
      return;
    }
    if (shortage != null && isOverfull()) {
      complete(open, false); // Rather refuse this write than add to what cannot be written.
      return;
    } else if (shortage != null && (!isIdle() || System.nanoTime() - shortageAt < RETRY_NANOS)) {
      return;
    }
    nextLook = written + core.tuning.slackBytes() / 16;
    long enoughToFree = core.tuning.slackBytes() + core.committed.liveBytes() / 8;
    double urgency =
        Math.max(
            (double) (written - bytesAtStart) / core.tuning.tailBytes(),
            (double) files.bytesToFree(core.committed.firstSegment) / enoughToFree);
    if (heapFull || shortage != null || urgency >= (isIdle() ? 1 : 2)) {
      start(open, false);
    }
  }

  private boolean isOverfull() {
    return core.pages.dirtyBytes() > 2 * dirtyLimit;
  }

  /** Returns whether {@link #catchUp} has work left over from the last job. Any thread may ask. */
  boolean isUnfinished() {
    return shortage != null || files.isSqueezing();
  }

  /** Goes on with a squeeze, or else starts a checkpoint, unless a job is running. */
  void catchUp(boolean checkpoint) {
    if (isIdle() && files.isSqueezing()) {
      squeeze();
    } else if (isIdle() && (checkpoint || shortage != null)) {
      start(null, false);
    }
  }

  private boolean isIdle() {
    return running == null || !running.isAlive();
  }

  private void squeeze() {
    retired.release();
    launch(files::squeeze);
  }

  /** Writes a checkpoint, waits for it, and throws if it failed. */
  void complete(@Nullable Transaction open, boolean thorough) {
    start(open, thorough);
    awaitIdle();
    core.failure.check();
    Throwable failed = shortage;
    if (failed instanceof Error error) {
      throw error;
    } else if (failed != null) {
      throw (RuntimeException) failed;
    }
  }

  /** Waits for the job in progress and starts a checkpoint. */
  void start(@Nullable Transaction open, boolean thorough) {
    for (awaitIdle(); files.isSqueezing() && !core.closing; awaitIdle()) {
      squeeze(); // The new pages need the room.
    }
    core.failure.check();
    if (core.indexesDamaged) {
      if (open == null) {
        return;
      }
      throw new CorruptionException(
          core.disk.path(""),
          0,
          "an index file is damaged; it is rebuilt from the log, so try again");
    }
    retired.release();
    retired.noteSegments();
    State state = core.committed.copy();
    Stream<State> states =
        Stream.concat(Stream.of(state), open == null ? Stream.empty() : open.states());
    // Index files do not shrink by themselves when records go.
    boolean shrunk = state.liveBytes() < mostLiveBytes / 2;
    CheckpointFiles.Job job =
        new CheckpointFiles.Job(
            states.flatMap(State::roots).toList(),
            state,
            open == null ? core.log().end() : open.startAddress,
            shrunk || thorough,
            thorough);
    mostLiveBytes = shrunk ? state.liveBytes() : Math.max(mostLiveBytes, state.liveBytes());
    bytesAtStart = core.log().bytesWritten();
    PageWriter frozen = beginPages();
    launch(() -> files.write(frozen, job));
  }

  private void launch(Runnable job) {
    if (!core.tuning.background()) {
      runGuarded(job);
      core.failure.check();
      return;
    }
    try {
      running = Daemons.create("tridex-checkpoint", () -> runGuarded(job));
      running.start();
    } catch (OutOfMemoryError e) {
      runGuarded(job); // The host is out of threads, perhaps.
    }
  }

  private void runGuarded(Runnable job) {
    try {
      job.run();
      shortage = null;
    } catch (PageDamage e) {
      core.indexesDamaged = true;
    } catch (RuntimeException | Error e) {
      core.failure.note(e);
      boolean first = shortage == null;
      shortageAt = System.nanoTime();
      shortage = Shortage.explains(e) ? e : null;
      if (first && core.tuning.background()) {
        Warnings.log("A checkpoint failed", e);
      }
    }
  }

  /** Writes out the dirty pages of a state that is being replayed, if they outgrow the heap. */
  void spillIfDue(State state) {
    if (core.pages.dirtyBytes() > dirtyLimit) {
      spill(state, true);
      retired.release();
    }
  }

  /**
   * Writes out the dirty pages of the committed state while a commit is applied to it, if they are
   * far more than was foreseen. Readers are waiting meanwhile, so this is a last resort.
   */
  void spillIfOverfull() {
    if (isOverfull() && shortage == null && !core.failure.isSet() && !core.indexesDamaged) {
      awaitIdle();
      runGuarded(() -> spill(core.committed, false));
    }
  }

  private void spill(State state, boolean maySweep) {
    var roots = state.roots().toList();
    try (PageWriter frozen = beginPages()) {
      files.spill(frozen, roots, maySweep);
    }
  }

  void awaitIdle() {
    if (running != null) {
      Daemons.join(running, Long.MAX_VALUE);
      running = null;
    }
    if (pages != null) {
      pages.close();
      pages = null;
    }
  }

  private PageWriter beginPages() {
    int fileBytes = (int) Math.max(1 << 18, Math.min(64 << 20, core.settings.cacheBytes() / 8));
    pages = core.pages.beginCheckpoint(fileBytes);
    return pages;
  }
}
