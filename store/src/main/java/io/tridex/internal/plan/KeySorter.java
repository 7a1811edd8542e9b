package io.tridex.internal.plan;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.query.Window;
import io.tridex.internal.record.IndexDef;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Sorts the records of a small lead by the keys that they carry. Unlike a {@link Sorter}, it never
 * looks at the index that it sorts into, which saves a few cache misses for each.
 */
final class KeySorter {
  /** Their keys then take a mebibyte at most. */
  private static final int MOST = 256;

  @SuppressWarnings("ArrayRecordComponent") // Only ever compared by compareTo.
  private record Keyed(byte[] key, long position) implements Comparable<Keyed> {
    @Override
    public int compareTo(Keyed other) {
      int order = Arrays.compareUnsigned(key, other.key);
      return order != 0 ? order : Long.compare(position, other.position);
    }
  }

  private KeySorter() {}

  /**
   * A plan tests whether a record is in its window. That settles it for an entry if the record has
   * no other.
   */
  static boolean suits(QueryPlan plan) {
    IndexDef index = plan.window.index();
    return index != null
        && !plan.run.table.tree(index).isMultiValued()
        && requireNonNull(plan.lead).entries() <= Math.min(MOST, plan.run.planning.sortEntries());
  }

  /** Returns the positions of all entries of the plan's window that pass its tests, in order. */
  static long[] sort(QueryPlan plan) {
    Window window = plan.window;
    IndexDef index = requireNonNull(window.index());
    List<Keyed> found = new ArrayList<>();
    LeadReader lead = new LeadReader(requireNonNull(plan.lead));
    for (Batch batch = lead.next(MOST); batch != null; batch = lead.next(MOST)) {
      plan.testsAfterLead.accept(batch);
      plan.run.visitRows(
          batch.positions(),
          batch.alive(),
          (row, i) -> row.keysIn(index).forEach(key -> found.add(new Keyed(key, row.position()))));
    }
    found.sort(window.isReversed() ? Comparator.reverseOrder() : null);
    long[] positions = new long[found.size()];
    int count = 0;
    for (Keyed entry : found) {
      // A lead may bring a record twice.
      if (count == 0 || entry.position != positions[count - 1]) {
        positions[count++] = entry.position;
      }
    }
    return count == positions.length ? positions : Arrays.copyOf(positions, count);
  }
}
