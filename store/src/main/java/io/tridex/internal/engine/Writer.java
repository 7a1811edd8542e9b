package io.tridex.internal.engine;

import io.tridex.error.StorageException;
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
  final Watchers watchers;
  final Expirer expirer;
  final DrawnIds ids = new DrawnIds();

  /** Those of the open transaction. Guarded by the write lock. */
  private final Changes changes;

  private final Core core;
  private final Checkpointer checkpointer;
  private final Recovery recovery;

  /** Guarded by the write lock. */
  private @Nullable Transaction open;

  /** The address after the last commit. */
  private volatile long commitEnd;

  Writer(Core core, Checkpointer checkpointer, Recovery recovery) {
    this.core = core;
    this.checkpointer = checkpointer;
    this.recovery = recovery;
    this.watchers = new Watchers(core);
    this.changes = new Changes(watchers);
    this.expirer = new Expirer(core, this);
  }

  /** Returns the calling thread's open transaction, or null. */
  @Nullable Transaction ownTransaction() {
    return core.writeLock.isHeldByCurrentThread() ? open : null;
  }

  /** Runs work as a commit of its own, and returns once that is as durable as configured. */
  <R extends @Nullable Object> R write(Function<Transaction, R> work) {
    R result;
    List<Integer> watched;
    core.writeLock.lock();
    try {
      prepare();
      result = commit(work, expirer.beforeWrite());
      watched = changes.deliveredTables();
    } catch (PageDamage e) {
      throw core.noteDamage(e);
    } finally {
      core.writeLock.unlock();
    }
    if (core.settings.sync()) {
      sync();
    }
    if (!watched.isEmpty()) {
      watchers.awaitRoom(watched);
    }
    return result;
  }

  /** Runs upkeep as a commit that nobody waits for. */
  void writeUnforced(Function<Transaction, Boolean> work) {
    exclusively(() -> commit(work, Transaction.NOT_READ));
  }

  /** Runs upkeep that needs the write lock, and may {@link #commit}. */
  <R extends @Nullable Object> R exclusively(Supplier<R> action) {
    core.writeLock.lock();
    try {
      prepare();
      return action.get();
    } catch (PageDamage e) {
      throw core.noteDamage(e);
    } finally {
      core.writeLock.unlock();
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
    core.writeLock.lock();
    try {
      core.checkOpen(core.closing);
      recovery.repair();
    } finally {
      core.writeLock.unlock();
    }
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
    Transaction transaction = new Transaction(core, checkpointer, changes, expirer, now);
    open = transaction;
    try {
      R result = work.apply(transaction);
      if (transaction.prepare()) {
        logAndPublish(transaction);
      }
      return result;
    } finally {
      open = null;
      transaction.end();
    }
  }

  private void logAndPublish(Transaction transaction) {
    LogWriter log = core.log();
    Map<Integer, Long> drawn = ids.addTo(log, transaction.base());
    long number = core.committed.commit + 1;
    log.commit(number);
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
    if (core.writeLock.tryLock()) {
      try {
        if (open == null && !core.closing && !core.failure.isSet()) {
          core.log().mark();
        }
      } catch (StorageException | OutOfMemoryError e) {
        // The commits are durable all the same. If the failure sticks, the next write reports it.
      } finally {
        core.writeLock.unlock();
      }
    }
  }
}
