package io.tridex.internal.engine;

import static java.util.Objects.requireNonNull;

import io.tridex.error.TridexException;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.Commits;
import io.tridex.internal.log.LogWriter;
import io.tridex.internal.log.Tail;
import org.jspecify.annotations.Nullable;

/**
 * Brings the indexes level with the log: from the checkpoint if it can be used, or else from
 * nothing.
 */
final class Recovery {
  private final Core core;
  private final Checkpointer checkpointer;
  private long replayedBytes;

  /** Why a commit was applied in part, until that is repaired. Guarded by the write lock. */
  private @Nullable Throwable halfAppliedBy;

  Recovery(Core core, Checkpointer checkpointer) {
    this.core = core;
    this.checkpointer = checkpointer;
  }

  /** Sets the committed state at opening and, unless the store is read-only, readies the log. */
  void open() {
    Manifest manifest = Manifest.read(core.disk);
    if (manifest != null && manifest.seed != core.segments.seed()) {
      manifest = null;
    }
    Tail tail = Tail.find(core.segments, manifest == null ? 0 : manifest.address);
    boolean writable = !core.settings.readOnly();
    if (writable) {
      // The last process may have failed to force the directory. What it shows is built upon now.
      core.disk.forceDirectory();
    }
    State state = manifest == null ? null : fromCheckpoint(manifest, true);
    long address = state == null ? 0 : requireNonNull(manifest).address;
    if (state == null) {
      state = fromNothing();
    }
    core.committed = state;
    long firstSegment = address == 0 ? state.firstSegment : requireNonNull(manifest).firstSegment;
    checkpointer.resumeFrom(address, firstSegment, replayedBytes);
    if (writable) {
      core.log =
          new LogWriter(
              core.disk,
              core.segments,
              tail,
              core.failure,
              this::segmentBytes,
              core.tuning.partBytes());
      // Only now is the tail durable, and with it whatever it says is no longer needed.
      core.segments.all().stream()
          .filter(old -> old.number() < firstSegment)
          .forEach(core.segments::remove);
      StoreDirectory.deleteLeftovers(core, firstSegment);
    }
  }

  /** Segments start small, and grow with the rate of writing and with the data. */
  private long segmentBytes() {
    Tuning tuning = core.tuning;
    long busy = Math.min(tuning.slackBytes(), core.log == null ? 0 : 2 * core.log.bytesWritten());
    return Math.min(
        128 << 20,
        Math.max(Math.max(tuning.minSegmentBytes(), busy), core.committed.liveBytes() / 32));
  }

  /**
   * Notes that a logged commit could not be applied. It stands, so the indexes are made to match
   * before anybody reads them. It needs no heap.
   */
  void noteHalfApplied(Throwable cause) {
    core.halfApplied = true;
    halfAppliedBy = cause;
    if (!Shortage.explains(cause)) {
      core.indexesDamaged = true;
    }
  }

  /**
   * Replaces the indexes of an open store if they are damaged or a commit was applied in part.
   * After a shortage it can be repeated. The caller holds the write lock and has no transaction.
   */
  void repair() {
    if (core.indexesDamaged || core.halfApplied) {
      try {
        replaceState();
      } catch (RuntimeException | Error e) {
        core.failure.note(e);
        throw e;
      }
      Throwable cause = halfAppliedBy;
      halfAppliedBy = null;
      if (cause != null) {
        Warnings.log(
            "A commit could not be applied to the indexes, and has been replayed from the log",
            cause);
      }
    }
  }

  private void replaceState() {
    checkpointer.awaitIdle();
    State state = core.indexesDamaged ? null : reload();
    boolean rebuilt = state == null;
    if (state == null) {
      core.failure.check();
      core.indexesDamaged = true;
      state = fromNothing();
    }
    core.liveReaders.close();
    core.committed = state;
    core.halfApplied = false;
    core.indexesDamaged = false;
    core.liveReaders.open();
    if (rebuilt && core.log != null) {
      checkpointer.start(null, false);
    }
  }

  /** Does what an opening would, if the index files allow it. That is far less than a rebuild. */
  private @Nullable State reload() {
    // Nobody reads a state that is half applied, and a shortage of heap is the likely reason for
    // it.
    State empty = new State(core);
    empty.firstSegment = core.committed.firstSegment;
    core.committed = empty;
    core.pages.clear();
    Manifest manifest =
        checkpointer.files.namesOnlyCurrentFiles() ? Manifest.read(core.disk) : null;
    return manifest == null ? null : fromCheckpoint(manifest, false);
  }

  private @Nullable State fromCheckpoint(Manifest manifest, boolean openFiles) {
    if (manifest.firstSegment < core.segments.all().get(0).number()) {
      // The manifest is outdated or a segment is missing, and only the log can tell which.
      return null;
    }
    try {
      State state = manifest.load(core, openFiles);
      if (state != null) {
        replay(state, manifest.address, false);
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
    State state = new State(core);
    Commits.read(core.segments, Address.startOf(oldestNeeded()), core.logEnd(), new Catalog(state));
    requireSegmentsFrom(state.firstSegment);
    checkpointer.files.discardAll();
    replayedBytes = 0;
    replay(state, Address.startOf(state.firstSegment), true);
    return state;
  }

  /**
   * At opening this is the oldest segment there is; later, those before the state's may have gaps.
   */
  private long oldestNeeded() {
    return Math.max(core.segments.all().get(0).number(), core.committed.firstSegment);
  }

  private void requireSegmentsFrom(long first) {
    long oldest = core.segments.all().get(0).number();
    if (first < oldest) {
      throw core.segments.missing(oldest - 1);
    }
  }

  private void replay(State state, long from, boolean keepDefinitions) {
    Runnable spill = () -> checkpointer.spillIfDue(state);
    Commits.read(
        core.segments,
        from,
        core.logEnd(),
        new Commits.Visitor() {
          @Override
          public void entry(long address, byte[] entry) {
            Op op =
                keepDefinitions && Catalog.isDefinition(entry)
                    ? null
                    : Op.read(address, entry, state);
            if (op != null) {
              op.apply(state, spill);
              spill.run();
            }
            replayedBytes += entry.length;
          }

          @Override
          public void committed(long number) {
            state.commit = number;
          }
        });
  }
}
