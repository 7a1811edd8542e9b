package io.tridex.internal.plan;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.query.Window;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.state.TableState;
import java.util.Arrays;

/**
 * Finds where the records of a plan's lead come in its window. It sorts offsets, so no key or value
 * is held. One pass keeps only the first so many, and a longer result takes more passes.
 */
final class Sorter {
  private final QueryPlan plan;
  private final Window window;
  private final int most;
  private long[] offsets = new long[8];
  private int count;

  /** No offset from this one on can be among the first. */
  private long bound = Long.MAX_VALUE;

  private Sorter(QueryPlan plan, Window window, int most) {
    this.plan = plan;
    this.window = window;
    this.most = most;
  }

  /**
   * Returns the first offsets in a part of the plan's window. There are fewer only if those are
   * all.
   */
  static long[] first(QueryPlan plan, Window window, int most) {
    Sorter sorter = new Sorter(plan, window, most);
    LeadReader lead = new LeadReader(requireNonNull(plan.lead));
    int size = plan.run.planning.batch();
    for (Batch batch = lead.next(size); batch != null; batch = lead.next(size)) {
      plan.testsAfterLead.accept(batch);
      sorter.add(batch);
      plan.run.scope.pause();
    }
    sorter.settle();
    return Arrays.copyOf(sorter.offsets, sorter.count);
  }

  private void add(Batch batch) {
    IndexDef index = window.index();
    TableState table = plan.run.table;
    if (index == null) {
      for (long position : batch.survivors()) {
        add(window.offsetOf(table.insertedKey(position), position));
      }
    } else {
      plan.run.visitRows(
          batch.positions(),
          batch.alive(),
          (row, i) -> {
            for (byte[] key : row.keysIn(index)) {
              add(window.offsetOf(table.treeKey(index, key), row.position()));
            }
          });
    }
  }

  private void add(long offset) {
    if (offset < 0 || offset >= bound) {
      return;
    }
    if (count == offsets.length) {
      if (count >= 2 * most) {
        settle();
      } else {
        offsets = Arrays.copyOf(offsets, Math.min(4 * count, 2 * most));
      }
    }
    offsets[count++] = offset;
  }

  /** Sorts, and drops the surplus and what a lead has brought twice. */
  private void settle() {
    Arrays.sort(offsets, 0, count);
    int kept = 0;
    for (int i = 0; i < count && kept < most; i++) {
      if (kept == 0 || offsets[i] != offsets[kept - 1]) {
        offsets[kept++] = offsets[i];
      }
    }
    count = kept;
    bound = kept == most ? offsets[kept - 1] : bound;
  }
}
