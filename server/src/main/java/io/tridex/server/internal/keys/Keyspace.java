package io.tridex.server.internal.keys;

import static java.util.Objects.requireNonNull;

import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.command.Deadline;
import io.tridex.server.internal.session.Watches;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Every write of a plain key, so that none can forget to tell those who watch it. */
final class Keyspace {
  private final Store store;
  private final Table<byte[], byte[]> table;
  private final Watches watches;

  Keyspace(Store store, Table<byte[], byte[]> table, Watches watches) {
    this.store = store;
    this.table = table;
    this.watches = watches;
  }

  /** Sets a value, and its expiry or none. */
  void put(byte[] key, byte[] value, @Nullable Deadline deadline) {
    if (deadline == null) {
      table.put(key, value);
    } else {
      deadline.put(store, table, key, value);
    }
    watches.written(key);
  }

  /** Replaces a value, or null for none, by a function of it. Keeps the expiry. */
  byte[] edit(byte[] key, UnaryOperator<byte @Nullable []> function) {
    byte[] value = table.compute(key, (same, old) -> function.apply(old));
    watches.written(key);
    return requireNonNull(value);
  }

  boolean remove(byte[] key) {
    return noting(key, table.remove(key));
  }

  /** Moves a value with its expiry to another key. */
  void rename(byte[] from, byte[] to) {
    Deadline deadline = Deadline.at(table.expiresAt(from));
    // Not rekey(): a key that is overwritten must keep its place, or a running SCAN could miss it.
    put(to, requireNonNull(table.get(from)), deadline);
    remove(from);
  }

  boolean expireAt(byte[] key, long millis) {
    return noting(key, table.expireAt(key, Instant.ofEpochMilli(millis)));
  }

  boolean persist(byte[] key) {
    return noting(key, table.persist(key));
  }

  void clear() {
    watches.clearing(table);
    table.clear();
  }

  private boolean noting(byte[] key, boolean written) {
    if (written) {
      watches.written(key);
    }
    return written;
  }
}
