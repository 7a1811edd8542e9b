package io.tridex.internal.engine;

import io.tridex.error.CorruptionException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.host.Preload;
import io.tridex.internal.host.StackRoom;
import io.tridex.internal.index.PageDamage;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An open store of tables of bytes: the one door to the engine. Safe for any number of threads.
 * Each way in first makes sure of its {@link StackRoom}.
 */
public final class ByteStore implements RowSource, AutoCloseable {
  /** Sizes and counters; see {@code io.tridex.Stats}. */
  public record Figures(
      long records,
      long commit,
      long liveBytes,
      long logBytes,
      long indexBytes,
      long pageHeapBytes,
      long pageLoads,
      long forces,
      long checkpoints) {}

  /** The committed state cannot be read until it is repaired. */
  private static final class HalfApplied extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  static {
    Preload.classes(MethodHandles.lookup(), List.of(HalfApplied.class, Watcher.Ending.class));
  }

  private final Core core;

  private final Checkpointer checkpointer;

  private final Writer writer;
  private final Upkeep upkeep;
  private final Closer closer;
  private final Function<Function<QueryScope, ?>, @Nullable Object> onCommitted =
      this::readCommitted;

  ByteStore(Core core, Runnable unlock) {
    this.core = core;

    checkpointer = new Checkpointer(core);
    Recovery recovery = new Recovery(core, checkpointer);
    recovery.open();
    writer = new Writer(core, checkpointer, recovery);
    upkeep = new Upkeep(core, this, writer, checkpointer);
    closer = new Closer(core, writer, checkpointer, upkeep, unlock);
  }

  public static ByteStore open(Disk disk, Settings settings) {
    StackRoom.ensure();
    return Opening.open(disk, settings, () -> StoreDirectory.claim(disk, settings));
  }

  void startUpkeep() {
    if (core.log != null) {
      upkeep.start();
    }
  }

  @Override
  public @Nullable Row find(TableDef table, byte[] key, Row.Detail detail) {
    if (writer.ownTransaction() == null) {
      return readLive(reading -> reading.find(table, key, detail));
    }
    return write(
        transaction -> {
          Row row = transaction.find(table, key, core.hash(key, 0, key.length), detail);
          return row == null || transaction.hasExpired(row) ? null : row;
        });
  }

  @Override
  public <R extends @Nullable Object> R read(Function<QueryScope, R> query) {
    if (writer.ownTransaction() == null) {
      return readLive(query);
    }
    return write(transaction -> query.apply(QueryScope.of(transaction)));
  }

  /** Unlike a query, it never makes a transaction fork. */
  @Override
  public TableDef definition(TableDef table) {
    return onBase(state -> state.table(table).def);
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
      return readLive(reading -> query.apply(reading.state));
    }
    return write(transaction -> query.apply(transaction.base()));
  }

  @SuppressWarnings("unchecked") // It is what the query returned.
  private <R extends @Nullable Object> R readLive(Function<QueryScope, R> query) {
    StackRoom.ensure();
    for (boolean damaged = false; ; ) {
      try {
        return (R) core.liveReaders.apply(onCommitted, query);
      } catch (QueryScope.TooSlow e) {
        try (PinnedState frozen = readLive(QueryScope::freeze)) {
          return frozen.read(query);
        }
      } catch (HalfApplied e) {
        // It is repaired below.
      } catch (PageDamage e) {
        CorruptionException error = core.noteDamage(e);
        if (damaged || core.failure.isSet()) {
          throw error;
        }
        damaged = true;
      }
      writer.repair();
    }
  }

  private @Nullable Object readCommitted(Function<QueryScope, ?> query) {
    core.checkOpen(core.closed);
    if (core.halfApplied) {
      throw new HalfApplied();
    }
    return query.apply(QueryScope.live(core.committed));
  }

  /**
   * Runs work in this thread's open transaction, or else as a commit of its own. In an open
   * transaction nothing is undone if it throws; see {@link Transaction#atomically}.
   */
  public <R extends @Nullable Object> R write(Function<Transaction, R> work) {
    StackRoom.ensure();
    Transaction own = writer.ownTransaction();
    if (own == null) {
      checkWritable();
      upkeep.beforeWrite();
      R result = writer.write(work);
      upkeep.afterWrite();
      return result;
    }
    try {
      return own.apply(work, own);
    } catch (PageDamage e) {
      throw core.noteDamage(e);
    }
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
    if (core.log != null && !inTransaction()) {
      writer.expirer.removeAll(table);
    }
  }

  public long nextId(TableDef table) {
    checkWritable();
    return writer.ids.next(table.id(), onBase(state -> state.table(table).counters));
  }

  /** Starts a watcher between two commits, or within this thread's transaction. */
  public Watcher watch(TableDef table, Watcher.Listener listener) {
    StackRoom.ensure();
    return core.writeLock.get(
        () -> {
          core.checkOpen(core.closing);
          return writer.watchers.add(definition(table), listener);
        });
  }

  /** Sets part of the cache budget aside for the caller's own use. */
  public void reserveCache(long bytes) {
    core.pages.reserveForValues(bytes);
  }

  public void sync() {
    StackRoom.ensure();
    core.checkOpen(core.closed);
    if (core.log != null) {
      writer.sync();
    }
  }

  public void compact() {
    enterOutsideTransaction("compact");
    checkWritable();
    upkeep.compactAll();
  }

  public void backup(Disk target) {
    enterOutsideTransaction("backup");
    new Backup(core, checkpointer, target).run();
  }

  public Findings verify() {
    enterOutsideTransaction("verify");
    return new Verifier(core, checkpointer).run(this);
  }

  public Figures figures() {
    return read(
        reading ->
            new Figures(
                reading.tables().stream().mapToLong(reading::size).sum(),
                reading.state.commit,
                reading.state.liveBytes(),
                core.logBytes(0, Long.MAX_VALUE),
                core.pages.files().bytes(),
                core.pages.heapBytes(),
                core.pages.loads(),
                core.log == null ? 0 : core.log.forces(),
                checkpointer.files.count()));
  }

  @Override
  public void close() {
    enterOutsideTransaction("close");
    closer.close();
  }

  private void checkWritable() {
    if (core.log == null) {
      core.checkOpen(core.closed);
      throw new UnsupportedOperationException(
          "The store in " + core.disk.path("") + " was opened read-only");
    }
  }

  private void enterOutsideTransaction(String call) {
    StackRoom.ensure();
    if (inTransaction()) {
      throw new IllegalStateException(call + "() cannot be called inside a transaction");
    }
  }
}
