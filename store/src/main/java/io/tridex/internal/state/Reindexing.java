package io.tridex.internal.state;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.host.Guard;
import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.HashTable;
import io.tridex.internal.index.Prefetch;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.IndexKeyDiff;
import io.tridex.internal.record.IndexKeyReader;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import org.jspecify.annotations.Nullable;

/**
 * Applies ops to a state, and keeps its indexes in step with its records: a record is taken out of
 * each index whose key changed, and put back under the new key. Those changes wait until there are
 * a few, whose leaves are then fetched together. Only the position maps are current before {@link
 * #finish}. One object serves again and again, for one thread at a time.
 */
public final class Reindexing {
  private static final int BATCH = 16;
  private static final int PRIMARY = -1;
  private static final byte[] NO_KEY = {};

  /** A change to one index. */
  private static final class Waiting {
    int table;

    /** The place of the index in its table, or {@link #PRIMARY}. */
    int slot;

    byte[] treeKey = NO_KEY;
    long hash;
    long position;
    long weight;
    boolean insert;

    /** Whether the record has another key in the index. */
    boolean sibling;
  }

  private final Waiting[] waiting = new Waiting[BATCH];
  private final Prefetch prefetch = new Prefetch(BATCH);
  private final IndexKeyDiff diff = new IndexKeyDiff();
  private final Runnable afterKey;
  private int count;

  /**
   * A record's weight in each index of its table, since a row finds one only by going through its
   * keys.
   */
  private long[] weights = {};

  /**
   * Each index key can dirty a page, and a record may have more than the heap holds. So {@code
   * afterKey} gets the chance to write pages out. That may pin the state's pages, but nobody may
   * read them meanwhile.
   */
  public Reindexing(Runnable afterKey) {
    this.afterKey = afterKey;
    for (int i = 0; i < BATCH; i++) {
      waiting[i] = new Waiting();
    }
  }

  /** Forgets what an earlier use has left by failing. */
  public void begin() {
    count = 0;
  }

  public void apply(Op op, State state) {
    if (!(op instanceof Op.Put || op instanceof Op.Remove || op instanceof Op.Carried)) {
      finish(state); // It may change which indexes there are.
    }
    op.apply(state, this);
  }

  /** Replaces one version of a record by another; null stands for none. */
  void replace(State state, @Nullable Row before, @Nullable Row after) {
    Row row = after == null ? requireNonNull(before) : after;
    TableState table = state.edit(row.table());
    long bytes = table.loggedBytes();
    place(table, before, after);
    state.count(
        table, (after == null ? 0 : 1) - (before == null ? 0 : 1), table.loggedBytes() - bytes);
    // From here on a pin may have the table replaced by a copy, so it is only read.
    if (before == null || after == null || !before.hasKeyOf(after)) {
      changePrimary(state, before, false);
      changePrimary(state, after, true);
    }
    long reweighed = before == null || after == null ? 0 : reweighed(table.def(), before, after);
    if (reweighed != 0) {
      weigh(table.def(), requireNonNull(before));
      changeAllKeys(state, table, reweighed, before, false);
    }
    weigh(table.def(), row);
    if (reweighed != 0) {
      changeAllKeys(state, table, reweighed, row, true);
    }
    for (diff.begin(before, after); diff.next(); ) {
      int slot = table.slotOf(diff.key().index());
      // A record keeps the keys of an index that has been dropped.
      if (slot >= 0 && (reweighed >>> slot & 1) == 0) {
        changeKey(state, table, slot, row, diff.key(), diff.isInsert());
      }
    }
  }

  /** Returns a bit for each index in which a record's weight changes, and so all of its entries. */
  private static long reweighed(TableDef table, Row before, Row after) {
    long slots = 0;
    for (int slot = 0; slot < table.indexes().size(); slot++) {
      IndexDef index = table.indexes().get(slot);
      slots |= before.weightIn(index) == after.weightIn(index) ? 0 : 1L << slot;
    }
    return slots;
  }

  private void weigh(TableDef table, Row row) {
    int indexes = table.indexes().size();
    weights = weights.length < indexes ? new long[indexes] : weights;
    for (int slot = 0; slot < indexes; slot++) {
      weights[slot] = row.weightIn(table.indexes().get(slot));
    }
  }

