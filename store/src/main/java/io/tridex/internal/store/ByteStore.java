package io.tridex.internal.store;

import io.tridex.internal.checkpoint.StoreDirectory;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.host.StackRoom;
import io.tridex.internal.index.Pages;
import io.tridex.internal.link.Lag;
import io.tridex.internal.link.Tripwire;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.query.LiveQueries;
import io.tridex.internal.query.QueryScope;
import io.tridex.internal.query.RowSource;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.repair.Backup;
import io.tridex.internal.repair.Findings;
import io.tridex.internal.repair.Salvage;
import io.tridex.internal.repair.Verifier;
import io.tridex.internal.settings.Planning;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.state.State;
import io.tridex.internal.upkeep.Upkeep;
import io.tridex.internal.watch.Waiters;
import io.tridex.internal.watch.Watcher;
import io.tridex.internal.write.Transaction;
import io.tridex.internal.write.Writer;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An open store of tables of bytes: the one door to the engine. Safe for any number of threads.
 * Each way in first makes sure of its {@link StackRoom}.
 */
public final class ByteStore implements RowSource, AutoCloseable {

  private final Planning planning;
  private final Gate gate;
  private final Pages pages;
  private final LiveQueries queries;
  private final Writer writer;
  private final Waiters waiters;
  private final Upkeep upkeep;
  private final Backup backup;
  private final Verifier verifier;
  private final Gauges gauges;
  private final Closer closer;

  ByteStore(
      Planning planning,
      Gate gate,
      Pages pages,
      LiveQueries queries,
      Writer writer,
      Waiters waiters,
      Upkeep upkeep,
      Backup backup,
      Verifier verifier,
      Gauges gauges,
      Closer closer) {
    this.planning = planning;
    this.gate = gate;
    this.pages = pages;
    this.queries = queries;
    this.writer = writer;
    this.waiters = waiters;
    this.upkeep = upkeep;
    this.backup = backup;
    this.verifier = verifier;
    this.gauges = gauges;
    this.closer = closer;
  }

  public static ByteStore open(Disk disk, Settings settings) {
    StackRoom.ensure();
    return Opening.open(disk, settings, () -> StoreDirectory.claim(disk, settings));
  }

  /** Copies what can be read of a damaged store into a new one. */
  public static Findings salvage(Disk source, Disk target, Settings settings) {
    return Salvage.run(
        source,
        target,
        work -> {
          StoreDirectory.create(target, settings);
          // The mark of an unfinished copy keeps others out, in place of the lock.
          try (ByteStore store = Opening.open(target, settings, () -> () -> {})) {
            store.transaction(true, work);
            return store.measures().records();
          }
        });
  }

  @Override
  public @Nullable Row find(TableDef table, byte[] key, Row.Detail detail) {
    if (writer.ownTransaction() == null) {
      return queries.find(table, key, detail);
    }
    return write(transaction -> transaction.findUnexpired(table, key, detail));
  }

  /** See {@link LiveQueries#lend}. The thread must not be {@link #inTransaction}. */
  public byte @Nullable [] lend(TableDef table, byte[] key) {
    return queries.lend(table, key);
  }

  @Override
  public <R extends @Nullable Object> R read(Function<QueryScope, R> query) {
    if (writer.ownTransaction() == null) {
      return queries.read(query);
    }
    return write(transaction -> queries.readWithin(transaction, query));
  }

  @Override
  public <R extends @Nullable Object> R readAtLength(
      TableDef table, Function<QueryScope, R> query) {
    if (writer.ownTransaction() == null) {
      return queries.readAtLength(query);
    }
    return write(transaction -> queries.readAtLength(transaction, table, query));
  }

  public Planning planning() {
    return planning;
  }

