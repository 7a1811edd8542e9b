package io.tridex;

import io.tridex.error.CorruptionException;
import io.tridex.error.LimitException;
import io.tridex.error.SchemaException;
import io.tridex.error.StorageException;
import io.tridex.error.StoreLockedException;
import io.tridex.error.UniqueViolationException;
import io.tridex.internal.codec.RowFormat;
import io.tridex.internal.codec.ValueCache;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.FileDisk;
import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.host.StackRoom;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.schema.Schema;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.settings.Tuning;
import io.tridex.internal.store.ByteStore;
import io.tridex.internal.table.OpenSnapshot;
import io.tridex.internal.table.Reports;
import io.tridex.internal.table.StoredTable;
import io.tridex.internal.table.TypedTable;
import io.tridex.internal.view.TableAccess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A set of named tables in one directory, with transactions and snapshots across them. */
public final class Store implements AutoCloseable {
  private final ByteStore engine;
  private final Options options;
  private final ValueCache values;
  private final Schema schema;

  private Store(ByteStore engine, Options options) {
    this.engine = engine;
    this.options = options;
    this.values = new ValueCache(options.cacheBytes(), engine::reserveCache);
    this.schema = new Schema(engine, values, Index::specOf, options.isReadOnly());
  }

  /** Opens or creates a store with {@link Options#defaults()}; see {@link #open(Path, Options)}. */
  public static Store open(Path directory) {
    return open(directory, Options.defaults());
  }

  /**
   * Opens the store in a directory, or creates one if the directory is empty or missing. Recovers
   * from a crash by itself, in time proportional to what was written since the last checkpoint.
   *
   * @throws StoreLockedException if another open store uses the directory
   * @throws StorageException if the directory holds other files or a newer format; it is left as it
   *     is
   * @throws CorruptionException if log data that had been forced to disk is damaged
   */
  public static Store open(Path directory, Options options) {
    return open(new FileDisk(directory), options, Tuning.DEFAULT);
  }

  /** Creates an empty store on the heap, which is gone once it is closed. O(1). */
  public static Store inMemory() {
    return inMemory(Options.defaults());
  }

  /**
   * Creates an empty store on the heap, with the given clock and cache. O(1).
   *
   * @throws IllegalArgumentException if the options are read-only
   */
  public static Store inMemory(Options options) {
    if (options.isReadOnly()) {
      throw new IllegalArgumentException(
          "A store in memory starts empty, so it cannot be read-only");
    }
    return open(new MemoryDisk(), options, Tuning.DEFAULT);
  }

  /**
   * Copies what can be read of a damaged store into a new one, and reports what could not. The
   * source is not changed and must not be open for writing. Reads the whole log.
   *
   * @param target an empty or missing directory
   * @throws StorageException if the target cannot be used; a copy that was cut short refuses to
   *     open
   * @throws StoreLockedException if the source is open for writing
   */
  public static Report salvage(Path source, Path target) {
    return salvage(new FileDisk(source), new FileDisk(target), Tuning.DEFAULT);
  }

  /**
   * Opens or creates a table. An index that the table lacks, or whose version, kind or fields
   * changed, is built first, in O(n log n) and in one commit; reads go on meanwhile and other
   * writes wait. Stored indexes over JSON fields, and key order, are kept up whether or not they
   * are named. Otherwise it reads only a sample of records. After a failure, which names any record
   * at fault, the table and its indexes are as they were.
   *
   * @throws SchemaException if the key type or codec is not the stored one, if an index defined by
   *     a function is left out, or if such a function no longer gives the stored keys
   * @throws UniqueViolationException if the records violate a new unique index
   */
  @SafeVarargs
  public final <K, V> Table<K, V> table(
      String name, KeyType<K> keyType, Codec<V> codec, Index<V, ?>... indexes) {
    TableDef table = schema.open(name, keyType.encoding, codec, List.of(indexes));
    return new TypedTable<>(
        new TableAccess<>(engine, engine, table, new RowFormat<>(keyType.encoding, codec, values)),
        schema);
  }

  /**
   * Opens an existing table by its stored definition, for tools that lack the application's
   * classes. O(1).
   *
   * @throws SchemaException if there is no such table
   */
  public RawTable rawTable(String name) {
    return StoredTable.open(engine, schema, values, schema.require(name));
  }

  /** Returns the names of the tables, sorted. Reads no record. */
  public List<String> tableNames() {
    return engine.tables().stream().map(TableDef::name).sorted().toList();
  }

  /**
   * Deletes a table with its records and returns whether it existed. O(1) unless it is watched.
   * Later use of its {@code Table} objects gets a {@link SchemaException}.
   */
  public boolean dropTable(String name) {
    TableDef dropped =
        engine.<@Nullable TableDef>write(
            transaction -> {
              TableDef table = schema.find(name);
              if (table != null) {
                transaction.table(table).drop();
              }
              return table;
            });
    schema.release(dropped);
    return dropped != null;
  }

