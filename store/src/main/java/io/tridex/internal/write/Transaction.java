package io.tridex.internal.write;

import static java.util.Objects.requireNonNull;

import io.tridex.error.StorageException;
import io.tridex.internal.checkpoint.Checkpointer;
import io.tridex.internal.checkpoint.Uncommitted;
import io.tridex.internal.host.Guard;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.index.Pages;
import io.tridex.internal.lock.WriteLock;
import io.tridex.internal.log.LogWriter;
import io.tridex.internal.query.OwnWrites;
import io.tridex.internal.record.Limits;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.Reindexing;
import io.tridex.internal.state.State;
import io.tridex.internal.state.TableState;
import io.tridex.internal.watch.ChangeSet;
import io.tridex.internal.watch.Tripwires;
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
 * <p>One object serves each transaction of a store in turn, for the holder of the write lock only.
 * Each call into the store from within it runs under it as a guard.
 */
public final class Transaction extends Guard implements OwnWrites, Uncommitted {
  /** Stands for a time that has not been read yet. */
  public static final long NOT_READ = Long.MIN_VALUE;

  final ChangeSet changes;
  final Tripwires wires;
  final ExpiryQueue expiries;
  final KeyLookup keys;

  private final Settings settings;
  private final LogWriter log;
  private final Pages pages;
  private final WriteLock writeLock;
  private final Runnable checkpointIfDue;
  private final Reindexing inFork;
  private final Reindexing inPlace;

  private final Staged firstStaged = new Staged();
  private final Deque<Savepoint> savepoints = new ArrayDeque<>(0);
  private @Nullable State committed;
  private long startAddress;
  private Staged staged = firstStaged;
  private @Nullable Fork fork;
  private @Nullable TableWriter lastTable;
  private long bytes;
  private boolean bulk;
  private long now;

  /** Why it is in an unknown state, if it is. */
  private @Nullable Throwable broken;

  Transaction(
      Settings settings,
      LogWriter log,
      Pages pages,
      WriteLock writeLock,
      Checkpointer checkpointer,
      ChangeSet changes,
      Tripwires wires,
      ExpiryQueue expiries) {
    this.settings = settings;
    this.log = log;
    this.pages = pages;
    this.writeLock = writeLock;
    this.changes = changes;
    this.wires = wires;
    this.expiries = expiries;
    this.checkpointIfDue = () -> checkpointer.startIfDue(this);
    this.keys = new KeyLookup(this, pages, settings);
    this.inFork = new Reindexing(checkpointIfDue);
    this.inPlace = new Reindexing(checkpointer::spillIfOverfull);
  }

  /** Begins on a state, at a time or {@link #NOT_READ}. */
  void begin(State state, long time) {
    committed = state;
    now = time;
    startAddress = log.end();
  }

  /** Returns the time, which stands still from its first reading. */
  @Override
  public long now() {
    if (now == NOT_READ) {
      now = settings.clock().millis();
    }
    return now;
  }

  @Override
  protected void enter() {
    writeLock.noteCall();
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
    TableState state = base().table(table);
    if (lastTable == null || !lastTable.isFor(state.def())) {
      lastTable = new TableWriter(this, state);
    }
    return lastTable;
  }

  /** Returns an id for a new table or index. */
  public int newDefinitionId() {
    return committed().newDefinitionId();
  }

  /**
   * Creates a table or changes its set of indexes. The caller then rewrites the records for new
   * ones.
   */
  public void define(TableDef table) {
    stageAndApply(new Op.Define(table));
    wires.touch(table.id(), null);
  }

  /** Returns a number that changes whenever the transaction writes. */
  public long version() {
    return log.position();
  }

  /**
   * Returns the state without the staged ops. Definitions are never staged, so they are current.
   */
  public State base() {
    checkUsable();
    return fork == null ? committed() : fork.state();
  }

  /** Returns the state that it began on. */
  State committed() {
    return requireNonNull(committed);
  }

  int labelBits() {
    return settings.tuning().labelBits();
  }

  boolean isForked() {
    return fork != null;
  }

  /** Returns whether no index entry is waiting in a backlog. */
  boolean isWhole() {
    return fork == null || fork.isWhole();
  }

  Staged staged() {
    return staged;
  }

  /** Returns the staged ops, and those that a rollback could bring back. */
  Stream<Staged> allStaged() {
    return Stream.concat(Stream.of(staged), savepoints.stream().map(savepoint -> savepoint.staged))
        .distinct();
  }

  /** As {@link #state}, with every index complete, so that any order can be read. */
  @Override
  public State wholeState() {
    if (!staged.isEmpty() || !isWhole()) {
      applyStaged(true);
    }
    return base();
  }

