package io.tridex.internal.plan;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.query.Window;
import io.tridex.internal.settings.Planning;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest way to some entries of a window whose records meet conditions. The sizes of all
 * windows are exact. Only how they overlap is guessed, as if they were independent, and {@link
 * Hits} changes course where that proves wrong.
 */
final class QueryPlan {
  final Evaluation run;
  final Window window;

  /**
   * The conditions that need no value, and those that do. The second are applied last, in order.
   */
  final Conjunction tests;

  final Conjunction filters;
  final Planning.Way way;

  /** Where a sort or a merge starts, and what it must then test. */
  final @Nullable Lead lead;

  final Conjunction testsAfterLead;

  /** The {@link Costs} of one pass of a sort, and of as many as it takes for all that is wanted. */
  final double passCost;

  final double sortCost;

  /** Whether the records are only counted, so that a lead needs no sort. */
  final boolean unordered;

  /**
   * How many entries must pass the {@link #tests}, for as many as are wanted to pass the filters.
   */
  private final double needed;

  private final long wanted;

  /** Takes how many entries are wanted, and whether their order and place matter. */
  QueryPlan(
      Evaluation run, Window window, List<Condition> conditions, long wanted, boolean inOrder) {
    this.run = run;
    this.window = window;
    this.wanted = wanted;
    List<Condition> plain = new ArrayList<>(conditions.size() + 1);
    List<Condition> filtering = new ArrayList<>(0);
    for (Condition condition : conditions) {
      (condition.hasFilter() ? filtering : plain).add(condition);
    }
    tests = new Conjunction(plain);
    filters = new Conjunction(filtering);
    lead = window.count() == 0 ? null : new Conjunction(conditions).lead();
    needed = wanted / Math.max(1e-9, filters.share());
    unordered = !inOrder && lead != null && run.isDistinct(window) && isDistinct(lead);
    boolean mergeable = lead != null && lead.isGroups() && window.group() != null;
    if (lead != null) {
      plain.remove(lead.exactly());
      // Only a sort sees for itself that a record has no key in the index.
      if (!window.isWhole() || (window.index() != null && (unordered || mergeable))) {
        plain.add(Membership.of(run, window));
      }
    }
    testsAfterLead = new Conjunction(plain);
    passCost = lead == null ? Double.POSITIVE_INFINITY : passCost(lead);
    sortCost = lead == null || unordered ? passCost : passCost * passes(lead);
    way = choose(mergeable ? mergeCost(requireNonNull(lead)) : Double.POSITIVE_INFINITY);
  }

  private boolean isDistinct(Lead start) {
    return start.isGroups()
        || (start.windows().size() == 1 && run.isDistinct(start.windows().get(0)));
  }

  private Planning.Way choose(double mergeCost) {
    Planning.Way forced = run.planning.forced();
    if (forced == Planning.Way.WALK || lead == null) {
      return Planning.Way.WALK;
    } else if (forced == Planning.Way.SORT || (forced != null && Double.isInfinite(mergeCost))) {
      return Planning.Way.SORT;
    }
    double walked = walked();
    double walkCost = walked * Costs.STEP + tests.cost(walked);
    if (forced != null || mergeCost <= Math.min(walkCost, sortCost)) {
      return Planning.Way.MERGE;
    }
    return sortCost < walkCost ? Planning.Way.SORT : Planning.Way.WALK;
  }

  /** Returns how many entries a walk is likely to go through. */
  private double walked() {
    return Math.min((double) window.count(), needed / Math.max(1e-12, tests.share()));
  }

  private double merged(Lead start) {
    return Math.min((double) start.entries(), needed / Math.max(1e-12, testsAfterLead.share()));
  }

  private double mergeCost(Lead start) {
    return merged(start) * start.cost() + testsAfterLead.cost(merged(start));
  }

  private double passCost(Lead start) {
    double entries = (double) start.entries();
    double ranking =
        unordered ? 0 : Costs.RANK + (window.index() == null ? 0 : Costs.row(run.table));
    return entries * (start.cost() + testsAfterLead.share() * ranking)
        + testsAfterLead.cost(entries);
  }

  private double passes(Lead start) {
    double found = start.entries() * testsAfterLead.share();
    return Math.max(1, Math.ceil(Math.min(found, needed) / run.planning.sortEntries()));
  }

  /** Returns the share of the entries that its way reads which pass the tests. */
  double passing() {
    return way == Planning.Way.WALK ? tests.share() : testsAfterLead.share();
  }

  String explain() {
    Explanation text = new Explanation();
    String direction = window.isReversed() ? ", reversed" : "";
    String order = Evaluation.name(window.index()) + direction;
    if (way == Planning.Way.WALK) {
      text.add(
          "walk " + Evaluation.describe(window.index(), window.count()) + direction,
          () -> tests.explain(text, walked(), window.group() != null));
    } else if (way == Planning.Way.MERGE) {
      Lead start = requireNonNull(lead);
      text.add(
          "merge from " + start.describe(),
          () -> testsAfterLead.explain(text, merged(start), true));
      text.add("as they come, in " + order);
    } else {
      Lead start = requireNonNull(lead);
      text.add(
          "start from " + start.describe(),
          () -> testsAfterLead.explain(text, (double) start.entries(), start.isGroups()));
      text.add("sort into " + order);
    }
    filters.explain(text, Math.min(needed, window.count() * tests.share()), false);
    if (wanted < window.count()) {
      text.add("stop after " + wanted);
    }
    return text.toString();
  }
}
