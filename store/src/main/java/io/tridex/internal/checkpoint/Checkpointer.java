package io.tridex.internal.checkpoint;

import io.tridex.error.CorruptionException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.host.Daemons;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.host.Unchecked;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.index.PageBudget;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.index.PageWriter;
import io.tridex.internal.index.Pages;
import io.tridex.internal.lock.CommittedState;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.lock.IndexHealth;
import io.tridex.internal.log.FirstFailure;
import io.tridex.internal.log.Log;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.state.State;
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
 * <p>Its methods are for the holder of the write lock, unless they say otherwise.
 */
public final class Checkpointer {
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  final CheckpointFiles files;

  private final Disk disk;
  private final Settings settings;
  private final Log log;
  private final Pages pages;
  private final PageBudget budget;
  private final FirstFailure failure;
  private final CommittedState committed;
  private final IndexHealth health;
  private final Gate gate;
  private final RetiredFiles retired;

  private @Nullable Thread running;

  /** The pages of the last job. If that never got to close them, {@link #awaitIdle} does. */
  private @Nullable PageWriter lastPages;

  private long bytesAtStart;
  private long nextLook;
  private long writeLimit = Long.MAX_VALUE;
  private long nextLimitLook;
  private long mostLiveBytes;

  /** The shortage that ended the last job, and when. Set by that job's thread. */
  private volatile @Nullable Throwable shortage;

  private volatile long shortageAt;

  public Checkpointer(
      Disk disk,
      Settings settings,
      Log log,
      Pages pages,
      FirstFailure failure,
      CommittedState committed,
      IndexHealth health,
      Gate gate,
      RetiredFiles retired) {
    this.disk = disk;
    this.settings = settings;
    this.log = log;
    this.pages = pages;
    this.budget = pages.budget();
    this.failure = failure;
    this.committed = committed;
    this.health = health;
    this.gate = gate;
    this.retired = retired;
    this.files = new CheckpointFiles(disk, settings, log, pages.files(), retired);
  }

  /** Notes what was found at opening. */
  void resumeFrom(long manifestAddress, long manifestFirstSegment, long replayedBytes) {
    files.resumeFrom(manifestAddress, manifestFirstSegment);
    bytesAtStart = -replayedBytes;
    mostLiveBytes = committed.forWriter().liveBytes();
  }

  /** Returns how many have been written. Any thread may ask. */
  public long count() {
    return files.count();
  }

  /** Returns whether a checkpoint would free segments before a given one. Any thread may ask. */
  public boolean wouldFree(long firstNeeded) {
    return files.bytesToFree(firstNeeded) > 0;
  }

  /**
   * Returns whether the manifest and the current index files make a checkpoint. It must be idle.
   */
  public boolean isWholeOnDisk() {
    return !failure.isSet() && !health.isDamaged() && files.namesCurrentFiles();
  }

  /**
   * Starts a checkpoint if the heap, the room on disk, the log's tail or compacted segments call
   * for one.
   */
  public void startIfDue(@Nullable Uncommitted open) {
    long written = log.writer().bytesWritten();
    if (written >= nextLimitLook) {
      nextLimitLook = written + settings.tuning().slackBytes() / 16;
      writeLimit = files.writeLimit(committed.forWriter(), isIdle());
    }
    boolean full = budget.dirtyBytes() > budget.dirtyLimit() || budget.bytesToWrite() > writeLimit;
    if (!full && (open != null || written < nextLook)) {
      return;
    }
    if (shortage != null && isOverfull()) {
      complete(open, false); // Rather refuse this write than add to what cannot be written.
      return;
    } else if (shortage != null && (!isIdle() || System.nanoTime() - shortageAt < RETRY_NANOS)) {
      return;
    }
    nextLook = written + settings.tuning().slackBytes() / 16;
    long enoughToFree = settings.tuning().slackBytes() + committed.forWriter().liveBytes() / 8;
    double urgency =
        Math.max(
            (double) (written - bytesAtStart) / settings.tuning().tailBytes(),
            (double) files.bytesToFree(committed.forWriter().firstSegment()) / enoughToFree);
    if (full || shortage != null || urgency >= (isIdle() ? 1 : 2)) {
      start(open, false);
    }
  }

