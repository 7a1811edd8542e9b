package io.tridex.internal.upkeep;

import io.tridex.error.CorruptionException;
import io.tridex.error.StorageException;
import io.tridex.internal.checkpoint.Checkpointer;
import io.tridex.internal.checkpoint.RetiredFiles;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.host.Warnings;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.lock.IndexHealth;
import io.tridex.internal.lock.WriteLock;
import io.tridex.internal.log.FirstFailure;
import io.tridex.internal.log.Log;
import io.tridex.internal.query.LiveQueries;
import io.tridex.internal.record.Limits;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.write.Transaction;
import io.tridex.internal.write.Writer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when to force, compact, expire and delete, and does so on two threads of its own. A
 * writer that outruns compaction is made to help with it, in proportion to what it writes.
 */
public final class Upkeep {
  /** Compaction runs while garbage exceeds this share of the live bytes, and the slack. */
  private static final double COMPACT_AT = 0.3;

  /** Writers help while garbage exceeds this share of the live bytes, and three times the slack. */
  private static final double HELP_AT = 0.4;

  /**
   * Both shares rise by up to this much where the index files leave that room of the space bound.
   * Cold records are then copied less often.
   */
  private static final double MOST_LEEWAY = 0.2;

  /**
   * A helping writer compacts this many bytes for each that was written, up to the size of one
   * value.
   */
  private static final int HELP_FACTOR = 8;

  /** How many expired records are removed before the rest of the upkeep has its turn. */
  private static final int EXPIRIES_A_ROUND = 50_000;

  private record Space(long live, long garbage, long indexes, long firstSegment) {
    /** Index files lie twice on disk while they are being replaced. */
    double leeway() {
      return Math.max(0, MOST_LEEWAY * live - 2.0 * indexes);
    }
  }

  private final Settings settings;
  private final Log log;
  private final FirstFailure failure;
  private final Gate gate;
  private final IndexHealth health;
  private final LiveQueries queries;
  private final Writer writer;
  private final Checkpointer checkpointer;
  private final RetiredFiles retired;
  private final Compactor compactor;
  private final Expirer expirer;
  private final LongSupplier expireFirst;
  private final Runnable takeSlice;
  private final Worker flusher;
  private final Worker housekeeper;

  /** How much had been written when a writer last looked at the space. */
  private final AtomicLong lastLook = new AtomicLong();

  /** How much had been written at the housekeeper's last round. */
  private long writtenLastRound;

  public Upkeep(
      Settings settings,
      Log log,
      FirstFailure failure,
      Gate gate,
      IndexHealth health,
      LiveQueries queries,
      Writer writer,
      Checkpointer checkpointer,
      RetiredFiles retired,
      Compactor compactor,
      Expirer expirer,
      WriteLock writeLock) {
    this.settings = settings;
    this.log = log;
    this.failure = failure;
    this.gate = gate;
    this.health = health;
    this.queries = queries;
    this.writer = writer;
    this.checkpointer = checkpointer;
    this.retired = retired;
    this.compactor = compactor;
    this.expirer = expirer;
    this.takeSlice = compactor::takeSlice;
    this.expireFirst = expirer::beforeWrite;
    this.flusher = new Worker("tridex-flush", 250, this::flush);
    this.housekeeper = new Worker("tridex-upkeep", 100, () -> attempt(this::keepHouse));
    writeLock.exempt(housekeeper.thread);
  }

  public void start() {
    if (log.isWritable() && settings.tuning().background()) {
      flusher.start();
      housekeeper.start();
    }
  }

  public void stop() {
    housekeeper.stop();
    flusher.stop();
  }

  /** Runs an application's write as a commit of its own, with the writer's share of the upkeep. */
  public <R extends @Nullable Object> R write(Function<Transaction, R> work) {
    beforeWrite();
    R result = writer.write(expireFirst, work);
    afterWrite();
    return result;
  }

  /** Removes a table's expired records if they are many, with other threads' writes in between. */
  public void expireMany(TableDef table) {
    if (log.isWritable()) {
      expirer.removeAll(table);
    }
  }