  /** Returns the state with everything that the transaction has done, for lookups by key. */
  public State state() {
    if (!staged.isEmpty()) {
      applyStaged(false);
    }
    return base();
  }

  @Override
  public void expireAll(TableDef table) {
    table(table).expireAll();
  }

  @Override
  public void keepAddresses() {
    log.flush();
  }

  /** Returns whether a record has expired, and is only waiting to be removed. */
  boolean hasExpired(Row row) {
    return row.expiry() != Row.NEVER && row.expiry() <= now();
  }

  /** Returns the unexpired record with a key, or null. It changes nothing. */
  public @Nullable Row findUnexpired(TableDef table, byte[] key, Row.Detail detail) {
    Row row = keys.find(table, key, detail);
    return row == null || hasExpired(row) ? null : row;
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
    return staged.size() >= settings.stagedOps()
        || staged.bytes() >= settings.tuning().partBytes()
        || isWide();
  }

  private boolean isWide() {
    return staged.pageBytes() > pages.budget().dirtyLimit();
  }

  /** Logs an op and applies it at once, which forks. */
  public void stageAndApply(Op op) {
    // A backlog belongs to one definition of its table.
    wholeState();
    stage(op);
    applyStaged(true);
  }

  /** Logs an op, to be applied later. Neither lookups by key nor watchers learn of it. */
  public void stage(Op op) {
    // Or HotSpot compiles all of the log into each caller; see Pages.
    Guard.APART.apply(Transaction::stageApart, this, op);
  }

  private Op stageApart(Op op) {
    if (isLarge()) {
      applyStaged(false);
    }
    if (op instanceof Op.Put put) {
      keys.willPut(put.row());
    }
    byte[] entry = op.entry();
    if (!bulk) {
      Limits.check(
          "With this write the transaction",
          bytes + entry.length,
          settings.tuning().transactionBytes());
      bytes += entry.length;
    }
    log.requireFormat(op.format());
    staged.add(op, entry.length, log.add(entry), pages.geometry().changeBytes());
    return op;
  }

  private void applyStaged(boolean whole) {
    checkUsable();
    try {
      if (fork == null) {
        fork = new Fork(committed(), pages, settings.cacheBytes(), inFork, checkpointIfDue);
      }
      for (Savepoint savepoint : savepoints) {
        if (savepoint.base != null) {
          break;
        }
        fork.drainBacklogs();
        savepoint.pin = fork.state().pin();
        savepoint.base = fork.state().copy();
      }
      fork.apply(staged, bulk && !whole);
      staged = new Staged();
      fork.settle(whole);
    } catch (RuntimeException | Error e) {
      broken = e;
      throw e;
    }
  }

  /**
   * Runs work that is undone if it throws.
   *
   * @param unlimited whether its writes are free of the limit on a transaction
   */
  public <R extends @Nullable Object> R atomically(boolean unlimited, Supplier<R> work) {
    Savepoint savepoint =
        new Savepoint(log.position(), bytes, staged, changes.size(), wires.touches());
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
      if (savepoint.pin != null) {
        savepoint.pin.close();
      }
    }
  }

  private void rollBackTo(Savepoint savepoint) {
    log.rollBackTo(savepoint.logPosition);
    bytes = savepoint.bytes;
    changes.truncate(savepoint.changes);
    wires.truncate(savepoint.touches);
    staged = savepoint.staged;
    staged.truncate(savepoint.stagedOps);
    if (savepoint.base != null) {
      requireNonNull(fork).returnTo(savepoint.base);
    }
  }

  @Override
  public long startAddress() {
    return startAddress;
  }

  @Override
  public Stream<State> states() {
    return Stream.concat(
        Stream.ofNullable(fork).map(Fork::state),
        savepoints.stream().flatMap(savepoint -> Stream.ofNullable(savepoint.base)));
  }

  /** Does all that can fail without harm, and returns whether there is anything to commit. */
  boolean prepare() {
    checkUsable();
    // Only a fork can have its pages written out as it goes without holding up the readers.
    if (fork != null || isWide()) {
      wholeState();
    }
    return fork != null || !staged.isEmpty();
  }

  /** Applies what is still staged to its {@link #base}, once the commit is logged. */
  void applyRest(State base) {
    staged.applyTo(base, inPlace);
    staged.published(base);
  }

  /** Forgets all, so that the next one can begin. It needs no heap. */
  void end() {
    keys.end();
    Fork ended = fork;
    fork = null;
    committed = null;
    broken = null;
    bytes = 0;
    bulk = false;
    savepoints.clear();
    staged = firstStaged;
    staged.clear();
    log.abort();
    changes.clear();
    wires.truncate(0);
    if (ended != null) {
      ended.end();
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