  /**
   * Deletes an index and returns whether it existed. O(1). Key order is named {@code "@key"}.
   *
   * @throws SchemaException if there is no such table
   */
  public boolean dropIndex(String table, String index) {
    return schema.dropIndex(table, index);
  }

  /**
   * Runs {@code work} as one commit, or undoes it if it throws; see {@link #transaction(Supplier)}.
   */
  public void transaction(Runnable work) {
    run(false, work);
  }

  /**
   * Makes all that this thread does to the store inside {@code work} one commit, and returns its
   * result. The work reads its own writes, and for expiry the clock stands still. An exception
   * rolls back and is rethrown. A nested call is a savepoint. Other writers wait; readers do not.
   * It costs the work and one commit.
   *
   * @throws LimitException from the write that would take the transaction past 1 GiB
   */
  public <R extends @Nullable Object> R transaction(Supplier<R> work) {
    return engine.transaction(false, transaction -> work.get());
  }

  /**
   * The same as {@link #transaction(Supplier)}, under a name of its own. Kotlin takes the lambda of
   * {@code transaction { ... }} for a {@code Runnable}, and so drops its result.
   */
  public <R extends @Nullable Object> R inTransaction(Supplier<R> work) {
    return transaction(work);
  }

  /**
   * Runs {@code work} as a {@linkplain #transaction(Supplier) transaction} that has no size limit,
   * in bounded memory. An exception undoes all of it. No log space is reclaimed until it ends, and
   * opening after a crash in it has to read past all that it wrote.
   */
  public void bulkLoad(Runnable work) {
    run(true, work);
  }

  /** Freezes all tables, and the time, as this thread sees them now. O(1). */
  public Snapshot snapshot() {
    return new OpenSnapshot(engine);
  }

  /**
   * Returns once every commit made so far is forced to disk. Of use with {@link Durability#ASYNC}.
   * At most one force.
   *
   * @throws StorageException if the force fails; those commits may then be lost, and no more are
   *     taken
   */
  public void sync() {
    engine.sync();
  }

  /**
   * Reclaims all the space of replaced, removed and expired records now, by rewriting the live
   * ones; reads and writes go on. The store also does this by itself. O(size of the log). A failure
   * loses no record.
   *
   * @throws IllegalStateException inside a transaction
   */
  public void compact() {
    engine.compact();
  }

  /**
   * Copies the store as it is now, while reads and writes go on. The copy is a store, forced to
   * disk; one that was cut short refuses to open. O(size of the files).
   *
   * @param target an empty or missing directory
   * @throws StorageException if the target is not empty or cannot be written; the store is unharmed
   * @throws CorruptionException if the log is damaged
   * @throws IllegalStateException inside a transaction
   */
  public void backup(Path target) {
    backup(new FileDisk(target));
  }

  /**
   * Checks every checksum, and every index against the log, while reads and writes go on. O(n log
   * n). Damage is reported, not thrown; damaged index files are then rebuilt.
   *
   * @throws IllegalStateException inside a transaction
   */
  public Report verify() {
    return Reports.of(engine.verify());
  }

  /** Returns sizes and counters. O(number of tables and files). */
  public Stats stats() {
    return Reports.of(engine.measures(), values);
  }

  /** Returns the options that the store was opened with. O(1). */
  public Options options() {
    return options;
  }

  /**
   * Waits for the write in progress, forces everything to disk and releases all files and threads.
   * It writes the index pages that changed, so that the next opening replays nothing. Closing again
   * does nothing. Listeners get about five seconds to take what is queued for them.
   *
   * <p>While the JVM is shutting down, it does not wait for a transaction that has called {@code
   * System.exit} or has stood still for five seconds. It then only forces the earlier commits.
   *
   * @throws IllegalStateException inside a transaction; the store stays open
   * @throws StorageException if the last writes fail; the store is closed all the same
   */
  @Override
  public void close() {
    StackRoom.ensure();
    try {
      engine.close();
      schema.releaseAll();
    } finally {
      values.clear();
    }
  }

  // Tests come in through these three, with a failing disk and small pages.

  static Store open(Disk disk, Options options, Tuning tuning) {
    ByteStore engine = ByteStore.open(disk, settings(options, tuning));
    try {
      return new Store(engine, options);
    } catch (RuntimeException | Error e) {
      engine.close();
      throw e;
    }
  }

  static Report salvage(Disk source, Disk target, Tuning tuning) {
    return Reports.of(ByteStore.salvage(source, target, settings(Options.defaults(), tuning)));
  }

  void backup(Disk target) {
    engine.backup(target);
  }

  private static Settings settings(Options options, Tuning tuning) {
    long cacheBytes = Math.min(options.cacheBytes(), tuning.maxCacheBytes());
    Duration timeout = options.writeTimeout();
    return new Settings(
        options.durability() == Durability.SYNC,
        options.isReadOnly(),
        cacheBytes,
        timeout == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout),
        options.clock(),
        tuning);
  }

  private void run(boolean unlimited, Runnable work) {
    engine.transaction(
        unlimited,
        transaction -> {
          work.run();
          return true;
        });
  }
}
