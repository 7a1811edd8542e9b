package io.tridex.internal.write;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeyReader;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.Reindexing;
import io.tridex.internal.state.State;
import java.util.ArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The ops that a transaction has logged but not applied, and which of them touch a primary key or a
 * unique one.
 */
final class Staged {

  private static final long[] NO_HASHES = {};
  private static final int[] NO_OPS = {};

  private final ArrayList<Op> ops = new ArrayList<>(2);

  /** The size of the rows that the ops hold on the heap. */
  private long bytes;

  /** A guess at the weight of the index pages that their keys will dirty. */
  private long pageBytes;

  /** An open-addressed map, kept at most half full; 0 is free. A single write never builds it. */
  private long[] hashes = NO_HASHES;

  /** For each hash, no op after this one touches a key with it. */
  private int[] lastOps = NO_OPS;

  private int hashCount;

  /** The latest touch, which is not in the map yet. */
  private long pendingHash;

  private int pendingOp;

  /** How many ops have their unique keys in the map. They are entered when one is first sought. */
  private int opsWithUniqueKeys;

  int size() {
    return ops.size();
  }

  boolean isEmpty() {
    return ops.isEmpty();
  }

  long bytes() {
    return bytes;
  }

  long pageBytes() {
    return pageBytes;
  }

  /** Adds an op whose entry has a size and has been logged at an address. */
  void add(Op op, int entryBytes, long address, int bytesOfPage) {
    ops.add(op.loggedAt(address));
    if (op instanceof Op.Put put) {
      put.row().stagedAt(address);
      weigh(put.row(), bytesOfPage);
      weigh(put.old(), bytesOfPage);
    } else if (op instanceof Op.Remove remove) {
      weigh(remove.old(), bytesOfPage);
    } else if (op instanceof Op.Relocate relocate) {
      relocate.row().stagedAt(address);
      bytes += entryBytes;
    } else {
      bytes += entryBytes;
    }
  }

  private void weigh(@Nullable Row row, int bytesOfPage) {
    if (row != null) {
      bytes += row.heapBytes();
      pageBytes += row.pageBytes(bytesOfPage);
    }
  }

  /** Takes back all but the first ops. Their weight still counts. */
  void truncate(int size) {
    ops.subList(size, ops.size()).clear();
    opsWithUniqueKeys = Math.min(opsWithUniqueKeys, size);
  }

  /** Makes it as new. It needs no heap. */
  void clear() {
    ops.clear();
    bytes = 0;
    pageBytes = 0;
    hashes = NO_HASHES;
    lastOps = NO_OPS;
    hashCount = 0;
    pendingHash = 0;
    opsWithUniqueKeys = 0;
  }

  boolean hasPuts() {
    for (int i = 0; i < ops.size(); i++) {
      if (ops.get(i) instanceof Op.Put) {
        return true;
      }
    }
    return false;
  }

  void forEachPut(Consumer<Row> action) {
    for (Op op : ops) {
      if (op instanceof Op.Put put) {
        action.accept(put.row());
      }
    }
  }

  void applyTo(State state, Reindexing indexes) {
    indexes.begin();
    for (int i = 0; i < ops.size(); i++) {
      indexes.apply(ops.get(i), state);
    }
    indexes.finish(state);
  }

  /** Tells the committed state, to which the ops have been applied, which keys they changed. */
  void published(State committed) {
    for (int i = 0; i < ops.size(); i++) {
      ops.get(i).published(committed);
    }
  }

  /** Notes a key that the last op touches. */
  void touch(long hash) {
    if (pendingHash != 0) {
      remember(pendingHash, pendingOp);
    }
    pendingHash = hash | 1;
    pendingOp = ops.size() - 1;
  }

  /** Returns the last op that puts a key or takes it away, or null. */
  @Nullable Op lastOn(int table, byte[] key, long hash) {
    // A rollback leaves the map as it is, which only makes the search start too late.
    for (int i = Math.min(lastOpWith(hash | 1), ops.size() - 1); i >= 0; i--) {
      Op op = ops.get(i);
      if (isOf(after(op), table, key) || isOf(before(op), table, key)) {
        return op;
      }
    }
    return null;
  }

  /** Returns the last op that gives a record a key of a unique index or takes it away, or null. */
  @Nullable Op lastOn(State state, IndexDef index, byte[] key, long hash) {
    for (; opsWithUniqueKeys < ops.size(); opsWithUniqueKeys++) {
      Op op = ops.get(opsWithUniqueKeys);
      rememberUniqueKeys(state, after(op));
      rememberUniqueKeys(state, before(op));
    }
    long marked = marked(index.id(), hash);
    for (int i = Math.min(lastOpWith(marked), ops.size() - 1); i >= 0; i--) {
      if (has(after(ops.get(i)), index, key) || has(before(ops.get(i)), index, key)) {
        return ops.get(i);
      }
    }
    return null;
  }

  private void rememberUniqueKeys(State state, @Nullable Row row) {
    if (row != null) {
      TableDef table = requireNonNull(state.find(row.table())).def();
      for (IndexKeyReader key = row.indexKeys(); key.isValid(); key.advance()) {
        if (table.isUnique(key.index())) {
          remember(marked(key.index(), key.hash(state.hasher())), opsWithUniqueKeys);
        }
      }
    }
  }

  /** Sets one index's keys apart from another's, and from primary keys. */
  private static long marked(int index, long hash) {
    return (hash + index * 0x9E3779B97F4A7C15L) | 1;
  }

  private static boolean has(@Nullable Row row, IndexDef index, byte[] key) {
    return row != null && row.hasKeyIn(index, key);
  }

  private static @Nullable Row after(Op op) {
    return op instanceof Op.Put put ? put.row() : null;
  }

  private static @Nullable Row before(Op op) {
    return op instanceof Op.Put put
        ? put.old()
        : op instanceof Op.Remove remove ? remove.old() : null;
  }

  private static boolean isOf(@Nullable Row row, int table, byte[] key) {
    return row != null && row.table() == table && row.hasKey(key);
  }

  private int lastOpWith(long marked) {
    int slot = hashCount == 0 ? -1 : slotOf(marked);
    int known = slot < 0 || hashes[slot] == 0 ? -1 : lastOps[slot];
    return marked == pendingHash ? Math.max(known, pendingOp) : known;
  }

  private void remember(long marked, int op) {
    if (2 * (hashCount + 1) > hashes.length) {
      long[] oldHashes = hashes;
      int[] oldOps = lastOps;
      hashes = new long[Math.max(32, 8 * oldHashes.length)];
      lastOps = new int[hashes.length];
      hashCount = 0;
      for (int i = 0; i < oldHashes.length; i++) {
        if (oldHashes[i] != 0) {
          remember(oldHashes[i], oldOps[i]);
        }
      }
    }
    int slot = slotOf(marked);
    hashCount += hashes[slot] == 0 ? 1 : 0;
    hashes[slot] = marked;
    lastOps[slot] = Math.max(lastOps[slot], op);
  }

  private int slotOf(long marked) {
    int mask = hashes.length - 1;
    int slot = (int) (marked >>> 32) & mask;
    while (hashes[slot] != 0 && hashes[slot] != marked) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
