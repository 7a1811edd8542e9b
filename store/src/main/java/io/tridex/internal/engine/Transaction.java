package io.tridex.internal.engine;

import io.tridex.error.StorageException;
import io.tridex.internal.host.Guard;
import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.log.LogWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The open transaction. Its ops go to the log's buffer at once but are applied to the indexes as
 * late as possible. If it never has to read past them, they are applied to the committed state in
 * place, after the commit is logged, and no page is copied. Otherwise it forks: it pins the
 * committed state, which readers keep using, and applies them to a copy that the commit publishes.
 *
 * <p>Used by the holder of the write lock only. Each call into the store from within it runs under
 * it as a guard.
 */
public final class Transaction extends Guard {
  /** Stands for a time that has not been read yet. */
  static final long NOT_READ = Long.MIN_VALUE;

  /** What a rollback returns to. */
  private static final class Savepoint {
    final long logPosition;
    final long bytes;
    final Staged staged;
    final int stagedOps;
    final int changes;

    /** The state under {@link #staged}, kept from when those ops are first applied. */
    @Nullable PinnedState base;

    Savepoint(Transaction of) {
      logPosition = of.log.position();
      bytes = of.bytes;
      staged = of.staged;
      stagedOps = of.staged.ops.size();
      changes = of.changes.size();
    }
  }

  final Core core;
  final ChangeSet changes;
  final Expirer expirer;

  /** The log's end when the transaction began. */
  final long startAddress;

  private final LogWriter log;
  private final Checkpointer checkpointer;
  private final Deque<Savepoint> savepoints = new ArrayDeque<>(0);
  private Staged staged = new Staged();
  private @Nullable State fork;
  private Epochs.@Nullable Pin committedPin;
  private long bytes;
  private boolean bulk;

  /** Whether a table of the fork may have a {@link Backlog}. */
  private boolean backlogged;

  private long now;

  /** Why it is in an unknown state, if it is. */
  private @Nullable Throwable broken;

  Transaction(Core core, Checkpointer checkpointer, ChangeSet changes, Expirer expirer, long now) {
    this.core = core;
    this.log = core.log();
    this.checkpointer = checkpointer;
    this.changes = changes;
    this.expirer = expirer;
    this.now = now;
    this.startAddress = log.end();
  }

  /** Returns the time, which stands still from its first reading. */
  public long now() {
    if (now == NOT_READ) {
      now = core.now();
    }
    return now;
  }

  @Override
  protected void enter() {
    core.writeLock.noteCall();
  }

  /** A full heap may have left a write half done, and so rules out a commit. */
  @Override
  protected void leave(@Nullable Throwable failure) {
    if (failure instanceof OutOfMemoryError && broken == null) {
      broken = failure;
    }
  }

  /** Returns the writes of one table. */
  public TableWriter table(TableDef table) {
    return new TableWriter(this, base().table(table).def);
  }

  /** Returns an id for a new table or index. */
  public int newDefinitionId() {
    return core.newDefinitionId();
  }

  /**
   * Creates a table or changes its set of indexes. The caller then rewrites the records for new
   * ones.
   */
  public void define(TableDef table) {
    stageAndApply(new Op.Define(table));
  }

  /** Returns a number that changes whenever the transaction writes. */
  public long version() {
    return log.position();
  }

  /**
   * Returns the state without the staged ops. Definitions are never staged, so they are current.
   */
  State base() {
    checkUsable();
    return fork == null ? core.committed : fork;
  }

  /** As {@link #state}, with every index complete, so that any order can be read. */
  State wholeState() {
    if (!staged.ops.isEmpty() || backlogged) {
      applyStaged(true);
    }
    return base();
  }

  /** Returns the state with everything that the transaction has done, for lookups by key. */
  State state() {
    if (!staged.ops.isEmpty()) {
      applyStaged(false);
    }
    return base();
  }

  /** Returns whether a record has expired, and is only waiting to be removed. */
  boolean hasExpired(Row row) {
    return row.expiry() != Row.NEVER && row.expiry() <= now();
  }

  /** Returns the record with a key, also if it has expired. */
  @Nullable Row find(TableDef table, byte[] key, long hash, Row.Detail detail) {
    TableState applied = base().table(table);
    Op last = staged.lastOn(table.id(), key, hash);
    if (last == null) {
      return applied.find(key, hash, detail);
    }
    return last instanceof Op.Put put && put.row().hasKey(key) ? put.row() : null;
  }

  /** Logs an op on the record whose key has the given hash. */
  void stage(Op op, long keyHash) {
    stage(op);
    touch(keyHash);
  }

  /** Notes a key that the op staged last changes. */
  void touch(long keyHash) {
    staged.touch(keyHash);
  }

  /** Returns whether another op would make the transaction fork. */
  boolean isLarge() {
    return staged.ops.size() >= core.stagedOps
        || staged.bytes >= core.tuning.partBytes()
        || isWide();
  }

