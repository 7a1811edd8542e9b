package io.tridex.internal.engine;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.HashTable;
import io.tridex.internal.index.PageHandle;
import io.tridex.internal.index.Pages;
import io.tridex.internal.index.PositionMap;
import io.tridex.internal.index.Prefetch;
import io.tridex.internal.index.Ranked;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One version of a table: its definition and the roots of its indexes. Like a page, it is changed
 * in place unless a pin can see it. Expired records are still here; {@link QueryScope} hides them.
 */
final class TableState {
  final Core core;
  final long epoch;
  final TableDef def;
  final Counters counters;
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

  TableState(Core core, TableDef def) {
    this(
        core,
        def,
        new PositionMap(core.pages),
        new HashTable(core.pages),
        new CountedTree(core.pages),
        def.indexes().stream().map(index -> new CountedTree(core.pages)).toList(),
        0);
  }

  private TableState(
      Core core,
      TableDef def,
      PositionMap positions,
      HashTable primary,
      CountedTree expiries,
      List<CountedTree> trees,
      long liveBytes) {
    this.core = core;
    this.epoch = core.epochs.current();
    this.def = def;
    this.counters = core.counters(def.id());
    this.positions = positions;
    this.primary = primary;
    this.expiries = expiries;
    this.trees = trees;
    this.liveBytes = liveBytes;
  }

  /** Returns a version that shares this one's pages, for the same or a changed set of indexes. */
  TableState copy(TableDef newDef) {
    List<CountedTree> copies = new ArrayList<>();
    for (IndexDef index : newDef.indexes()) {
      int slot = slotOf(index.id());
      copies.add(slot < 0 ? new CountedTree(core.pages) : trees.get(slot).copy());
    }
    TableState copy =
        new TableState(
            core, newDef, positions.copy(), primary.copy(), expiries.copy(), copies, liveBytes);
    copy.backlog = backlog;
    return copy;
  }

  @Nullable Row find(byte[] key, long hash, Row.Detail detail) {
    Row row = borrow(key, hash, detail);
    return row == null ? null : row.keep();
  }

  /** Finds a record, which is valid until this thread next reads one. */
  @Nullable Row borrow(byte[] key, long hash, Row.Detail detail) {
    KeyMatcher matcher = new KeyMatcher(this, key, detail);
    Row row = backlog == null ? null : backlog.primary.find(hash, matcher);
    return row == null ? primary.find(hash, matcher) : row;
  }

  /** Reads one of its records into a reused array; see {@link Core#borrowRow}. */
  Row borrow(long address, Row.Detail detail, byte[] scratch) {
    int size = detail == Row.Detail.ALL ? 0 : core.writtenSize(address);
    return size > Core.SCRATCH_BYTES
        ? Outline.read(this, address, size, detail)
        : core.borrowRow(address, scratch);
  }

  @Nullable Row rowAt(long position, Row.Detail detail) {
    long address = positions.get(position);
    return address == 0 ? null : borrow(address, detail, new byte[1]);
  }

  /** Returns the record at a rank of one of this table's orders. */
  Row rowAt(Ranked order, long rank, Row.Detail detail) {
    long[] position = new long[1];
    order.read(rank, position, 0, 1);
    return borrow(positions.get(position[0]), detail, new byte[1]);
  }

  /** Returns the key of the first record with a key in an index, or null. */
  @Nullable Row holder(IndexDef index, byte[] key) {
    byte[] treeKey = treeKey(index, key);
    Row row = holder(tree(index), treeKey);
    return row == null && backlog != null
        ? holder(backlog.trees.get(slotOf(index.id())), treeKey)
        : row;
  }

  private @Nullable Row holder(CountedTree tree, byte[] treeKey) {
    long rank = tree.rank(treeKey, Long.MIN_VALUE);
    return rank < tree.size() && Arrays.equals(tree.keyAt(rank), treeKey)
        ? rowAt(tree, rank, Row.Detail.KEY)
        : null;
  }

  /**
   * Makes a row the record at its position. Each of its index keys can dirty a page, and it may
   * have more than the heap holds, so {@code afterKey} gets the chance to write pages out. That may
   * pin this version's pages, but nobody may read it meanwhile.
   */
  void put(Row row, @Nullable Row old, Runnable afterKey) {
    if (old == null) {
      positions.add(row.position, row.address);
      counters.sawPosition(row.position);
    } else {
      positions.move(row.position, row.address);
    }
    reindex(row.position, old, row, afterKey);
  }

  void remove(Row old, Runnable afterKey) {
    positions.remove(old.position);
    reindex(old.position, old, null, afterKey);
  }

