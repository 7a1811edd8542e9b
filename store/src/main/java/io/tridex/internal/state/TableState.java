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
import io.tridex.internal.place.FreeOrder;
import io.tridex.internal.place.Place;
import io.tridex.internal.place.Places;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.KeyHasher;
import io.tridex.internal.record.LogRows;
import io.tridex.internal.record.TableDef;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One version of a table: its definition and the roots of its indexes. Like a page, it is changed
 * in place unless a pin can see it, and only by an {@link Op}. Expired records are still here, and
 * a query hides them.
 */
public final class TableState {

  private static final byte[] NO_KEY = {};

  final Pages pages;
  final long epoch;
  final PositionMap positions;
  final HashTable primary;

  /** Keyed by the instant of expiry. */
  final CountedTree expiries;

  /** One for each index of the definition. */
  final List<CountedTree> trees;

  /** Null until a record is moved between others. */
  @Nullable Places places;

  /** The number of the last commit that changed what its views show. */
  long changedIn;

  /** The bytes that the current rows take in the log. */
  long liveBytes;

  /** How many records expiry has removed. It is not stored. */
  long expiredRecords;

  /**
   * The orders without their expired records, by index id. Readers fill it and any change drops it.
   */
  volatile @Nullable Map<Integer, Unexpired> unexpired;

  /** Where new index entries go instead, in the fork of a bulk transaction. */
  @Nullable Backlog backlog;

  private final TableDef def;
  private final Counters counters;
  private final TableRows rows;
  private final KeyHasher hasher;

  /** Makes an empty table, or reads one that {@link #write} wrote. */
  TableState(
      Pages pages,
      LogRows log,
      KeyHasher hasher,
      Counters counters,
      TableDef def,
      @Nullable ByteReader in) {
    this.pages = pages;
    this.rows = new TableRows(this, log);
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
    places = in == null || in.int8() == 0 ? null : new Places(pages, in);
  }

  /** Makes a version that shares another's pages, for the same or a changed set of indexes. */
  TableState(TableState original, TableDef def) {
    this.def = def;
    pages = original.pages;
    rows = new TableRows(this, original.rows.log);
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
    expiredRecords = original.expiredRecords;
    backlog = original.backlog;
    places = original.places == null ? null : original.places.copy();
    changedIn = original.changedIn;
  }

  public TableDef def() {
    return def;
  }

  public Counters counters() {
    return counters;
  }

  public TableRows rows() {
    return rows;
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

  /** Returns the order of an index, or insertion order for null. */
  public Ranked order(@Nullable IndexDef index) {
    if (index != null) {
      return tree(index);
    }
    return hasMoves() ? new FreeOrder(positions, places()) : positions;
  }

  /** Returns the records in the order of their positions. */
  public Ranked byPosition() {
    return positions;
  }

  /** Returns whether insertion order is other than the order of the positions. */
  public boolean hasMoves() {
    return places != null && places.size() > 0;
  }

  public Places places() {
    return places == null ? new Places(pages) : places;
  }

  /** Returns the place of a record, or null if it stands at its position. */
  public @Nullable Place placeOf(long position) {
    return hasMoves() ? places().of(position) : null;
  }

  /** Returns the key of a record's entry in insertion order. */
  public byte[] insertedKey(long position) {
    Place place = placeOf(position);
    return place == null ? NO_KEY : place.key();
  }

  /** Takes the place of a record that is gone. */
  void vacate(long position) {
    if (hasMoves()) {
      places().set(position, null, 0);
    }
  }

  public long changedIn() {
    return changedIn;
  }

  /** Returns the bytes that it needs of the log. */
  public long loggedBytes() {
    return liveBytes + (places == null ? 0 : places.loggedBytes());
  }

  public long expiredRecords() {
    return expiredRecords;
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

  /** Visits the hash of each key in the primary index, for null, or in another one. */
  public void forEachHash(@Nullable IndexDef index, LongConsumer hashes) {
    if (index == null) {
      primary.forEach((hash, position) -> hashes.accept(hash));
    } else if (slotOf(index.id()) >= 0) {
      tree(index)
          .forEach(
              (key, position, weight) ->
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
    return hasExpiries() ? expiryAt(0) : Long.MAX_VALUE;
  }

  /** Returns when the record of a rank in {@link #expiryOrder} expires. */
  public long expiryAt(long rank) {
    return ByteBuffer.wrap(expiries.keyAt(rank)).getLong() ^ Long.MIN_VALUE;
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

  public CountedTree tree(IndexDef index) {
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
    Stream<CountedTree> more = places == null ? Stream.empty() : places.trees().stream();
    return Stream.concat(
            Stream.of(positions.root(), primary.root(), expiries.root()),
            Stream.concat(trees.stream(), more).map(CountedTree::root))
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
    out.int8(places == null ? 0 : 1);
    if (places != null) {
      places.write(out);
    }
  }
}
