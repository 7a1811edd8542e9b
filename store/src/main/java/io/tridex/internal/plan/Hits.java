package io.tridex.internal.plan;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.query.Window;
import io.tridex.internal.record.Row;
import io.tridex.internal.settings.Planning;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Follows a plan, and gives the entries that it finds a few at a time, in order. It keeps the
 * latest few, which are the <i>current</i> ones. A filter is shown no record beyond those asked
 * for.
 */
final class Hits {
  private static final long[] NONE = {};

  /** The most records that are given or filtered at a time. */
  private static final int MOST_TAKEN = 256;

  private final QueryPlan plan;
  private final Evaluation run;
  private Planning.Way way;

  /** The part of the window that a walk or a sort has not passed. */
  private final Window rest;

  private @Nullable LeadReader lead;

  /** How many entries a walk or a merge has read, and how many of those passed the tests. */
  private long read;

  private long passed;

  /** Entries that have passed the tests, from {@link #next} on. Only a walk knows both of these. */
  private long @Nullable [] foundPositions = NONE;

  private long @Nullable [] foundOffsets = NONE;
  private int found;
  private int next;
  private boolean spent;

  /** Stays set if a full heap or damage ends a step halfway, which may have passed over entries. */
  private boolean finding;

  private long[] positions = NONE;
  private long @Nullable [] offsets;

  Hits(QueryPlan plan) {
    this.plan = plan;
    this.run = plan.run;
    this.way = plan.way;
    this.rest = plan.window.copy();
  }

  /** Returns whether it may have more. */
  boolean hasMore() {
    return next < found || !spent;
  }

  /**
   * Makes some more entries the current ones, no more than are needed, and returns how many: 0 only
   * at the end.
   */
  int advance(long needed) {
    positions = NONE;
    while (positions.length == 0 && hasMore()) {
      run.scope.pause();
      if (next == found) {
        find(needed);
      } else {
        take((int) Math.min(Math.min(needed, MOST_TAKEN), (long) found - next));
      }
    }
    return positions.length;
  }

  /** Returns the positions of the current entries. */
  long[] positions() {
    return positions;
  }

  /** Returns the offset of a current entry in the plan's window. */
  long offset(int index) {
    return offsets != null
        ? offsets[index]
        : plan.window.rankOf(
            requireNonNull(run.table.rows().rowAt(positions[index], Row.Detail.INDEX_KEYS)));
  }

  private void take(int count) {
    long[] places =
        foundOffsets == null ? null : Arrays.copyOfRange(foundOffsets, next, next + count);
    long[] records = new long[count];
    for (int i = 0; i < count; i++) {
      records[i] =
          foundPositions == null
              ? plan.window.positionAt(requireNonNull(places)[i])
              : foundPositions[next + i];
    }
    if (plan.filters.hasFilter()) {
      Batch batch = Batch.of(records, 0);
      plan.filters.accept(batch);
      records = batch.survivors();
      places = places == null ? null : Batch.pick(places, batch.alive());
    }
    // Only now, so that nothing is passed over if a filter throws and the caller goes on.
    next += count;
    positions = records;
    offsets = places;
  }

  private void find(long needed) {
    if (finding) {
      throw new IllegalStateException(
          "The iteration cannot go on after its failure; begin another");
    }
    finding = true;
    if (way == Planning.Way.WALK && isSortCheaper()) {
      way = Planning.Way.SORT;
    }
    switch (way) {
      case WALK -> walk(batchFor(needed));
      case MERGE -> merge(batchFor(needed));
      case SORT -> sort();
    }
    finding = false;
  }

  /**
   * Where the conditions go against the order, a walk finds little. It ends once it has cost as
   * much as a sort.
   */
  private boolean isSortCheaper() {
    return read > 0
        && run.planning.forced() == null
        && walkCost((double) Math.min(read, rest.count())) > plan.sortCost;
  }

  private double walkCost(double entries) {
    return entries * Costs.STEP + plan.tests.cost(entries);
  }

  /**
   * A little less than is likely to be enough, since reading too many is wasted and too few is not.
   */
  private int batchFor(long needed) {
    double share = (passed + 1) / (read + 1 / Math.max(1e-9, plan.passing()));
    double enough = needed / (share * plan.filters.share());
    return (int)
        Math.min(
            run.planning.batch(), Math.max(8, plan.tests.share() == 1 ? enough : 0.7 * enough));
  }

  private void walk(int most) {
    long first = plan.window.count() - rest.count();
    Batch batch =
        Batch.of(rest.peek(most), plan.window.group() == null ? 0 : rest.isReversed() ? -1 : 1);
    plan.tests.accept(batch);
    long[] places = new long[batch.alive().cardinality()];
    for (int i = batch.alive().nextSetBit(0), n = 0; i >= 0; i = batch.alive().nextSetBit(i + 1)) {
      places[n++] = first + i;
    }
    tested(batch, places);
    rest.skip(most);
    spent = rest.count() == 0;
  }

  private void merge(int most) {
    if (lead == null) {
      lead = LeadReader.along(requireNonNull(plan.lead), plan.window);
    }
    Batch batch = lead.next(most);
    spent = batch == null;
    if (batch != null) {
      plan.testsAfterLead.accept(batch);
      tested(batch, null);
    }
  }

  private void tested(Batch batch, long @Nullable [] places) {
    found(batch.survivors(), places);
    read += batch.positions().length;
    passed += found;
  }

  /** Takes the positions of entries, their offsets, or both. */
  private void found(long @Nullable [] records, long @Nullable [] places) {
    foundPositions = records;
    foundOffsets = places;
    found = (records == null ? requireNonNull(places) : records).length;
    next = 0;
  }

  private void sort() {
    long first = plan.window.count() - rest.count();
    if (first == 0 && KeySorter.suits(plan)) {
      found(KeySorter.sort(plan), null);
      spent = true;
      return;
    }
    int most = run.planning.sortEntries();
    long[] places = Sorter.first(plan, rest, most);
    spent = places.length < most || places[most - 1] == rest.count() - 1;
    long covered = spent ? rest.count() : places[most - 1] + 1;
    rest.skip(covered);
    // Where matches are dense, walking to the next so many costs less than another pass.
    if (run.planning.forced() == null && walkCost((double) covered) < plan.passCost) {
      way = Planning.Way.WALK;
      read = 0;
      passed = 0;
    }
    for (int i = 0; i < places.length; i++) {
      places[i] += first;
    }
    found(null, places);
  }
}
