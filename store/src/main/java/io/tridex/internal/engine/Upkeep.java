package io.tridex.internal.engine;

import io.tridex.error.CorruptionException;
import io.tridex.error.StorageException;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.host.Warnings;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides when to force, compact, expire and delete, and does so on two threads of its own. A
 * writer that outruns compaction is made to help with it, in proportion to what it writes.
 */
final class Upkeep {
  /** Compaction runs while garbage exceeds this share of the live bytes, and the slack. */
  private static final double COMPACT_AT = 0.3;

  /** Writers help while garbage exceeds this share of the live bytes, and three times the slack. */
  private static final double HELP_AT = 0.4;

  /**
   * A helping writer compacts this many bytes for each that was written, up to the size of one
   * value.
   */
  private static final int HELP_FACTOR = 8;

  /** How many expired records are removed before the rest of the upkeep has its turn. */
  private static final int EXPIRIES_A_ROUND = 50_000;

  private record Space(long live, long garbage, long firstSegment) {}

  private final Core core;
  private final RowSource source;
  private final Writer writer;
  private final Checkpointer checkpointer;
  private final Compactor compactor;
  private final Worker flusher;
  private final Worker housekeeper;

  /** How much had been written when a writer last looked at the space. */
  private final AtomicLong lastLook = new AtomicLong();

  /** How much had been written at the housekeeper's last round. */
  private long writtenLastRound;

  Upkeep(Core core, RowSource source, Writer writer, Checkpointer checkpointer) {
    this.core = core;
    this.source = source;
    this.writer = writer;
    this.checkpointer = checkpointer;
    this.compactor = new Compactor(core, source, writer);
    this.flusher = new Worker("tridex-flush", 250, this::flush);
    this.housekeeper = new Worker("tridex-upkeep", 100, () -> attempt(this::keepHouse));
    core.writeLock.exempt(housekeeper.thread);
  }

  void start() {
    if (core.tuning.background()) {
      flusher.start();
      housekeeper.start();
    }
  }

  void stop() {
    housekeeper.stop();
    flusher.stop();
  }

  /** Is called by each writer before it takes the write lock. */
  void beforeWrite() {
    help(compactor::takeSlice);
    long last = lastLook.get();
    long fresh = core.log().bytesWritten() - last;
    if (fresh < core.tuning.slackBytes() / 8 || !lastLook.compareAndSet(last, last + fresh)) {
      return;
    }
    if (!core.tuning.background()) {
      help(this::keepHouse);
      return;
    }
    // Forcing as it goes keeps short the force that a new segment has to wait for.
    flusher.wake();
    housekeeper.wake();
    help(
        () -> {
          long before = core.log().bytesWritten();
          compactWhile(HELP_AT, 3, HELP_FACTOR * Math.min(fresh, Limits.VALUE), false);
          lastLook.addAndGet(core.log().bytesWritten() - before);
        });
  }

  /** Is called by each writer after its commit, which nothing here may make look failed. */
  void afterWrite() {
    try {
      if (writer.expirer.isOwed()) {
        attempt(writer.expirer::collectDebt);
      }
    } catch (RuntimeException | VirtualMachineError e) {
      // The background goes on with it.
    }
  }

  /** Compacts all that has been written so far, and frees what no pin holds. */
  void compactAll() {
    writer.expirer.removeAll();
    long active =
        writer.exclusively(
            () -> {
              core.log().roll();
              return core.segments.last().number();
            });
    while (compactor.step(active, false) > 0) {}
    writer.runExclusively(
        () -> {
          checkpointer.complete(null, true);
          checkpointer.retired.release();
        });
  }

  /** If a force fails, the worker tells the log, and the next write its caller. */
  private void flush() {
    core.log().force(core.log().end());
    writer.mark();
  }

  private void keepHouse() {
    if (core.indexesDamaged || core.halfApplied) {
      writer.repair();
    }
    // A bounded share of each per round, so that files are freed during a long pass.
    boolean more = compactWhile(COMPACT_AT, 1, core.tuning.slackBytes(), core.tuning.background());
    long written = core.log().bytesWritten();
    boolean idle =
        written == writtenLastRound && checkpointer.files.bytesToFree(space().firstSegment) > 0;
    if (idle || checkpointer.isUnfinished()) {
      writer.runExclusively(() -> checkpointer.catchUp(idle));
    }
    writtenLastRound = written;
    if (!checkpointer.retired.isEmpty()) {
      writer.runExclusively(checkpointer.retired::unmap);
      checkpointer.retired.delete();
    }
    checkpointer.retired.nudgeCollector();
    // Last, since it asks the application's clock, which may throw.
    more |= writer.expirer.removeSome(EXPIRIES_A_ROUND);
    if (more) {
      housekeeper.wake();
    }
  }

  /** Returns whether it stopped only because it had passed over that many bytes. */
  private boolean compactWhile(double ratio, int slacks, long mostBytes, boolean share) {
    for (long done = 0; done < mostBytes; ) {
      Space space = space();
      boolean due = space.garbage > ratio * space.live + (long) slacks * core.tuning.slackBytes();
      long passed = due ? compactor.step(Long.MAX_VALUE, share) : 0;
      if (passed == 0) {
        return false;
      }
      done += passed;
    }
    return true;
  }

  private Space space() {
    return source.read(
        reading -> {
          State state = reading.state;
          // Each pass repeats the definitions, so they must not count as garbage or it would never
          // end.
          long live = state.liveBytes() + state.definitionBytes();
          long log =
              core.logBytes(state.firstSegment, Long.MAX_VALUE)
                  - compactor.passed(state.firstSegment);
          return new Space(live, log - live, state.firstSegment);
        });
  }

  /**
   * Runs upkeep. A failure of the disk or the log is kept for the next write to report. Any other
   * has changed nothing and is thrown, for the task to be tried again.
   */
  private void attempt(Runnable task) {
    try {
      if (!core.closing && !core.failure.isSet()) {
        task.run();
      }
    } catch (RuntimeException | Error e) {
      if (core.closing || (core.indexesDamaged && e instanceof CorruptionException)) {
        return;
      }
      boolean lasting =
          e instanceof StorageException
              || e instanceof CorruptionException
              || e instanceof LinkageError;
      if (!lasting || Shortage.explains(e)) {
        throw e;
      }
      core.failure.set(e);
      if (Thread.currentThread().equals(housekeeper.thread)) {
        Warnings.log("The store takes no more writes until it is reopened", e);
      }
    }
  }

  /** Has a writer do upkeep before its own write, which a shortage here need not stop. */
  private void help(Runnable task) {
    try {
      attempt(task);
    } catch (StorageException | OutOfMemoryError e) {
      // The background goes on with it, and tells if it cannot.
    }
  }
}
