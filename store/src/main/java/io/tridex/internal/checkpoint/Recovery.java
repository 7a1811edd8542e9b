package io.tridex.internal.checkpoint;

import static java.util.Objects.requireNonNull;

import io.tridex.error.TridexException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.index.PageFiles;
import io.tridex.internal.index.Pages;
import io.tridex.internal.lock.CommittedState;
import io.tridex.internal.lock.IndexHealth;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.Commits;
import io.tridex.internal.log.FirstFailure;
import io.tridex.internal.log.Log;
import io.tridex.internal.log.LogWriter;
import io.tridex.internal.log.Tail;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.settings.Tuning;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.Reindexing;
import io.tridex.internal.state.State;
import org.jspecify.annotations.Nullable;

/**
 * Brings the indexes level with the log: from the checkpoint if it can be used, or else from
 * nothing. It is for the holder of the write lock.
 */
public final class Recovery {
  private final Disk disk;
  private final Settings settings;
  private final Log log;
  private final Pages pages;
  private final FirstFailure failure;
  private final CommittedState committed;
  private final IndexHealth health;
  private final Checkpointer checkpointer;

  private long replayedBytes;

  public Recovery(
      Disk disk,
      Settings settings,
      Log log,
      Pages pages,
      FirstFailure failure,
      CommittedState committed,
      IndexHealth health,
      Checkpointer checkpointer) {
    this.disk = disk;
    this.settings = settings;
    this.log = log;
    this.pages = pages;
    this.failure = failure;
    this.committed = committed;
    this.health = health;
    this.checkpointer = checkpointer;
  }

  /** Sets the committed state at opening and, unless the store is read-only, readies the log. */
  public void open() {
    Manifest manifest = Manifest.read(disk);
    if (manifest != null && manifest.seed() != log.segments().seed()) {
      manifest = null;
    }
    Tail tail = Tail.find(log.segments(), manifest == null ? 0 : manifest.address());
    boolean writable = !settings.readOnly();
    if (writable) {
      // The last process may have failed to force the directory. What it shows is built upon now.
      disk.forceDirectory();
    }
    State state = manifest == null ? null : fromCheckpoint(manifest, true);
    long address = state == null ? 0 : requireNonNull(manifest).address();
    if (state == null) {
      state = fromNothing();
    }
    committed.replace(state);
    long firstSegment =
        address == 0 ? state.firstSegment() : requireNonNull(manifest).firstSegment();
    checkpointer.resumeFrom(address, firstSegment, replayedBytes);
    if (writable) {
      log.startWriting(
          new LogWriter(
              disk,
              log.segments(),
              tail,
              failure,
              this::segmentBytes,
              settings.tuning().partBytes()));
      // Only now is the tail durable, and with it whatever it says is no longer needed.
      log.segments().all().stream()
          .filter(old -> old.number() < firstSegment)
          .forEach(log.segments()::remove);
      StoreDirectory.deleteLeftovers(disk, pages.files().names(), firstSegment);
    }
  }

  /** Segments start small, and grow with the rate of writing and with the data. */
  private long segmentBytes() {
    Tuning tuning = settings.tuning();
    long busy =
        Math.min(tuning.slackBytes(), log.isWritable() ? 2 * log.writer().bytesWritten() : 0);
    return Math.min(
        128 << 20,
        Math.max(Math.max(tuning.minSegmentBytes(), busy), committed.forWriter().liveBytes() / 32));
  }

  /**
   * Replaces the indexes of an open store if they are damaged or a commit was applied in part.
   * After a shortage it can be repeated. No transaction may be open.
   */
  public void repair() {
    if (health.needsRepair()) {
      try {
        replaceState();
      } catch (RuntimeException | Error e) {
        failure.note(e);
        throw e;
      }
      Throwable cause = committed.takeHalfAppliedCause();
      if (cause != null) {
        Warnings.log(
            "A commit could not be applied to the indexes, and has been replayed from the log",
            cause);
      }
    }
  }

  private void replaceState() {
    checkpointer.awaitIdle();
    State state = health.isDamaged() ? null : reload();
    boolean rebuilt = state == null;
    if (state == null) {
      failure.check();
      health.noteDamage();
      state = fromNothing();
    }
    committed.replace(state);
    if (rebuilt && log.isWritable()) {
      checkpointer.start(null, false);
    }
  }

  /** Does what an opening would, if the index files allow it. That is far less than a rebuild. */
  private @Nullable State reload() {
    committed.dropIfHalfApplied();
    pages.clear();
    Manifest manifest = checkpointer.files.namesOnlyCurrentFiles() ? Manifest.read(disk) : null;
    return manifest == null ? null : fromCheckpoint(manifest, false);
  }

  private @Nullable State fromCheckpoint(Manifest manifest, boolean openFiles) {
    if (manifest.firstSegment() < log.segments().all().get(0).number()) {
      // The manifest is outdated or a segment is missing, and only the log can tell which.
      return null;
    }
    try {
      State state =
          manifest.load(
              committed.forWriter(),
              settings.tuning().geometry(),
              openFiles
                  ? list -> pages.files().open(list, settings.tuning().checkBytes())
                  : PageFiles::skip);
      if (state != null) {
        replay(state, manifest.address(), false);
      }
      return state;
    } catch (TridexException e) {
      throw e;
    } catch (RuntimeException e) {
      if (Shortage.explains(e)) {
        throw e;
      }
      // Damaged or false indexes. If the log is to blame, the rebuild will say so.
      return null;
    }
  }

  /**
   * Compaction drops the start of the log, where tables were first defined. So a first pass finds
   * the final definitions, and the records are then replayed under those.
   */
  private State fromNothing() {
    State state = committed.forWriter().empty(1);
    Commits.read(log.segments(), Address.startOf(oldestNeeded()), log.end(), new Catalog(state));
    requireSegmentsFrom(state.firstSegment());
    checkpointer.files.discardAll();
    replayedBytes = 0;
    replay(state, Address.startOf(state.firstSegment()), true);
    return state;
  }

  /**
   * At opening this is the oldest segment there is; later, those before the state's may have gaps.
   */
  private long oldestNeeded() {
    return Math.max(log.segments().all().get(0).number(), committed.forWriter().firstSegment());
  }

  private void requireSegmentsFrom(long first) {
    long oldest = log.segments().all().get(0).number();
    if (first < oldest) {
      throw log.segments().missing(oldest - 1);
    }
  }

  private void replay(State state, long from, boolean keepDefinitions) {
    Runnable spill = () -> checkpointer.spillIfDue(state);
    Reindexing indexes = new Reindexing(spill);
    Commits.read(
        log.segments(),
        from,
        log.end(),
        new Commits.Visitor() {
          @Override
          public void entry(long address, byte[] entry) {
            Op op =
                keepDefinitions && Catalog.isDefinition(entry)
                    ? null
                    : Op.read(address, entry, state);
            if (op != null) {
              indexes.apply(op, state);
              spill.run();
            }
            replayedBytes += entry.length;
          }

          @Override
          public void committed(long number) {
            state.committed(number);
          }
        });
    indexes.finish(state);
  }
}
