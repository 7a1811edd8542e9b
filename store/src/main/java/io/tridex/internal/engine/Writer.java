package io.tridex.internal.engine;

import io.tridex.error.StorageException;
import io.tridex.internal.host.Guard;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.log.LogWriter;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The commit protocol: take the write lock, run the work, log it, publish it, let go, await the
 * force. A failure before the commit is logged leaves no trace. After that the commit stands,
 * whatever fails.
 */
final class Writer {
  /** What a write returns, and the watched tables that it changed. */
  private record Outcome<R extends @Nullable Object>(R result, List<Integer> watched) {}

  final Watchers watchers;
  final Expirer expirer;
  final DrawnIds ids = new DrawnIds();

  /** Those of the open transaction. Guarded by the write lock. */
  private final ChangeSet changes;

  private final Core core;
  private final Checkpointer checkpointer;
  private final Recovery recovery;

  /** Guarded by the write lock. */
  private @Nullable Transaction open;

  /** Whether its commit is logged, and not yet published and delivered. */
  private boolean unsettled;

  private final Guard ending =
      new Guard() {
        @Override
        protected void leave(@Nullable Throwable failure) {
          end(failure);
        }
      };

  /** The address after the last commit. */
  private volatile long commitEnd;

  Writer(Core core, Checkpointer checkpointer, Recovery recovery) {
    this.core = core;
    this.checkpointer = checkpointer;
    this.recovery = recovery;
    this.watchers = new Watchers(core);
    this.changes = new ChangeSet(watchers);
    this.expirer = new Expirer(core, this);
  }

  /** Returns the calling thread's open transaction, or null. */
  @Nullable Transaction ownTransaction() {
    return core.writeLock.isHeldByCurrentThread() ? open : null;
  }

  /** Runs work as a commit of its own, and returns once that is as durable as configured. */
  <R extends @Nullable Object> R write(Function<Transaction, R> work) {
    Outcome<R> outcome =
        exclusively(
            () -> new Outcome<>(commit(work, expirer.beforeWrite()), changes.deliveredTables()));
    if (core.settings.sync()) {
      sync();
    }
    if (!outcome.watched.isEmpty()) {
      watchers.awaitRoom(outcome.watched);
    }
    return outcome.result;
  }

  /** Runs upkeep as a commit that nobody waits for. */
  void writeUnforced(Function<Transaction, Boolean> work) {
    exclusively(() -> commit(work, Transaction.NOT_READ));
  }

  /** Runs upkeep that needs the write lock, and may {@link #commit}. */
  <R extends @Nullable Object> R exclusively(Supplier<R> action) {
    try {
      return core.writeLock.get(
          () -> {
            prepare();
            return action.get();
          });
    } catch (PageDamage e) {
      throw core.noteDamage(e);
    }
  }

  void runExclusively(Runnable action) {
    exclusively(
        () -> {
          action.run();
          return true;
        });
  }

  /** Brings the indexes level with the log, for a reader that found them damaged or behind. */
  void repair() {
    core.writeLock.run(
        () -> {
          core.checkOpen(core.closing);
          recovery.repair();
        });
  }

  private void prepare() {
    core.checkOpen(core.closing);
    core.failure.check();
    recovery.repair();
  }

  /** Runs one transaction, at a time or {@link Transaction#NOT_READ}. Holder of the lock only. */
  <R extends @Nullable Object> R commit(Function<Transaction, R> work, long now) {
    recovery.repair(); // The commit before, under the same lock, may call for it.
    checkpointer.startIfDue(null);
    changes.begin();
    return ending.get(
        () -> {
          Transaction transaction = new Transaction(core, checkpointer, changes, expirer, now);
          open = transaction;
          R result = work.apply(transaction);
          if (transaction.prepare()) {
            logAndPublish(transaction);
          }
          return result;
        });
  }

  private void end(@Nullable Throwable failure) {
    if (unsettled && failure != null) {
      recovery.noteHalfApplied(failure);
      changes.lose(failure);
    }
    unsettled = false;
    Transaction ended = open;
    open = null;
    if (ended != null) {
      ended.end();
    }
  }

  private void logAndPublish(Transaction transaction) {
    LogWriter log = core.log();
    Map<Integer, Long> drawn = ids.addTo(log, transaction.base());
    long number = core.committed.commit + 1;
    log.commit(number);
    unsettled = true;
    commitEnd = log.end();
    try {
      core.liveReaders.close();
      transaction.publish(number);
    } catch (RuntimeException | Error e) {
      recovery.noteHalfApplied(e);
    } finally {
      core.liveReaders.open();
    }
    changes.deliver(number, commitEnd);
    unsettled = false;
    ids.logged(drawn);
  }

  /** Returns once every commit so far is on disk. */
  void sync() {
    core.log().force(commitEnd);
    mark();
  }

  /**
   * Notes in the log how much has been forced, unless a writer is at work whose frame will tell.
   */
  void mark() {
    try {
      core.writeLock.runIfFree(
          () -> {
            if (open == null && !core.closing && !core.failure.isSet()) {
              core.log().mark();
            }
          });
    } catch (StorageException | OutOfMemoryError e) {
      // The commits are durable all the same. If the failure sticks, the next write reports it.
    }
  }
}
