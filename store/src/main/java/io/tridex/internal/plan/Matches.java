package io.tridex.internal.plan;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.leaf.Sum;
import io.tridex.internal.query.Window;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Row;
import io.tridex.internal.settings.Planning;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Combination} comes to in one state: the entries of a window whose records meet some
 * conditions. A skip, a limit or a cursor only narrows the window. It belongs to one query.
 */
public final class Matches {
  private static final long ALL = Long.MAX_VALUE;

  private final Evaluation run;
  private final Window window;
  private final List<Condition> conditions = new ArrayList<>(2);

  /** A limit that has not narrowed the window yet, since most readers can simply stop. */
  private long limit = ALL;

  /** A summing index that all its records are in, or null. */
  private @Nullable IndexDef summing;

  Matches(Evaluation run, Window window) {
    this.run = run;
    this.window = window;
    this.summing = window.index() != null && window.index().isSumming() ? window.index() : null;
  }

  void require(Condition condition) {
    settle();
    conditions.add(condition);
  }

  void and(Matches other) {
    settle();
    conditions.addAll(other.asConditions());
    summing = summing == null ? other.summing : summing;
  }

  void anyOf(List<Matches> sides) {
    require(new Disjunction(sides.stream().map(Matches::asCondition).toList()));
    IndexDef first = sides.get(0).summing;
    summing =
        first != null
                && sides.stream()
                    .allMatch(side -> side.summing != null && side.summing.id() == first.id())
            ? first
            : null;
  }

  /** Returns what the records that have an entry here meet. */
  Condition asCondition() {
    List<Condition> all = asConditions();
    return all.size() == 1 ? all.get(0) : new Conjunction(all);
  }

  private List<Condition> asConditions() {
    settle();
    List<Condition> all = new ArrayList<>(conditions);
    if (window.index() != null || !window.isWhole() || all.isEmpty()) {
      all.add(Membership.of(run, window));
    }
    return all;
  }

  public void reverse() {
    settle();
    window.reverse();
  }

  public void skip(long count) {
    long skipped = Math.min(count, limit);
    window.skip(entriesWith(skipped));
    limit -= limit == ALL ? 0 : skipped;
  }

  public void limit(long count) {
    limit = Math.min(limit, count);
  }

  /** Returns the window, which the caller may narrow. Its first or last entries need not match. */
  public Window window() {
    settle();
    return window;
  }

  private void settle() {
    window.limit(entriesWith(limit));
    limit = ALL;
  }

  /** Returns how many entries of the window it takes to have that many matches. */
  private long entriesWith(long matches) {
    if (conditions.isEmpty() || matches == 0 || matches >= window.count()) {
      return matches;
    }
    Hits hits = hits(matches);
    for (long left = matches; ; ) {
      int found = hits.advance(left);
      left -= found;
      if (found == 0 || left == 0) {
        return found == 0 ? window.count() : hits.offset(found - 1) + 1;
      }
    }
  }

  private Hits hits(long wanted) {
    return new Hits(new QueryPlan(run, window, conditions, wanted, true));
  }

  /** Begins to read the matches, of which the caller is likely to take that many. */
  public MatchReader reader(long likely) {
    return new MatchReader(run, window, hits(Math.min(likely, limit)), limit);
  }

  public long count() {
    if (conditions.isEmpty()) {
      return Math.min(limit, window.count());
    } else if (conditions.size() == 1
        && window.index() == null
        && window.isWhole()
        && conditions.get(0) instanceof Membership only
        && only.isDistinct()) {
      return Math.min(limit, only.lead().entries());
    }
    QueryPlan plan = new QueryPlan(run, window, conditions, limit, limit != ALL);
    long count = 0;
    if (plan.unordered && plan.way != Planning.Way.WALK) {
      LeadReader lead = new LeadReader(requireNonNull(plan.lead));
      int size = run.planning.batch();
      for (Batch batch = lead.next(size); batch != null; batch = lead.next(size)) {
        plan.testsAfterLead.accept(batch);
        plan.filters.accept(batch);
        count += batch.alive().cardinality();
        run.scope.pause();
      }
      return count;
    }
    for (Hits hits = new Hits(plan); count < limit && hits.hasMore(); ) {
      count += hits.advance(limit - count);
    }
    return count;
  }

  /**
   * Returns the offset in the {@link #window} at which a record first comes, or -1 if it is no
   * match.
   */
  public long offsetOf(byte[] key) {
    settle();
    Row row = run.scope.find(run.table.def(), key, Row.Detail.INDEX_KEYS);
    long offset = row == null ? -1 : window.rankOf(row);
    if (row == null || offset < 0) {
      return -1;
    }
    Batch batch = Batch.of(new long[] {row.position()}, 0);
    new Conjunction(conditions).accept(batch);
    return batch.alive().isEmpty() ? -1 : offset;
  }

  /**
   * Returns the sum of the weights, or null if they are not known to be all in one summing index.
   */
  public @Nullable Long sum() {
    IndexDef index = summing;
    if (index == null) {
      return null;
    } else if (conditions.isEmpty()) {
      return window().sum();
    }
    Sum sum = new Sum();
    Hits hits = hits(limit);
    for (long left = limit; left > 0 && hits.hasMore(); ) {
      left -= hits.advance(left);
      Batch batch = Batch.of(hits.positions(), 0);
      run.visitRows(batch.positions(), batch.alive(), (row, i) -> sum.add(row.weightIn(index)));
    }
    return sum.toLong();
  }

  /** Returns the plan for reading all of it. */
  public String explain() {
    return new QueryPlan(run, window, conditions, limit, true).explain();
  }
}
