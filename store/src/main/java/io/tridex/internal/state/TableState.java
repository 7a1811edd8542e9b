package io.tridex.internal.state;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.HashTable;
import io.tridex.internal.index.PageHandle;
import io.tridex.internal.index.Pages;
import io.tridex.internal.index.PositionMap;
import io.tridex.internal.index.Prefetch;
import io.tridex.internal.index.Ranked;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.KeyHasher;
import io.tridex.internal.record.Lent;
import io.tridex.internal.record.LogRows;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One version of a table: its definition and the roots of its indexes. Like a page, it is changed
 * in place unless a pin can see it, and only by an {@link Op}. Expired records are still here, and
 * a query hides them.
 */
public final class TableState {
  private static final int MOST_FETCHED = 512;

  final Pages pages;
  final long epoch;
  final PositionMap positions;
  final HashTable primary;

  /** Keyed by the instant of expiry. */
  final CountedTree expiries;

  /** One for each index of the definition. */
  final List<CountedTree> trees;

  /** The bytes that the current rows take in the log. */
  long liveBytes;

  /**
   * The orders without their expired records, by index id. Readers fill it and any change drops it.
   */
  volatile @Nullable Map<Integer, Unexpired> unexpired;

  /** Where new index entries go instead, in the fork of a bulk transaction. */
  @Nullable Backlog backlog;

  private final TableDef def;
  private final Counters counters;
  private final LogRows rows;
  private final KeyHasher hasher;
  private final Predicate<Row> confirms = this::confirms;

  /** Makes an empty table, or reads one that {@link #write} wrote. */
  TableState(
      Pages pages,
      LogRows rows,
      KeyHasher hasher,
      Counters counters,
      TableDef def,
      @Nullable ByteReader in) {
    this.pages = pages;
    this.rows = rows;
    this.hasher = hasher;
    this.counters = counters;
    this.def = def;
    epoch = pages.epochs().current();
    if (in != null) {
      counters.read(in);
    }
    Supplier<CountedTree> tree =
        () -> in == null ? new CountedTree(pages) : new CountedTree(pages, in);
    positions = in == null ? new PositionMap(pages) : new PositionMap(pages, in);
    primary = in == null ? new HashTable(pages) : new HashTable(pages, in);
    expiries = tree.get();
    trees = def.indexes().stream().map(index -> tree.get()).toList();
    liveBytes = in == null ? 0 : in.varint();
  }

  /** Makes a version that shares another's pages, for the same or a changed set of indexes. */
  TableState(TableState original, TableDef def) {
    this.def = def;
    pages = original.pages;
    rows = original.rows;
    hasher = original.hasher;
    counters = original.counters;
    epoch = pages.epochs().current();
    positions = original.positions.copy();
    primary = original.primary.copy();
    expiries = original.expiries.copy();
    trees = new ArrayList<>();
    for (IndexDef index : def.indexes()) {
      int slot = original.slotOf(index.id());
      trees.add(slot < 0 ? new CountedTree(pages) : original.trees.get(slot).copy());
    }
    liveBytes = original.liveBytes;
    backlog = original.backlog;
  }

  public TableDef def() {
    return def;
  }

  public Counters counters() {
    return counters;
  }

  public KeyHasher hasher() {
    return hasher;
  }

  /** Returns the number of records, with those that have expired. */
  public long size() {
    return positions.size();
  }

  /** Returns whether its indexes have outgrown the processor's caches. */
  public boolean isLarge() {
    return size() >= pages.geometry().cachedEntries();
  }

  /** Returns how much of a record is worth fetching before its length is known. */
  int likelyBytes() {
    return (int) Math.min(MOST_FETCHED, (float) liveBytes / Math.max(1, size()));
  }

  /** Returns the order of an index, or insertion order for null. */
  public Ranked order(@Nullable IndexDef index) {
    return index == null ? positions : tree(index);
  }

  /** Returns the records that expire, the soonest first. */
  public Ranked expiryOrder() {
    return expiries;
  }

  /** Returns the address of the record at a position, or 0. */
  public long addressAt(long position) {
    return positions.get(position);
  }

  /** Notes what {@link #addressAt} will read. */
  public void foresee(long position, Prefetch prefetch) {
    if (isLarge()) {
      positions.foresee(position, prefetch);
    }
  }

  public @Nullable Row find(byte[] key, long hash, Row.Detail detail) {
    Row row = borrow(key, hash, detail);
    return row == null ? null : row.keep(detail);
  }

  /** Finds a record, which is valid until this thread next reads one. */
  public @Nullable Row borrow(byte[] key, long hash, Row.Detail detail) {
    Row row = backlog == null ? null : borrow(backlog.primary, key, hash, detail);
    return row == null ? borrow(primary, key, hash, detail) : row;
  }

  private @Nullable Row borrow(HashTable index, byte[] key, long hash, Row.Detail detail) {
    for (long position = index.next(hash, Long.MIN_VALUE);
        position != HashTable.NONE;
        position = index.next(hash, position)) {
      Row row = borrow(positions.get(position), detail, Lent.array());
      if (row.hasKey(key)) {
        return row;
      }
    }
    return null;
  }