  /** Notes the leaves that replacing one version of a record by another will change. */
  void foresee(@Nullable Row before, @Nullable Row after, Prefetch prefetch) {
    if (backlog != null || positions.size() < core.tuning.geometry().cachedEntries()) {
      return;
    }
    Row row = before == null ? requireNonNull(after) : before;
    if (before != null) {
      positions.foresee(row.position, prefetch);
    }
    if (before == null || after == null) {
      primary.foresee(row.keyHash(core), prefetch);
    }
    for (var changes = new IndexKeys.Changes(before, after);
        prefetch.hasRoom() && changes.next(); ) {
      int slot = slotOf(changes.key().index());
      if (slot >= 0) {
        trees
            .get(slot)
            .foresee(treeKey(def.indexes().get(slot), changes.key().key()), row.position, prefetch);
      }
    }
  }

  /** Takes a record out of each index whose key changed and puts it back under the new key. */
  private void reindex(
      long position, @Nullable Row before, @Nullable Row after, Runnable afterKey) {
    if (before != null && after != null && before.hasKeyOf(after)) {
      primary.hint(after.keyHash(core), position, after.address);
    } else {
      if (before != null) {
        long hash = before.keyHash(core);
        (backlog != null && backlog.primary.contains(hash, position) ? backlog.primary : primary)
            .remove(hash, position);
      }
      if (after != null) {
        (backlog == null ? primary : backlog.primary)
            .insert(after.keyHash(core), position, after.address);
      }
    }
    for (var changes = new IndexKeys.Changes(before, after); changes.next(); ) {
      change(changes.key(), position, changes.isInsert());
      afterKey.run();
    }
    reschedule(
        position,
        before == null ? Row.NEVER : before.expiry(),
        after == null ? Row.NEVER : after.expiry());
    liveBytes +=
        (after == null ? 0 : after.loggedBytes) - (before == null ? 0 : before.loggedBytes);
  }

  private void change(IndexKeys.Cursor key, long position, boolean insert) {
    int slot = slotOf(key.index());
    if (slot < 0) {
      return; // The key of an index that has been dropped.
    }
    byte[] treeKey = treeKey(def.indexes().get(slot), key.key());
    CountedTree aside = backlog == null ? null : backlog.trees.get(slot);
    if (insert) {
      (aside == null ? trees.get(slot) : aside).insert(treeKey, position);
    } else {
      (aside != null && aside.contains(treeKey, position) ? aside : trees.get(slot))
          .remove(treeKey, position);
    }
  }

  private void reschedule(long position, long before, long after) {
    if (before != after && before != Row.NEVER) {
      expiries.remove(expiryKey(before), position);
    }
    if (before != after && after != Row.NEVER) {
      expiries.insert(expiryKey(after), position);
    }
  }

  static byte[] expiryKey(long millis) {
    return ByteBuffer.allocate(8).putLong(millis ^ Long.MIN_VALUE).array();
  }

  /** Returns how many records have expired at a time. They are the first in {@link #expiries}. */
  long expiredAt(long now) {
    return expiries.rank(expiryKey(now + 1), Long.MIN_VALUE);
  }

  /** Returns when the next record expires, or the end of time. */
  long nextExpiry() {
    return expiries.size() == 0
        ? Long.MAX_VALUE
        : ByteBuffer.wrap(expiries.keyAt(0)).getLong() ^ Long.MIN_VALUE;
  }

  /**
   * A hashed index is ordered by the key's hash, so that nearly every comparison is of one word.
   */
  byte[] treeKey(IndexDef index, byte[] key) {
    if (!index.hashed()) {
      return key;
    }
    return ByteBuffer.allocate(8 + key.length)
        .putLong(core.hash(key, 0, key.length))
        .put(key)
        .array();
  }

  CountedTree tree(IndexDef index) {
    return trees.get(slotOf(index.id()));
  }

  private int slotOf(int indexId) {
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
    out.varint(counters.lastId.get());
    out.signed(counters.lowestPosition);
    out.signed(counters.highestPosition);
    positions.write(out);
    primary.write(out);
    expiries.write(out);
    trees.forEach(tree -> tree.write(out));
    out.varint(liveBytes);
  }

  static TableState read(Core core, TableDef def, ByteReader in) {
    Counters counters = core.counters(def.id());
    counters.sawId(in.varint());
    counters.sawPosition(in.signed());
    counters.sawPosition(in.signed());
    Pages pages = core.pages;
    return new TableState(
        core,
        def,
        new PositionMap(pages, in),
        new HashTable(pages, in),
        new CountedTree(pages, in),
        def.indexes().stream().map(index -> new CountedTree(pages, in)).toList(),
        in.varint());
  }
}
