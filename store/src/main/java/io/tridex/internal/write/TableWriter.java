package io.tridex.internal.write;

import io.tridex.internal.place.Placement;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.KeyHasher;
import io.tridex.internal.record.KeyTaken;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.state.Counters;
import io.tridex.internal.state.Move;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.SetStretch;
import io.tridex.internal.state.TableState;
import io.tridex.internal.watch.RowChange;
import org.jspecify.annotations.Nullable;

/**
 * The writes to one table within a transaction. Each either stages all its ops or throws before the
 * first. A row passed as the old one must be the current record. An expired record that a write
 * meets is removed first, which stands even if the write then throws.
 */
public final class TableWriter {
  private final Transaction transaction;
  private final KeyHasher hasher;
  private final TableDef def;

  TableWriter(Transaction transaction, TableState table) {
    this.transaction = transaction;
    this.hasher = table.hasher();
    this.def = table.def();
  }

  @SuppressWarnings("ReferenceEquality") // Equal definitions would do too, but cost more to tell.
  boolean isFor(TableDef current) {
    return def == current;
  }

  public Transaction transaction() {
    return transaction;
  }

  public TableDef definition() {
    return def;
  }

  /** Returns the unexpired record with a key, or null if the key is free. */
  public @Nullable Row find(byte[] key) {
    return find(key, Row.Detail.ALL);
  }

  /** As {@link #find}, for a record that is to be overwritten or removed: it may lack its value. */
  public @Nullable Row findToDiscard(byte[] key) {
    return find(key, transaction.changes.detailOfOld(def.id()));
  }

  private @Nullable Row find(byte[] key, Row.Detail detail) {
    Row row = transaction.keys.find(def, key, detail);
    if (row != null && transaction.hasExpired(row)) {
      expire(row);
      return null;
    }
    return row;
  }

  /**
   * Inserts a record at the end, or replaces {@code old}, which has the same key. See {@link
   * Row.Content} for the parts.
   */
  public void put(
      @Nullable Row old,
      byte[] key,
      byte @Nullable [] spelling,
      byte[] value,
      byte[] indexKeys,
      long expiry) {
    long position = old == null ? counters().highestPosition() + 1 : old.position();
    Row row = new Row(def.id(), position, key, spelling, value, indexKeys, expiry);
    stagePut(old, row);
    transaction.wires.touch(def.id(), key);
    transaction.changes.add(RowChange.Cause.PUT, old, row);
  }

  /**
   * Replaces a record by one that differs only in expiry or index keys, which watchers are not
   * told.
   */
  public void rewrite(Row old, Row.Content content) {
    stagePut(old, Row.of(def.id(), old.position(), content));
  }

  /** Replaces a record by one with another key. */
  public void rekey(Row old, Row.Content content) {
    Row holder = findToDiscard(content.key());
    if (holder != null && holder.position() != old.position()) {
      throw new KeyTaken(null, content.key(), holder, old);
    }
    Row row = Row.of(def.id(), old.position(), content);
    stagePut(old, row);
    transaction.touch(old.keyHash(hasher));
    transaction.wires.touch(def.id(), content.key());
    if (holder == null) {
      transaction.changes.add(RowChange.Cause.REMOVE, old, null);
      transaction.changes.add(RowChange.Cause.PUT, null, row);
    }
  }

  /** Gives a record a position before or after all others. */
  public void move(Row old, boolean toFront) {
    Counters counters = counters();
    long position = toFront ? counters.lowestPosition() - 1 : counters.highestPosition() + 1;
    counters.sawPosition(position);
    Row row = Row.of(def.id(), position, old.content());
    transaction.atomically(
        false,
        () -> {
          transaction.stage(new Op.Remove(old));
          transaction.stage(new Op.Put(row, null), row.keyHash(hasher));
          return row;
        });
  }

  /**
   * Puts a record just before or after another in insertion order, and returns whether both are
   * present. It keeps its position, and so its entries in all other indexes.
   */
  public boolean moveBeside(byte[] key, byte[] anchorKey, boolean before) {
    Row row = findToDiscard(key);
    Row anchor = row == null ? null : findToDiscard(anchorKey);
    if (row != null && anchor != null) {
      moveBeside(row.position(), anchor.position(), before);
    }
    return anchor != null;
  }