  /** As {@link #borrow}, for a whole record of a committed state; see {@link LogRows#lend}. */
  byte @Nullable [] lend(byte[] key, long hash, byte[] array) {
    for (long position = primary.next(hash, Long.MIN_VALUE);
        position != HashTable.NONE;
        position = primary.next(hash, position)) {
      byte[] lent = rows.lend(positions.get(position), likelyBytes(), array);
      if (Lent.hasKey(lent, key)) {
        return lent;
      }
    }
    return null;
  }

  /** Reads one of its records into a reused array; see {@link LogRows#borrow}. */
  public Row borrow(long address, Row.Detail detail, byte[] scratch) {
    return rows.borrow(address, detail, scratch, confirms);
  }

  /** See {@link LogRows#value}. */
  public byte[] value(long address, byte[] array) {
    return rows.value(address, array);
  }

  /** Returns whether the indexes have a row's key and expiry at its address. */
  private boolean confirms(Row row) {
    return row.table() == def.id()
        && positions.get(row.position()) == row.address()
        && primary.contains(row.keyHash(hasher), row.position())
        && (row.expiry() == Row.NEVER
            || expiries.contains(expiryKey(row.expiry()), row.position()));
  }

  /**
   * Returns the addresses at a run of ranks in an order, and has those records fetched from memory.
   */
  public long[] locate(Ranked order, long rank, int count, byte[] scratch) {
    long[] places = new long[count];
    order.read(rank, places, 0, count);
    if (count > 2 && isLarge() && positions.hasPatches()) {
      Prefetch prefetch = new Prefetch(count);
      for (long position : places) {
        positions.foresee(position, prefetch);
      }
      prefetch.run();
    }
    // Pass by pass, so that the cache misses of different records overlap.
    for (int i = 0; i < places.length; i++) {
      places[i] = positions.get(places[i]);
    }
    rows.prefetch(places, likelyBytes(), scratch);
    return places;
  }

  public @Nullable Row rowAt(long position, Row.Detail detail) {
    long address = positions.get(position);
    return address == 0 ? null : borrow(address, detail, new byte[1]);
  }

  /** Returns the record at a rank of one of this table's orders. */
  public Row rowAt(Ranked order, long rank, Row.Detail detail) {
    long[] position = new long[1];
    order.read(rank, position, 0, 1);
    return borrow(positions.get(position[0]), detail, new byte[1]);
  }

  /** Returns the key of the first record with a key in an index, or null. */
  public @Nullable Row holder(IndexDef index, byte[] key) {
    byte[] treeKey = treeKey(index, key);
    Row row = holder(tree(index), treeKey);
    return row == null && backlog != null
        ? holder(backlog.trees.get(slotOf(index.id())), treeKey)
        : row;
  }

  private @Nullable Row holder(CountedTree tree, byte[] treeKey) {
    long rank = tree.rank(treeKey, Long.MIN_VALUE);
    return tree.rank(treeKey, PositionMap.BIAS) > rank ? rowAt(tree, rank, Row.Detail.KEY) : null;
  }

  /** Visits the hash of each key in the primary index, for null, or in another one. */
  public void forEachHash(@Nullable IndexDef index, LongConsumer hashes) {
    if (index == null) {
      primary.forEach((hash, position) -> hashes.accept(hash));
    } else if (slotOf(index.id()) >= 0) {
      tree(index)
          .forEach(
              (key, position) ->
                  hashes.accept(index.hashed() ? ByteReader.int64At(key, 0) : hasher.hash(key)));
    }
  }

  static byte[] expiryKey(long millis) {
    return ByteBuffer.allocate(8).putLong(millis ^ Long.MIN_VALUE).array();
  }

  /** Returns whether any record expires. If none does, the clock need not be read. */
  public boolean hasExpiries() {
    return expiries.size() > 0;
  }

  /**
   * Returns how many records have expired at a time. They are the first in {@link #expiryOrder}.
   */
  public long expiredAt(long now) {
    return expiries.rank(expiryKey(now + 1), Long.MIN_VALUE);
  }

  /** Returns when the next record expires, or the end of time. */
  public long nextExpiry() {
    return hasExpiries()
        ? ByteBuffer.wrap(expiries.keyAt(0)).getLong() ^ Long.MIN_VALUE
        : Long.MAX_VALUE;
  }

  /**
   * A hashed index is ordered by the key's hash, so that nearly every comparison is of one word.
   */
  public byte[] treeKey(IndexDef index, byte[] key) {
    if (!index.hashed()) {
      return key;
    }
    byte[] treeKey = new byte[Long.BYTES + key.length];
    ByteWriter.putInt64(treeKey, 0, hasher.hash(key));
    System.arraycopy(key, 0, treeKey, Long.BYTES, key.length);
    return treeKey;
  }

  CountedTree tree(IndexDef index) {
    return trees.get(slotOf(index.id()));
  }

  int slotOf(int indexId) {
    for (int slot = 0; slot < trees.size(); slot++) {
      if (def.indexes().get(slot).id() == indexId) {
        return slot;
      }
    }
    return -1;
  }

  Stream<PageHandle> roots() {
    return Stream.concat(
            Stream.of(positions.root(), primary.root(), expiries.root()),
            trees.stream().map(CountedTree::root))
        .filter(Objects::nonNull);
  }

  /** Writes all but the definition. The pages must have been written. */
  void write(ByteWriter out) {
    counters.write(out);
    positions.write(out);
    primary.write(out);
    expiries.write(out);
    trees.forEach(tree -> tree.write(out));
    out.varint(liveBytes);
  }
}
