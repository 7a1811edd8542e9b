package io.tridex.internal.write;

import static java.util.Objects.requireNonNull;

import io.tridex.error.StorageException;
import io.tridex.internal.checkpoint.Checkpointer;
import io.tridex.internal.checkpoint.Recovery;
import io.tridex.internal.host.Guard;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.index.Pages;
import io.tridex.internal.link.Lag;
import io.tridex.internal.lock.CommittedState;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.lock.IndexHealth;
import io.tridex.internal.lock.WriteLock;
import io.tridex.internal.log.FirstFailure;
import io.tridex.internal.log.Log;
import io.tridex.internal.log.LogWriter;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.state.Counters;
import io.tridex.internal.state.State;
import io.tridex.internal.watch.ChangeSet;
import io.tridex.internal.watch.Tripwires;
import io.tridex.internal.watch.Watcher;
import io.tridex.internal.watch.Watchers;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The commit protocol: take the write lock, run the work, log it, publish it, let go, await the
 * force. A failure before the commit is logged leaves no trace. After that the commit stands,
 * whatever fails.
 */
public final class Writer {
  /** What a write returns, if it changed watched tables. */
  private record Watched(@Nullable Object result, List<Integer> tables) {}

  private final String directory;
  private final Settings settings;
  private final Log log;
  private final Pages pages;
  private final FirstFailure failure;
  private final WriteLock writeLock;
  private final Gate gate;
  private final IndexHealth health;
  private final CommittedState committed;
  private final Checkpointer checkpointer;
  private final Recovery recovery;
  private final Watchers watchers;
  private final ExpiryQueue expiries;
  private final DrawnIds ids = new DrawnIds();

  // These, and the next, are guarded by the write lock.
  private final ChangeSet changes;
  private @Nullable Transaction open;

  /** The object that serves each transaction, once there has been one. */
  private @Nullable Transaction reused;

  /** Whether the open transaction is logged, and not yet published and delivered. */
  private boolean unsettled;

  private final Guard ending =
      new Guard() {
        @Override
        protected void leave(@Nullable Throwable failure) {
          end(failure);
        }
      };

  /** Made ahead, since nothing may fail between logging a commit and publishing it. */
  private final Consumer<State> applyRest = this::applyRest;

  // Made ahead, so that a write need not allocate them.
  private final BiFunction<LongSupplier, Function<Transaction, ?>, @Nullable Object> writeLocked =
      this::writeLocked;
  private final BiFunction<Transaction, Function<Transaction, ?>, @Nullable Object> run = this::run;

  /** The address after the last commit. */
  private volatile long commitEnd;

  public Writer(
      String directory,
      Settings settings,
      Log log,
      Pages pages,
      FirstFailure failure,
      WriteLock writeLock,
      Gate gate,
      IndexHealth health,
      CommittedState committed,
      Checkpointer checkpointer,
      Recovery recovery,
      Watchers watchers,
      ExpiryQueue expiries) {
    this.directory = directory;
    this.settings = settings;
    this.log = log;
    this.pages = pages;
    this.failure = failure;
    this.writeLock = writeLock;
    this.gate = gate;
    this.health = health;
    this.committed = committed;
    this.checkpointer = checkpointer;
    this.recovery = recovery;
    this.watchers = watchers;
    this.expiries = expiries;
    this.changes = new ChangeSet(watchers);
  }

  /** Returns the calling thread's open transaction, or null. */
  public @Nullable Transaction ownTransaction() {
    return writeLock.isHeldByCurrentThread() ? open : null;
  }

  /** Throws if the store is read-only. */
  public void checkWritable() {
    if (!log.isWritable()) {
      gate.checkNotClosed();
      throw new UnsupportedOperationException(
          "The store in " + directory + " was opened read-only");
    }
  }

  /** Runs work in the calling thread's open transaction. Nothing is undone if it throws. */
  public <R extends @Nullable Object> R join(Transaction own, Function<Transaction, R> work) {
    try {
      return own.apply(work, own);
    } catch (PageDamage e) {
      throw health.noteDamage(e);
    }
  }

  /**
   * Runs work as a commit of its own, and returns once that is as durable as configured.
   *
   * @param before runs first under the lock, may {@link #commit}, and gives the time for the work
   */
  @SuppressWarnings({"unchecked", "NullAway"}) // It is what the work returned.
  public <R extends @Nullable Object> R write(LongSupplier before, Function<Transaction, R> work) {
    Object outcome;
    try {
      outcome = writeLock.apply(writeLocked, before, work);
    } catch (PageDamage e) {
      throw health.noteDamage(e);
    }
    if (settings.sync()) {
      sync();
    }
    if (outcome instanceof Watched watched) {
      watchers.awaitRoom(watched.tables);
      return (R) watched.result;
    }
    return (R) outcome;
  }

