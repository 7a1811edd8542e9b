package io.tridex.internal.write;

import io.tridex.internal.index.Prefetch;
import io.tridex.internal.record.Row;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.State;
import java.util.ArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The ops that a transaction has logged but not applied, and which of them touch a key. */
final class Staged {
  private static final int OPS_AT_A_TIME = 16;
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
    ops.add(op);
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
  }

  void forEachPut(Consumer<Row> action) {
    for (Op op : ops) {
      if (op instanceof Op.Put put) {
        action.accept(put.row());
      }
    }
  }

  /** Applies the ops, a few at a time, so that their cache misses overlap. */
  void applyTo(State state, Prefetch prefetch, Runnable afterKey) {
    for (int from = 0; from < ops.size(); from += OPS_AT_A_TIME) {
      int to = Math.min(ops.size(), from + OPS_AT_A_TIME);
      for (int i = from; i < to; i++) {
        ops.get(i).foresee(state, prefetch);
      }
      prefetch.run();
      for (int i = from; i < to; i++) {
        ops.get(i).apply(state, afterKey);
      }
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
      if (op instanceof Op.Put put
          ? isOf(put.row(), table, key) || isOf(put.old(), table, key)
          : op instanceof Op.Remove remove && isOf(remove.old(), table, key)) {
        return op;
      }
    }
    return null;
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