  /**
   * Makes an attempt now and after commits to a table, until it gives a result or the time is up.
   *
   * @param view is equal for callers whose attempts fail alike
   */
  public <R> @Nullable R await(
      String call, TableDef table, Object view, long nanos, Supplier<@Nullable R> attempt)
      throws InterruptedException {
    enterOutsideTransaction(call);
    writer.checkWritable();
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    long start = System.nanoTime();
    R result = attempt.get();
    if (result != null || nanos <= 0) {
      return result;
    }
    try (Waiters.Waiter waiter = waiters.join(table.id(), view)) {
      while (result == null && waiter.await(nanos - (System.nanoTime() - start))) {
        gate.checkNotClosing();
        result = attempt.get();
      }
      return result;
    }
  }

  /** Unlike a query, it never makes a transaction fork. */
  @Override
  public TableDef definition(TableDef table) {
    return onBase(state -> state.table(table).def());
  }

  /** Returns the definitions of all tables, oldest first. */
  public List<TableDef> tables() {
    return onBase(State::definitions);
  }

  /** Returns the definition of the table with a name, or null. */
  public @Nullable TableDef table(String name) {
    return onBase(state -> state.named(name));
  }

  private <R extends @Nullable Object> R onBase(Function<State, R> query) {
    if (writer.ownTransaction() == null) {
      return queries.onCommitted(query);
    }
    return write(transaction -> query.apply(transaction.base()));
  }

  /**
   * Runs work in this thread's open transaction, or else as a commit of its own. In an open
   * transaction nothing is undone if it throws; see {@link Transaction#atomically}.
   */
  public <R extends @Nullable Object> R write(Function<Transaction, R> work) {
    StackRoom.ensure();
    Transaction own = writer.ownTransaction();
    if (own != null) {
      return writer.join(own, work);
    }
    writer.checkWritable();
    return upkeep.write(work);
  }

  /** Runs work all or nothing: as a commit, or as a savepoint of this thread's open transaction. */
  public <R extends @Nullable Object> R transaction(
      boolean unlimited, Function<Transaction, R> work) {
    if (!unlimited && writer.ownTransaction() == null) {
      return write(work);
    }
    return write(transaction -> transaction.atomically(unlimited, () -> work.apply(transaction)));
  }

  public boolean inTransaction() {
    return writer.ownTransaction() != null;
  }

  /**
   * Removes a table's expired records if they are many, with other threads' writes in between. A
   * write that reads an order would otherwise remove them all under the lock.
   */
  public void beforeOrderedWrite(TableDef table) {
    StackRoom.ensure();
    if (!inTransaction()) {
      upkeep.expireMany(table);
    }
  }

  public long nextId(TableDef table) {
    writer.checkWritable();
    return writer.nextId(table.id(), onBase(state -> state.table(table).counters()));
  }

  /** Starts a watcher between two commits, or within this thread's transaction. */
  public Watcher watch(TableDef table, Watcher.Listener listener) {
    StackRoom.ensure();
    return writer.watch(() -> definition(table), listener);
  }

  /** Lays a wire on a key of a table, or on all of it for null. */
  public Tripwire layWire(TableDef table, byte @Nullable [] key, Runnable alarm) {
    return writer.wires().lay(table.id(), key, alarm);
  }

  /** See {@link TableLink#endPart}. */
  public @Nullable Lag endPart(@Nullable Lag earlier) {
    return writer.endPart(earlier);
  }

  /** Sets part of the cache budget aside for the caller's own use. */
  public void reserveCache(long bytes) {
    pages.budget().reserveForValues(bytes);
  }

  public void sync() {
    StackRoom.ensure();
    gate.checkNotClosed();
    writer.sync();
  }

  public void compact() {
    enterOutsideTransaction("compact");
    writer.checkWritable();
    upkeep.compactAll();
  }

  public void backup(Disk target) {
    enterOutsideTransaction("backup");
    backup.copyTo(target);
  }

  public Findings verify() {
    enterOutsideTransaction("verify");
    return verifier.run();
  }

  public Measures measures() {
    return read(gauges::read);
  }

  @Override
  public void close() {
    enterOutsideTransaction("close");
    closer.close();
  }

  private void enterOutsideTransaction(String call) {
    StackRoom.ensure();
    if (inTransaction()) {
      throw new IllegalStateException(call + "() cannot be called inside a transaction");
    }
  }
}