  private @Nullable Object writeLocked(LongSupplier before, Function<Transaction, ?> work) {
    prepare();
    Object result = commit(work, before.getAsLong());
    return changes.deliveredTables().isEmpty()
        ? result
        : new Watched(result, changes.deliveredTables());
  }

  /** Runs upkeep as a commit that nobody waits for. */
  public void writeUnforced(Function<Transaction, Boolean> work) {
    exclusively(() -> commit(work, Transaction.NOT_READ));
  }

  /** Runs upkeep that needs the write lock, and may {@link #commit}. */
  public <R extends @Nullable Object> R exclusively(Supplier<R> action) {
    try {
      return writeLock.get(
          () -> {
            prepare();
            return action.get();
          });
    } catch (PageDamage e) {
      throw health.noteDamage(e);
    }
  }

  public void runExclusively(Runnable action) {
    exclusively(
        () -> {
          action.run();
          return true;
        });
  }

  /** Draws a table's next id, which the next commit logs. Any thread may. */
  public long nextId(int table, Counters counters) {
    return ids.next(table, counters);
  }

  /** Starts a watcher between two commits, or within this thread's transaction. */
  public Watcher watch(Supplier<TableDef> table, Watcher.Listener listener) {
    return writeLock.get(
        () -> {
          gate.checkNotClosing();
          return watchers.add(table.get(), listener);
        });
  }

  public Tripwires wires() {
    return watchers.wires();
  }

  /** See {@link ChangeSet#endPart}. The thread must have a transaction open. */
  public @Nullable Lag endPart(@Nullable Lag earlier) {
    writeLock.checkHeld();
    return changes.endPart(earlier);
  }

  /** Brings the indexes level with the log, for a reader that found them damaged or behind. */
  public void repair() {
    writeLock.run(
        () -> {
          gate.checkNotClosing();
          recovery.repair();
        });
  }

  private void prepare() {
    gate.checkNotClosing();
    failure.check();
    recovery.repair();
  }

  /** Runs one transaction, at a time or {@link Transaction#NOT_READ}. Holder of the lock only. */
  @SuppressWarnings("unchecked") // It is what the work returned.
  public <R extends @Nullable Object> R commit(Function<Transaction, R> work, long now) {
    recovery.repair(); // The commit before, under the same lock, may call for it.
    checkpointer.startIfDue(null);
    changes.begin();
    if (reused == null) {
      reused =
          new Transaction(
              settings,
              log.writer(),
              pages,
              writeLock,
              checkpointer,
              changes,
              watchers.wires(),
              expiries);
    }
    reused.begin(committed.forWriter(), now);
    return (R) ending.apply(run, reused, work);
  }

  private @Nullable Object run(Transaction transaction, Function<Transaction, ?> work) {
    open = transaction;
    Object result = work.apply(transaction);
    if (transaction.prepare()) {
      logAndPublish(transaction);
    }
    return result;
  }

  private void end(@Nullable Throwable thrown) {
    if (unsettled && thrown != null) {
      committed.noteHalfApplied(thrown);
      changes.lose(thrown);
      watchers.waiters().committed(null);
      watchers.wires().committed();
    }
    unsettled = false;
    Transaction ended = open;
    open = null;
    if (ended != null) {
      ended.end();
    }
  }

  private void logAndPublish(Transaction transaction) {
    LogWriter out = log.writer();
    State base = transaction.base();
    Map<Integer, Long> drawn = ids.addTo(out, base);
    long number = base.commit() + 1;
    Guard.APART.apply(Writer::log, out, base);
    unsettled = true;
    commitEnd = out.end();
    committed.publish(base, applyRest, number);
    changes.deliver(number, commitEnd);
    watchers.waiters().committed(health.isHalfApplied() ? null : base);
    watchers.wires().committed();
    unsettled = false;
    ids.logged(drawn);
  }

  /** The log's code is long, and compiling it apart lets the rest be compiled sooner. */
  private static State log(LogWriter out, State base) {
    out.commit(base.commit() + 1);
    return base;
  }

  private void applyRest(State base) {
    requireNonNull(open).applyRest(base);
  }

  /** Returns once every commit so far is on disk. */
  public void sync() {
    if (log.isWritable()) {
      log.writer().force(commitEnd);
      mark();
    }
  }

  /**
   * Notes in the log how much has been forced, unless a writer is at work whose frame will tell.
   */
  public void mark() {
    try {
      writeLock.runIfFree(
          () -> {
            if (open == null && !gate.isClosing() && !failure.isSet()) {
              log.writer().mark();
            }
          });
    } catch (StorageException | OutOfMemoryError e) {
      // The commits are durable all the same. If the failure sticks, the next write reports it.
    }
  }
}
