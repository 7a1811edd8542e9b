package io.tridex.internal.state;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.HashTable;
import io.tridex.internal.index.PositionMap;
import io.tridex.internal.index.Prefetch;
import io.tridex.internal.index.Ranked;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Lent;
import io.tridex.internal.record.LogRows;
import io.tridex.internal.record.Row;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the records of one version of a table from the log, by way of its indexes. */
public final class TableRows {
  private static final int MOST_FETCHED = 512;

  final LogRows log;
  private final TableState table;
  private final Predicate<Row> confirms = this::confirms;

  TableRows(TableState table, LogRows log) {
    this.table = table;
    this.log = log;
  }

  public float meanBytes() {
    return (float) table.liveBytes / Math.max(1, table.size());
  }

  /** Returns how much of a record is worth fetching before its length is known. */
  int likelyBytes() {
    return (int) Math.min(MOST_FETCHED, meanBytes());
  }

  public @Nullable Row find(byte[] key, long hash, Row.Detail detail) {
    Row row = borrow(key, hash, detail);
    return row == null ? null : row.keep(detail);
  }

  /** Finds a record, which is valid until this thread next reads one. */
  public @Nullable Row borrow(byte[] key, long hash, Row.Detail detail) {
    Row row = table.backlog == null ? null : borrow(table.backlog.primary, key, hash, detail);
    return row == null ? borrow(table.primary, key, hash, detail) : row;
  }

  private @Nullable Row borrow(HashTable index, byte[] key, long hash, Row.Detail detail) {
    for (long position = index.next(hash, Long.MIN_VALUE);
        position != HashTable.NONE;
        position = index.next(hash, position)) {
      Row row = borrow(table.positions.get(position), detail, Lent.array());
      if (row.hasKey(key)) {
        return row;
      }
    }
    return null;
  }

  /** As {@link #borrow}, for a whole record of a committed state; see {@link LogRows#lend}. */
  byte @Nullable [] lend(byte[] key, long hash, byte[] array) {
    for (long position = table.primary.next(hash, Long.MIN_VALUE);
        position != HashTable.NONE;
        position = table.primary.next(hash, position)) {
      byte[] lent = log.lend(table.positions.get(position), likelyBytes(), array);
      if (Lent.hasKey(lent, key)) {
        return lent;
      }
    }
    return null;
  }

  /** Reads one of its records into a reused array; see {@link LogRows#borrow}. */
  public Row borrow(long address, Row.Detail detail, byte[] scratch) {
    return log.borrow(address, detail, scratch, confirms);
  }

  /** See {@link LogRows#value}. */
  public byte[] value(long address, byte[] array) {
    return log.value(address, array);
  }

  /** Returns whether the indexes have a row's key and expiry at its address. */
  private boolean confirms(Row row) {
    return row.table() == table.def().id()
        && table.positions.get(row.position()) == row.address()
        && table.primary.contains(row.keyHash(table.hasher()), row.position())
        && (row.expiry() == Row.NEVER
            || table.expiries.contains(TableState.expiryKey(row.expiry()), row.position()));
  }

  /** Turns positions into addresses, and has those records fetched from memory. */
  public long[] locate(long[] places, byte[] scratch) {
    if (places.length > 2 && table.isLarge() && table.positions.hasPatches()) {
      Prefetch prefetch = new Prefetch(places.length);
      for (long position : places) {
        table.positions.foresee(position, prefetch);
      }
      prefetch.run();
    }
    // Pass by pass, so that the cache misses of different records overlap.
    for (int i = 0; i < places.length; i++) {
      places[i] = table.positions.get(places[i]);
    }
    log.prefetch(places, likelyBytes(), scratch);
    return places;
  }

  public @Nullable Row rowAt(long position, Row.Detail detail) {
    long address = table.positions.get(position);
    return address == 0 ? null : borrow(address, detail, new byte[1]);
  }

  /** Returns the record at a rank of one of this table's orders. */
  public Row rowAt(Ranked order, long rank, Row.Detail detail) {
    return borrow(table.positions.get(order.positionAt(rank)), detail, new byte[1]);
  }

  /** Returns the key of the first record with a key in an index, or null. */
  public @Nullable Row holder(IndexDef index, byte[] key) {
    byte[] treeKey = table.treeKey(index, key);
    Row row = holder(table.tree(index), treeKey);
    return row == null && table.backlog != null
        ? holder(table.backlog.trees.get(table.slotOf(index.id())), treeKey)
        : row;
  }

  private @Nullable Row holder(CountedTree tree, byte[] treeKey) {
    long rank = tree.rank(treeKey, Long.MIN_VALUE);
    return tree.rank(treeKey, PositionMap.BIAS) > rank ? rowAt(tree, rank, Row.Detail.KEY) : null;
  }
}
