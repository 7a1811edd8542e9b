package io.tridex.server.internal.tables;

import static java.util.stream.Collectors.joining;

import io.tridex.RawTable;
import io.tridex.View;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The words of a request that pick records: an index with its bounds, further ones after AND and
 * EXCEPT, and options. Reading it checks the syntax and the limits, and touches no table.
 */
final class Query {
  private static final int MOST_CLAUSES = 32;

  /** Each value of IN on a sorted index is a view of its own. */
  private static final int MOST_SORTED_VALUES = 1000;

  private static final int MOST_VALUES = 100_000;
  private static final Set<String> FLAGS = Set.of("rev", "keysonly");

  private final Request request;
  private final List<Clause> clauses = new ArrayList<>(1);

  /** For each option, the place of its argument. */
  private final Map<String, Integer> options = new HashMap<>();

  /** Reads the index at place 2, and from a place on the bounds and those options that may come. */
  Query(Request request, int from, Set<String> allowed) {
    this.request = request;
    Clause clause = new Clause(request, 2, false);
    clauses.add(clause);
    int at = from;
    while (at < request.size()) {
      String word = request.keyword(at++);
      if (Clause.BOUNDS.contains(word)) {
        at = clause.bound(word, at);
      } else if (word.equals("and") || word.equals("except")) {
        clause = new Clause(request, at++, word.equals("except"));
        clauses.add(clause);
        check(clauses.size() - 1, MOST_CLAUSES, "times AND or EXCEPT");
      } else if (!allowed.contains(word) || options.put(word, at) != null) {
        throw Clause.syntax(
            "'" + request.quoted(at - 1, 32).replaceAll("[^ -~]", "?") + "' is out of place");
      } else {
        at += FLAGS.contains(word) ? 0 : 1;
      }
    }
    if (at > request.size()) {
      throw Clause.syntax("a value is missing at the end");
    }
    check(clauses.stream().mapToLong(Clause::values).sum(), MOST_VALUES, "values of IN");
  }

  boolean has(String option) {
    return options.containsKey(option);
  }

  long number(String option, long otherwise) {
    Integer at = options.get(option);
    long number = at == null ? otherwise : request.integer(at);
    if (number < 0) {
      throw new CommandException("ERR value is out of range, must be positive");
    }
    return number;
  }

  @Nullable String text(String option) {
    Integer at = options.get(option);
    return at == null ? null : request.text(at);
  }

  /** Returns whether reading it takes several calls, which on a live table see different states. */
  boolean hasParts() {
    return clauses.get(0).values() > 1;
  }

  boolean hasWeights(RawTable table) {
    return clauses.stream().anyMatch(clause -> clause.givesWeights(table));
  }

  /** Returns a text that is the same for the same indexes and bounds. */
  String topic() {
    return clauses.stream().map(Clause::toString).collect(joining());
  }

  /** Returns the entries that it picks, in the direction asked for, before SKIP and LIMIT. */
  Entries in(RawTable table) {
    Clause first = clauses.get(0);
    List<Clause> others = clauses.subList(1, clauses.size());
    check(
        clauses.stream()
            .filter(one -> one.values() > 0 && one.isSorted(table))
            .mapToLong(Clause::values)
            .sum(),
        MOST_SORTED_VALUES,
        "values of IN on sorted indexes");
    List<Entries.Part> parts = new ArrayList<>(first.parts(table, has("rev")));
    check(
        parts.size() * others.stream().mapToLong(Clause::values).sum(),
        MOST_VALUES,
        "pairs of a value of the first IN and one of another");
    for (Clause other : others) {
      UnaryOperator<View<Object, byte[]>> narrowing = other.narrowing(table);
      parts.replaceAll(part -> part.with(narrowing));
    }
    return new Entries(parts);
  }

  /** Returns them after SKIP and LIMIT. */
  Entries window(RawTable table) {
    return in(table).window(number("skip", 0), number("limit", Long.MAX_VALUE));
  }

  private static void check(long count, int most, String what) {
    if (count > most) {
      throw new CommandException("ERR a query may have at most " + most + " " + what);
    }
  }
}
