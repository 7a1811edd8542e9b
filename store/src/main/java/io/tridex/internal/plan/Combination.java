package io.tridex.internal.plan;

import static java.util.Objects.requireNonNull;

import io.tridex.error.LimitException;
import io.tridex.internal.host.StackRoom;
import io.tridex.internal.query.QueryScope;
import io.tridex.internal.query.Selection;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.settings.Planning;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes the entries of an order whose records meet conditions. Immutable, and tied to no state.
 */
public final class Combination {
  /** Evaluating recurses this deep. */
  private static final int MOST_DEPTH = 64;

  /** A view can be its own operand twice, so the work could otherwise double with each call. */
  private static final int MOST_PARTS = 10_000;

  private sealed interface Start {}

  private record Of(Selection selection) implements Start {}

  /** The records in any of some selections of one index, in insertion order. */
  private record Within(List<Selection> selections) implements Start {}

  /** The records in any of some combinations, in insertion order. */
  private record Either(List<Combination> sides) implements Start {}

  private enum Kind {
    REVERSE,
    SKIP,
    LIMIT,
    AND,
    EXCEPT,
    FILTER
  }

  private record Step(
      Kind kind, long count, @Nullable Combination other, @Nullable Predicate<Row> test) {}

  private final Start start;
  private final List<Step> steps;
  private final int depth;
  private final int parts;

  private Combination(Start start, List<Step> steps, int depth, int parts) {
    if (depth > MOST_DEPTH) {
      throw new LimitException(
          "The view would be nested %d deep; the limit is %d".formatted(depth, MOST_DEPTH));
    } else if (parts > MOST_PARTS) {
      throw new LimitException(
          "The view would be made of %d views and steps; the limit is %d, and anyOf counts as one"
              .formatted(parts, MOST_PARTS));
    }
    this.start = start;
    this.steps = steps;
    this.depth = depth;
    this.parts = parts;
  }

  public static Combination of(Selection selection) {
    return new Combination(new Of(selection), List.of(), 0, 1);
  }

  /** Takes distinct groups of one index or else one selection. */
  public static Combination within(List<Selection> selections) {
    return new Combination(new Within(selections), List.of(), 0, 1);
  }

  public Combination or(Combination other) {
    List<Combination> sides = Stream.concat(sides().stream(), other.sides().stream()).toList();
    int deepest = sides.stream().mapToInt(side -> side.depth).max().orElse(0);
    return new Combination(new Either(sides), List.of(), deepest + 1, parts + other.parts);
  }

  /** A chain of ors stays flat. */
  private List<Combination> sides() {
    return start instanceof Either either && steps.isEmpty() ? either.sides : List.of(this);
  }

  public Combination and(Combination other) {
    return then(new Step(Kind.AND, 0, other, null));
  }

  public Combination except(Combination other) {
    return then(new Step(Kind.EXCEPT, 0, other, null));
  }

  /** Takes a test that may run the user's code. */
  public Combination filter(Predicate<Row> test) {
    return then(new Step(Kind.FILTER, 0, null, test));
  }

  public Combination reversed() {
    // It is free of the limit, since last() must work on any view. Two cancel out.
    List<Step> changed = new ArrayList<>(steps);
    if (!steps.isEmpty() && steps.get(steps.size() - 1).kind == Kind.REVERSE) {
      changed.remove(steps.size() - 1);
    } else {
      changed.add(new Step(Kind.REVERSE, 0, null, null));
    }
    return new Combination(start, changed, depth, parts);
  }

  public Combination skip(long count) {
    return then(new Step(Kind.SKIP, Selection.checkCount(count), null, null));
  }

  public Combination limit(long count) {
    return then(new Step(Kind.LIMIT, Selection.checkCount(count), null, null));
  }

  private Combination then(Step step) {
    List<Step> longer = new ArrayList<>(steps.size() + 1);
    longer.addAll(steps);
    longer.add(step);
    Combination other = step.other;
    return other == null
        ? new Combination(start, longer, depth, parts + 1)
        : new Combination(start, longer, Math.max(depth, other.depth + 1), parts + other.parts);
  }

  /** Finds what it comes to in the state of a query that {@link RowSource#readAtLength} runs. */
  public Matches in(QueryScope scope, TableDef table, Planning planning) {
    return in(new Evaluation(scope, table, planning));
  }

  private Matches in(Evaluation run) {
    StackRoom.ensure();
    Matches matches = begin(run);
    for (Step step : steps) {
      switch (step.kind) {
        case REVERSE -> matches.reverse();
        case SKIP -> matches.skip(step.count);
        case LIMIT -> matches.limit(step.count);
        case AND -> matches.and(requireNonNull(step.other).in(run));
        case EXCEPT ->
            matches.require(new Negation(requireNonNull(step.other).in(run).asCondition()));
        case FILTER -> matches.require(new Filter(run, requireNonNull(step.test)));
      }
    }
    return matches;
  }

  private Matches begin(Evaluation run) {
    if (start instanceof Of of) {
      return new Matches(run, run.window(of.selection));
    }
    Matches matches = new Matches(run, run.window(Selection.inserted(run.table.def())));
    if (start instanceof Within within) {
      matches.require(Membership.ofAny(run, within.selections));
    } else {
      matches.anyOf(((Either) start).sides.stream().map(side -> side.in(run)).toList());
    }
    return matches;
  }

  /** Equal ones have the same entries in every state. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Combination that
        && start.equals(that.start)
        && steps.equals(that.steps);
  }

  @Override
  public int hashCode() {
    return start.hashCode() + parts;
  }
}