  private void changeAllKeys(State state, TableState table, long slots, Row row, boolean insert) {
    for (IndexKeyReader key = row.indexKeys(); key.isValid(); key.advance()) {
      int slot = table.slotOf(key.index());
      if (slot >= 0 && (slots >>> slot & 1) != 0) {
        changeKey(state, table, slot, row, key, insert);
      }
    }
  }

  private void changeKey(
      State state, TableState table, int slot, Row row, IndexKeyReader key, boolean insert) {
    Waiting change = add(state, row, slot, insert);
    change.treeKey = treeKey(table, slot, key, change.treeKey);
    change.weight = weights[slot];
    change.sibling = key.hasSibling();
  }

  /** As {@link TableState#treeKey}. It uses the array given if that has the right length. */
  private static byte[] treeKey(TableState table, int slot, IndexKeyReader key, byte[] spare) {
    int start = table.def().indexes().get(slot).hashed() ? Long.BYTES : 0;
    byte[] treeKey = spare.length == start + key.length() ? spare : new byte[start + key.length()];
    key.copyTo(treeKey, start);
    if (start > 0) {
      ByteWriter.putInt64(treeKey, 0, key.hash(table.hasher()));
    }
    return treeKey;
  }

  /** Replaces one version of a record by another, in all but the indexes by key. */
  private static void place(TableState table, @Nullable Row before, @Nullable Row after) {
    long position = (after == null ? requireNonNull(before) : after).position();
    if (after == null) {
      table.positions.remove(position);
      table.vacate(position);
    } else if (before == null) {
      table.positions.add(position, after.address());
      table.counters().sawPosition(position);
    } else {
      table.positions.move(position, after.address());
    }
    long was = before == null ? Row.NEVER : before.expiry();
    long is = after == null ? Row.NEVER : after.expiry();
    if (was != is && was != Row.NEVER) {
      table.expiries.remove(TableState.expiryKey(was), position);
    }
    if (was != is && is != Row.NEVER) {
      table.expiries.insert(TableState.expiryKey(is), position);
    }
    table.liveBytes +=
        (after == null ? 0 : after.loggedBytes()) - (before == null ? 0 : before.loggedBytes());
  }

  private void changePrimary(State state, @Nullable Row row, boolean insert) {
    if (row != null) {
      add(state, row, PRIMARY, insert).hash = row.keyHash(state.hasher());
    }
  }

  private Waiting add(State state, Row row, int slot, boolean insert) {
    if (count == BATCH) {
      finish(state);
    }
    Waiting change = waiting[count++];
    change.table = row.table();
    change.slot = slot;
    change.position = row.position();
    change.insert = insert;
    return change;
  }

  /** Makes the changes that are waiting. */
  public void finish(State state) {
    if (count > 0) {
      Guard.APART.apply(Reindexing::makeChanges, this, state);
    }
  }

  private State makeChanges(State state) {
    int changes = count;
    count = 0;
    for (int i = 0; i < changes && changes > 1; i++) {
      foresee(requireNonNull(state.find(waiting[i].table)), waiting[i]);
    }
    prefetch.run();
    for (int i = 0; i < changes; i++) {
      make(state.edit(waiting[i].table), waiting[i]);
      afterKey.run();
    }
    return state;
  }

  private void foresee(TableState table, Waiting change) {
    if (table.backlog != null || !table.isLarge()) {
      return;
    }
    if (change.slot == PRIMARY) {
      table.primary.foresee(change.hash, prefetch);
    } else {
      table.trees.get(change.slot).foresee(change.treeKey, change.position, prefetch);
    }
  }

  private static void make(TableState table, Waiting change) {
    Backlog backlog = table.backlog;
    long position = change.position;
    if (change.slot == PRIMARY) {
      boolean aside =
          backlog != null && (change.insert || backlog.primary.contains(change.hash, position));
      HashTable primary = aside ? requireNonNull(backlog).primary : table.primary;
      if (change.insert) {
        primary.insert(change.hash, position);
      } else {
        primary.remove(change.hash, position);
      }
      return;
    }
    if (change.sibling) {
      table.trees.get(change.slot).noteMultiValued();
    }
    CountedTree tree = backlog == null ? null : backlog.trees.get(change.slot);
    if (tree == null || !(change.insert || tree.contains(change.treeKey, position))) {
      tree = table.trees.get(change.slot);
    }
    if (change.insert) {
      tree.insert(change.treeKey, position, change.weight);
    } else {
      tree.remove(change.treeKey, position, change.weight);
    }
  }
}