  private boolean isOverfull() {
    return budget.dirtyBytes() > 2 * budget.dirtyLimit();
  }

  /** Returns whether {@link #catchUp} has work left over from the last job. Any thread may ask. */
  public boolean isUnfinished() {
    return shortage != null || files.isSqueezing();
  }

  /** Goes on with a squeeze, or else starts a checkpoint, unless a job is running. */
  public void catchUp(boolean checkpoint) {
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
    retired.withdraw();
    launch(files::squeeze);
  }

  /** Writes a checkpoint, waits for it, and throws if it failed. */
  public void complete(@Nullable Uncommitted open, boolean thorough) {
    start(open, thorough);
    awaitIdle();
    failure.check();
    Unchecked.rethrow(shortage);
  }

  /** Waits for the job in progress and starts a checkpoint. */
  void start(@Nullable Uncommitted open, boolean thorough) {
    for (awaitIdle(); files.isSqueezing() && !gate.isClosing(); awaitIdle()) {
      squeeze(); // The new pages need the room.
    }
    failure.check();
    if (health.isDamaged()) {
      if (open == null) {
        return;
      }
      throw new CorruptionException(
          disk.path(""), 0, "an index file is damaged; it is rebuilt from the log, so try again");
    }
    retired.withdraw();
    retired.noteSegments();
    State state = committed.forWriter().copy();
    Stream<State> states =
        Stream.concat(Stream.of(state), open == null ? Stream.empty() : open.states());
    // Index files do not shrink by themselves when records go.
    boolean shrunk = state.liveBytes() < mostLiveBytes / 2;
    CheckpointFiles.Job job =
        new CheckpointFiles.Job(
            states.flatMap(State::roots).toList(),
            state,
            open == null ? log.writer().end() : open.startAddress(),
            shrunk || thorough,
            thorough);
    mostLiveBytes = shrunk ? state.liveBytes() : Math.max(mostLiveBytes, state.liveBytes());
    bytesAtStart = log.writer().bytesWritten();
    PageWriter frozen = beginPages();
    launch(() -> files.write(frozen, job));
  }

  /** Starts the last checkpoint, so that the next opening has nothing to replay. */
  public void startForClosing() {
    if (health.isDamaged()) {
      files.discardAll();
    } else if (!health.isHalfApplied() && files.isBehind()) {
      start(null, false);
    }
  }

  /** Runs a job, after deleting the withdrawn files, whose room it may need. */
  private void launch(Runnable work) {
    Runnable job =
        () -> {
          retired.delete();
          work.run();
        };
    if (!settings.tuning().background()) {
      runGuarded(job);
      failure.check();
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
      health.noteDamage();
    } catch (RuntimeException | Error e) {
      failure.note(e);
      boolean first = shortage == null;
      shortageAt = System.nanoTime();
      shortage = Shortage.explains(e) ? e : null;
      if (first && settings.tuning().background()) {
        Warnings.log("A checkpoint failed", e);
      }
    }
  }

  /** Writes out the dirty pages of a state that is being replayed, if they outgrow the heap. */
  void spillIfDue(State state) {
    if (budget.dirtyBytes() > budget.dirtyLimit()) {
      spill(state, true);
      retired.release();
    }
  }

  /**
   * Writes out the dirty pages of the committed state while a commit is applied to it, if they are
   * far more than was foreseen. Readers are waiting meanwhile, so this is a last resort.
   */
  public void spillIfOverfull() {
    if (isOverfull() && shortage == null && !failure.isSet() && !health.isDamaged()) {
      awaitIdle();
      runGuarded(() -> spill(committed.forWriter(), false));
    }
  }

  private void spill(State state, boolean maySweep) {
    var roots = state.roots().toList();
    try (PageWriter frozen = beginPages()) {
      files.spill(frozen, roots, maySweep);
    }
  }

  public void awaitIdle() {
    if (running != null) {
      Daemons.join(running, Long.MAX_VALUE);
      running = null;
    }
    if (lastPages != null) {
      lastPages.close();
      lastPages = null;
    }
  }

  private PageWriter beginPages() {
    int fileBytes = (int) Math.max(1 << 18, Math.min(16 << 20, settings.cacheBytes() / 8));
    lastPages = pages.beginCheckpoint(fileBytes);
    return lastPages;
  }
}
