package io.tridex.internal.state;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.HashTable;
import io.tridex.internal.index.Pages;
import java.util.List;

/**
 * Index entries that a bulk transaction has put aside for one table. Once even the indexes'
 * branches outgrow the cache, inserting in random order reads and writes a branch and a leaf per
 * entry. So the entries collect in small indexes on the heap, and go into the real ones in page
 * order, several to a page.
 *
 * <p>Only lookups by key consult it. The transaction drains it before anything else sees the table.
 */
final class Backlog {
  final HashTable primary;

  /** One for each index of the table. */
  final List<CountedTree> trees;

  private final Pages heap;

  Backlog(TableState table) {
    heap = table.pages.unpaged();
    primary = new HashTable(heap);
    trees = table.trees.stream().map(tree -> new CountedTree(heap)).toList();
  }

  long heapBytes() {
    return heap.budget().dirtyBytes();
  }

  /** Moves all into the table's indexes, giving a checkpoint its chance after each entry. */
  void drainInto(TableState table, Runnable afterEach) {
    primary.forEach(
        (hash, position) -> {
          table.primary.insert(hash, position);
          afterEach.run();
        });
    for (int slot = 0; slot < trees.size(); slot++) {
      CountedTree target = table.trees.get(slot);
      trees
          .get(slot)
          .forEach(
              (key, position, weight) -> {
                target.insert(key, position, weight);
                afterEach.run();
              });
    }
  }
}
