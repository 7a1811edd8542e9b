package io.tridex.internal.state;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.HashTable;
import io.tridex.internal.index.Prefetch;
import io.tridex.internal.record.IndexKeyDiff;
import io.tridex.internal.record.IndexKeyReader;
import io.tridex.internal.record.Row;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a table's indexes in step with its records: a record is taken out of each index whose key
 * changed, and put back under the new key.
 */
final class Reindexing {
  private Reindexing() {}

  /**
   * Makes a row the record at its position. Each of its index keys can dirty a page, and it may
   * have more than the heap holds, so {@code afterKey} gets the chance to write pages out. That may
   * pin this version's pages, but nobody may read it meanwhile.
   */
  static void put(TableState table, Row row, @Nullable Row old, Runnable afterKey) {
    if (old == null) {
      table.positions.add(row.position(), row.address());
      table.counters().sawPosition(row.position());
    } else {
      table.positions.move(row.position(), row.address());
    }
    reindex(table, row.position(), old, row, afterKey);
  }

  static void remove(TableState table, Row old, Runnable afterKey) {
    table.positions.remove(old.position());
    reindex(table, old.position(), old, null, afterKey);
  }

  /** Notes the leaves that replacing one version of a record by another will change. */
  static void foresee(
      TableState table, @Nullable Row before, @Nullable Row after, Prefetch prefetch) {
    if (table.backlog != null || table.size() < table.pages.geometry().cachedEntries()) {
      return;
    }
    Row row = before == null ? requireNonNull(after) : before;
    if (before != null) {
      table.positions.foresee(row.position(), prefetch);
    }
    if (before == null || after == null) {
      table.primary.foresee(row.keyHash(table.hasher()), prefetch);
    }
    for (var diff = new IndexKeyDiff(before, after); prefetch.hasRoom() && diff.next(); ) {
      int slot = table.slotOf(diff.key().index());
      if (slot >= 0) {
        table.trees.get(slot).foresee(treeKey(table, slot, diff.key()), row.position(), prefetch);
      }
    }
  }

  private static void reindex(
      TableState table,
      long position,
      @Nullable Row before,
      @Nullable Row after,
      Runnable afterKey) {
    changePrimary(table, position, before, after);
    for (var diff = new IndexKeyDiff(before, after); diff.next(); ) {
      change(table, diff.key(), position, diff.isInsert());
      afterKey.run();
    }
    reschedule(
        table.expiries,
        position,
        before == null ? Row.NEVER : before.expiry(),
        after == null ? Row.NEVER : after.expiry());
    table.liveBytes +=
        (after == null ? 0 : after.loggedBytes()) - (before == null ? 0 : before.loggedBytes());
  }

  private static void changePrimary(
      TableState table, long position, @Nullable Row before, @Nullable Row after) {
    if (before != null && after != null && before.hasKeyOf(after)) {
      table.primary.hint(after.keyHash(table.hasher()), position, after.address());
      return;
    }
    HashTable aside = table.backlog == null ? null : table.backlog.primary;
    if (before != null) {
      long hash = before.keyHash(table.hasher());
      (aside != null && aside.contains(hash, position) ? aside : table.primary)
          .remove(hash, position);
    }
    if (after != null) {
      (aside == null ? table.primary : aside)
          .insert(after.keyHash(table.hasher()), position, after.address());
    }
  }

  private static void change(TableState table, IndexKeyReader key, long position, boolean insert) {
    int slot = table.slotOf(key.index());
    if (slot < 0) {
      return; // The key of an index that has been dropped.
    }
    byte[] treeKey = treeKey(table, slot, key);
    CountedTree tree = table.trees.get(slot);
    CountedTree aside = table.backlog == null ? null : table.backlog.trees.get(slot);
    if (insert) {
      (aside == null ? tree : aside).insert(treeKey, position);
    } else {
      (aside != null && aside.contains(treeKey, position) ? aside : tree).remove(treeKey, position);
    }
  }

  private static byte[] treeKey(TableState table, int slot, IndexKeyReader key) {
    return table.treeKey(table.def().indexes().get(slot), key.key());
  }

  private static void reschedule(CountedTree expiries, long position, long before, long after) {
    if (before != after && before != Row.NEVER) {
      expiries.remove(TableState.expiryKey(before), position);
    }
    if (before != after && after != Row.NEVER) {
      expiries.insert(TableState.expiryKey(after), position);
    }
  }
}
