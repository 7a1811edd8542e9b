package io.tridex.internal.plan;

import io.tridex.internal.query.Selection;
import io.tridex.internal.query.Window;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.settings.Planning;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Having an entry in a window, or in one of several groups of an index. A record is probed for on
 * its own, unless a group can be merged with a whole batch. Once probing has cost as much as
 * reading all entries would, their positions are collected in a set. So it never costs more than
 * twice the better of the two, however many records come.
 */
final class Membership implements Condition {
  /** Merging pays while a group has no more than this many entries for each record tested. */
  private static final double MOST_MERGED = Costs.PROBE / Costs.STEP;

  private final Evaluation run;

  /** None is empty or reversed, and they do not change. */
  private final List<Window> windows;

  private final @Nullable IndexDef index;
  private final Lead lead;
  private @Nullable Probe probe;
  private double spent;
  private @Nullable BitSet set;

  private Membership(Evaluation run, @Nullable IndexDef index, List<Window> windows) {
    this.run = run;
    this.index = index;
    this.windows = windows;
    this.lead = Lead.of(windows, this);
  }

  static Membership of(Evaluation run, Window window) {
    Window forwards = window.copy();
    if (forwards.isReversed()) {
      forwards.reverse();
    }
    return new Membership(run, window.index(), window.count() == 0 ? List.of() : List.of(forwards));
  }

  /** See {@link Combination#within}. */
  static Membership ofAny(Evaluation run, List<Selection> selections) {
    List<Window> windows = new ArrayList<>();
    IndexDef index = null;
    for (Selection selection : selections) {
      Window window = run.window(selection);
      index = window.index();
      if (window.count() > 0) {
        windows.add(window);
      }
    }
    return new Membership(run, index, windows);
  }

  /** Returns whether each of its entries is another record's. */
  boolean isDistinct() {
    return windows.size() == 1
        ? run.isDistinct(windows.get(0))
        : index == null || !run.table.tree(index).isMultiValued();
  }

  @Override
  public void accept(Batch batch) {
    if (windows.isEmpty()) {
      batch.alive().clear();
      return;
    }
    int records = batch.alive().cardinality();
    if (set == null && batch.direction() != 0 && merge(batch, records)) {
      return;
    }
    spent += records * probe().cost();
    if (set == null && spent > collectingCost()) {
      collect();
    }
    BitSet positions = set;
    if (positions == null) {
      probe().apply(batch);
    } else {
      batch.retain(position -> positions.get((int) (position - run.lowest())));
    }
  }

  private Probe probe() {
    if (probe == null) {
      probe = Probe.of(run, windows);
    }
    return probe;
  }

  private boolean isGroup() {
    return index != null && windows.size() == 1 && windows.get(0).group() != null;
  }

  /** Returns false, and does nothing, if it does not pay. */
  private boolean merge(Batch batch, int records) {
    if (!isGroup()
        || !mergePays(records, lead.entries() * run.share(batch.highest() - batch.lowest()))) {
      return false;
    }
    Window part = windows.get(0).copy();
    part.keepPositions(batch.lowest(), batch.highest());
    if (!mergePays(records, part.count() / 2.0)) {
      return false;
    }
    GroupMerge.retain(batch, part, run.planning.batch());
    return true;
  }

  private boolean mergePays(double records, double entries) {
    return run.planning.forced() == Planning.Way.MERGE
        || (records >= 8 && entries <= MOST_MERGED * records);
  }

  private double collectingCost() {
    long bytes = run.setBytes();
    return bytes < 0 ? Double.POSITIVE_INFINITY : lead.entries() * Costs.STEP + bytes / 8.0;
  }

  private void collect() {
    BitSet positions = run.newSet();
    for (Window window : windows) {
      for (Window rest = window.copy(); rest.count() > 0; run.scope.pause()) {
        for (long position : rest.take(run.planning.batch())) {
          positions.set((int) (position - run.lowest()));
        }
      }
    }
    set = positions;
  }

  @Override
  public double share() {
    return run.share(lead.entries());
  }

  @Override
  public double cost(double records) {
    return windows.isEmpty()
        ? 0
        : Math.min(records * probe().cost(), collectingCost() + records * Costs.STEP);
  }

  @Override
  public Lead lead() {
    return lead;
  }

  @Override
  public boolean hasFilter() {
    return false;
  }

  @Override
  public void explain(Explanation text, double records, boolean ordered) {
    String what = Evaluation.describe(index, lead.entries());
    if (ordered && isGroup() && mergePays(records, (double) lead.entries())) {
      text.add("merge with " + what);
    } else if (!windows.isEmpty() && records * probe().cost() > collectingCost()) {
      text.add("probe a set of the positions in " + what);
    } else {
      text.add("probe " + what);
    }
  }
}