  private boolean isWide() {
    return staged.pageBytes > core.dirtyLimit();
  }

  void stageAndApply(Op op) {
    // A backlog belongs to one definition of its table.
    wholeState();
    stage(op);
    applyStaged(true);
  }

  void stage(Op op) {
    if (isLarge()) {
      applyStaged(false);
    }
    byte[] entry = op.entry();
    if (!bulk) {
      Limits.check(
          "With this write the transaction", bytes + entry.length, core.tuning.transactionBytes());
      bytes += entry.length;
    }
    long address = log.add(entry);
    if (op instanceof Op.Put put) {
      put.row().address = address;
      put.row().provisional = true;
    } else if (op instanceof Op.Relocate relocate) {
      relocate.row().address = address;
    }
    staged.ops.add(op);
    if (op instanceof Op.Put put) {
      weigh(put.row());
      weigh(put.old());
    } else if (op instanceof Op.Remove remove) {
      weigh(remove.old());
    } else {
      staged.bytes += entry.length;
    }
  }

  private void weigh(@Nullable Row row) {
    if (row != null) {
      staged.bytes += row.entry.length;
      staged.pageBytes += row.pageBytes(core.tuning.geometry().leafBytes());
    }
  }

  private void applyStaged(boolean whole) {
    State state = base();
    try {
      if (fork == null) {
        committedPin = core.epochs.pin();
        state = state.copy();
        fork = state;
      }
      for (Savepoint savepoint : savepoints) {
        if (savepoint.base != null) {
          break;
        }
        drainBacklogs(state);
        savepoint.base = new PinnedState(state, 0);
      }
      if (bulk && !whole && core.pages.isEvicting()) {
        startBacklogs(state);
      }
      staged.applyTo(state, () -> checkpointer.startIfDue(this));
      staged = new Staged();
      if (backlogged && (whole || state.backlogBytes() > backlogLimit())) {
        drainBacklogs(state);
      }
      checkpointer.startIfDue(this);
    } catch (RuntimeException | Error e) {
      broken = e;
      throw e;
    }
  }

  private void startBacklogs(State state) {
    for (Op op : staged.ops) {
      if (op instanceof Op.Put put) {
        state.startBacklog(put.row().table);
      }
    }
    backlogged = true;
    core.pages.reserveForUnpaged(backlogLimit());
  }

  private void drainBacklogs(State state) {
    if (backlogged) {
      state.drainBacklogs(() -> checkpointer.startIfDue(this));
      backlogged = false;
    }
  }

  private long backlogLimit() {
    return core.settings.cacheBytes() * 3 / 8;
  }

  /**
   * Runs work that is undone if it throws.
   *
   * @param unlimited whether its writes are free of the limit on a transaction
   */
  public <R extends @Nullable Object> R atomically(boolean unlimited, Supplier<R> work) {
    Savepoint savepoint = new Savepoint(this);
    savepoints.push(savepoint);
    boolean wasBulk = bulk;
    bulk |= unlimited;
    try {
      return work.get();
    } catch (Throwable e) {

      rollBackTo(savepoint);
      throw e;
    } finally {
      bulk = wasBulk;
      savepoints.pop();
      if (savepoint.base != null) {
        savepoint.base.close();
      }
    }
  }

  private void rollBackTo(Savepoint savepoint) {
    log.rollBackTo(savepoint.logPosition);
    bytes = savepoint.bytes;
    changes.truncate(savepoint.changes);
    staged = savepoint.staged;
    staged.ops.subList(savepoint.stagedOps, staged.ops.size()).clear();
    if (savepoint.base != null) {
      fork = savepoint.base.state.copy();
    }
  }

  /**
   * Returns every state that the transaction can still continue from, but for the committed one.
   */
  Stream<State> states() {
    Stream<State> saved =
        savepoints.stream().flatMap(s -> Stream.ofNullable(s.base)).map(base -> base.state);
    return Stream.concat(Stream.ofNullable(fork), saved);
  }

  /** Does all that can fail without harm, and returns whether there is anything to commit. */
  boolean prepare() {
    checkUsable();
    // Only a fork can have its pages written out as it goes without holding up the readers.
    if (fork != null || isWide()) {
      wholeState();
    }
    return fork != null || !staged.ops.isEmpty();
  }

  /** Makes the logged commit visible. The caller has closed the latch of live readers. */
  void publish(long commit) {
    if (fork != null) {
      core.committed = fork;
    }
    State state = core.committed;
    staged.applyTo(state, checkpointer::spillIfOverfull);
    state.commit = commit;
  }

  void end() {
    log.abort();
    changes.clear();
    if (committedPin != null) {
      committedPin.close();
      core.pages.reserveForUnpaged(0);
    }
  }

  private void checkUsable() {
    if (broken instanceof PageDamage damage) {
      throw damage;
    } else if (broken != null) {
      throw new StorageException(
          "The transaction cannot go on after this failure: " + broken, broken);
    }
  }
}