  private void moveBeside(long position, long anchor, boolean before) {
    TableState table = transaction.state().table(def);

    Placement.Choice choice =
        new Placement(table.places(), transaction.labelBits(), table.counters()::drawPosition)
            .beside(position, anchor, before, table.order(null));
    if (choice == null) {
      return;
    }
    transaction.atomically(
        false,
        () -> {
          choice
              .stretches()
              .forEach(stretch -> transaction.stage(new SetStretch(def.id(), stretch, 0)));
          transaction.stage(new Move(def.id(), position, choice.place(), 0));
          return choice;
        });
  }

  /** Removes the record with a key, and returns whether there was one. */
  public boolean remove(byte[] key) {
    Row old = findToDiscard(key);
    if (old != null) {
      remove(old);
    }
    return old != null;
  }

  public void remove(Row old) {
    remove(old, RowChange.Cause.REMOVE);
  }

  /** Removes all records that have expired, so that an order can be read as it is. */
  void expireAll() {
    TableState table = transaction.wholeState().table(def);
    while (table.hasExpiries() && table.expiredAt(transaction.now()) > 0) {
      TableState before = table;
      transaction.atomically(true, () -> expireFirst(before, before.expiredAt(transaction.now())));
      table = transaction.wholeState().table(def);
    }
  }

  /**
   * Removes up to {@code most} records in the order of their expiry, but no more than can stay
   * staged, and returns how many. Nothing may be staged yet.
   */
  public long expireFirst(TableState table, long most) {
    Row.Detail detail = transaction.changes.detailOfOld(def.id());
    long rank = 0;
    // What a rollback took back still counts towards being large, so the first is taken regardless.
    while (rank < most && (rank == 0 || !transaction.isLarge())) {
      expire(table.rows().rowAt(table.expiryOrder(), rank++, detail));
    }
    return rank;
  }

  /** Removes a record because its time has come. */
  private void expire(Row old) {
    remove(old, RowChange.Cause.EXPIRY);
  }

  /** Sets or clears a record's expiry. One that has passed removes it. */
  public void setExpiry(Row old, long expiry) {
    if (expiry != Row.NEVER && expiry <= transaction.now()) {
      expire(old);
    } else {
      rewrite(old, old.content().withExpiry(expiry));
      transaction.wires.touch(def.id(), old.key());
    }
  }

  private void remove(Row old, RowChange.Cause cause) {
    transaction.stage(new Op.Remove(old, cause == RowChange.Cause.EXPIRY), old.keyHash(hasher));
    transaction.changes.add(cause, old, null);
  }

  public void clear() {
    removeAllBy(new Op.Clear(def.id()));
  }

  public void drop() {
    removeAllBy(new Op.Drop(def.id()));
    transaction.wires.touch(def.id(), null);
  }

  private void removeAllBy(Op op) {
    transaction.atomically(
        false,
        () -> {
          TableState table = transaction.state().table(def);
          for (long rank = 0; rank < table.size() && transaction.changes.wants(def.id()); rank++) {
            Row row = table.rows().rowAt(table.order(null), rank, Row.Detail.ALL);
            transaction.changes.add(
                transaction.hasExpired(row) ? RowChange.Cause.EXPIRY : RowChange.Cause.REMOVE,
                row,
                null);
          }
          transaction.stageAndApply(op);
          return op;
        });
  }

  private void stagePut(@Nullable Row old, Row row) {
    for (int i = 0; i < def.indexes().size(); i++) {
      if (def.indexes().get(i).unique()) {
        checkUnique(def.indexes().get(i), old, row);
      }
    }
    if (row.expiry() != Row.NEVER) {
      transaction.expiries.note(def.id(), row.expiry());
    }
    transaction.stage(new Op.Put(row, old), row.keyHash(hasher));
    if (old == null) {
      counters().sawPosition(row.position());
    }
  }

  private void checkUnique(IndexDef index, @Nullable Row old, Row row) {
    for (byte[] key : row.keysIn(index)) {
      Row holder =
          old != null && old.hasKeyIn(index, key) ? old : transaction.keys.holder(def, index, key);
      // Looking for it by its key removes a holder that has expired.
      if (holder != null
          && holder.position() != row.position()
          && (!transaction.hasExpired(holder) || findToDiscard(holder.key()) != null)) {
        throw new KeyTaken(index, key, holder, row);
      }
    }
  }

  private Counters counters() {
    return transaction.base().table(def).counters();
  }
}