  private void beforeWrite() {
    help(takeSlice);
    long last = lastLook.get();
    long fresh = log.writer().bytesWritten() - last;
    if (fresh < settings.tuning().slackBytes() / 8 || !lastLook.compareAndSet(last, last + fresh)) {
      return;
    }
    if (!settings.tuning().background()) {
      help(this::keepHouse);
      return;
    }
    // Forcing as it goes keeps short the force that a new segment has to wait for.
    flusher.wake();
    housekeeper.wake();
    help(
        () -> {
          long before = log.writer().bytesWritten();
          compactWhile(HELP_AT, 3, HELP_FACTOR * Math.min(fresh, Limits.VALUE), false);
          lastLook.addAndGet(log.writer().bytesWritten() - before);
        });
  }

  /** The commit is made, and nothing here may make it look failed. */
  private void afterWrite() {
    try {
      if (expirer.isOwed()) {
        attempt(expirer::collectDebt);
      }
    } catch (RuntimeException | VirtualMachineError e) {
      // The background goes on with it.
    }
  }

  /** Compacts all that has been written so far, and frees what no pin holds. */
  public void compactAll() {
    expirer.removeAll();
    long active =
        writer.exclusively(
            () -> {
              log.writer().roll();
              return log.segments().last().number();
            });
    while (compactor.step(active, false) > 0) {}
    writer.runExclusively(
        () -> {
          checkpointer.complete(null, true);
          retired.release();
        });
  }

  /** If a force fails, the worker tells the log, and the next write its caller. */
  private void flush() {
    log.writer().forceAndPrepare(flusher::wake);
    writer.mark();
  }

  private void keepHouse() {
    if (health.needsRepair()) {
      writer.repair();
    }
    // A bounded share of each per round, so that files are freed during a long pass.
    boolean more =
        compactWhile(COMPACT_AT, 1, settings.tuning().slackBytes(), settings.tuning().background());
    long written = log.writer().bytesWritten();
    boolean idle = written == writtenLastRound && checkpointer.wouldFree(space().firstSegment);
    if (idle || checkpointer.isUnfinished()) {
      writer.runExclusively(() -> checkpointer.catchUp(idle));
    }
    writtenLastRound = written;
    if (!retired.isEmpty()) {
      writer.runExclusively(retired::withdraw);
      retired.delete();
    }
    retired.nudgeCollector();
    // Last, since it asks the application's clock, which may throw.
    more |= expirer.removeSome(EXPIRIES_A_ROUND);
    if (more) {
      housekeeper.wake();
    }
  }

  /** Returns whether it stopped only because it had passed over that many bytes. */
  private boolean compactWhile(double ratio, int slacks, long mostBytes, boolean share) {
    for (long done = 0; done < mostBytes; ) {
      Space space = space();
      boolean due =
          space.garbage
              > ratio * space.live
                  + space.leeway()
                  + (long) slacks * settings.tuning().slackBytes();
      long passed = due ? compactor.step(Long.MAX_VALUE, share) : 0;
      if (passed == 0) {
        return false;
      }
      done += passed;
    }
    return true;
  }

  private Space space() {
    return queries.onCommitted(
        state -> {
          // Each pass repeats the definitions, so they must not count as garbage or it would never
          // end.
          long live = state.liveBytes() + state.definitionBytes();
          long bytes =
              log.bytes(state.firstSegment(), Long.MAX_VALUE)
                  - compactor.passed(state.firstSegment());
          return new Space(live, bytes - live, state.indexFileBytes(), state.firstSegment());
        });
  }

  /**
   * Runs upkeep. A failure of the disk or the log is kept for the next write to report. Any other
   * has changed nothing and is thrown, for the task to be tried again.
   */
  private void attempt(Runnable task) {
    try {
      if (!gate.isClosing() && !failure.isSet()) {
        task.run();
      }
    } catch (RuntimeException | Error e) {
      if (gate.isClosing() || (health.isDamaged() && e instanceof CorruptionException)) {
        return;
      }
      boolean lasting =
          e instanceof StorageException
              || e instanceof CorruptionException
              || e instanceof LinkageError;
      if (!lasting || Shortage.explains(e)) {
        throw e;
      }
      failure.set(e);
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
