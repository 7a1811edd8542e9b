package io.tridex.server.internal.tables;

import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.SortedView;
import io.tridex.View;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The index, bounds and options of a request, which together describe a view. */
final class Range {
  private static final Set<String> BOUNDS = Set.of("eq", "prefix", "gt", "ge", "lt", "le");

  private final Request request;

  /** For each option, the place of its argument. */
  private final Map<String, Integer> given = new HashMap<>();

  /** Reads the bounds, and those other options that the command takes, from a place on. */
  Range(Request request, int from, Set<String> options) {
    this.request = request;
    int at = from;
    while (at < request.size()) {
      String option = request.keyword(at++);
      if (!(BOUNDS.contains(option) || options.contains(option)) || given.put(option, at) != null) {
        throw CommandException.syntax();
      }
      at += option.equals("rev") ? 0 : 1;
    }
    int whole = count("eq", "prefix");
    if (at > request.size() || whole + Math.max(count("gt", "ge"), count("lt", "le")) > 1) {
      throw CommandException.syntax();
    }
  }

  /** Returns the records within the bounds, in the direction asked for. */
  View<Object, byte[]> in(RawTable table) {
    View<Object, byte[]> view = bounded(table, request.text(2));
    return given.containsKey("rev") ? view.reversed() : view;
  }

  long number(String option, long otherwise) {
    Integer at = given.get(option);
    long number = at == null ? otherwise : request.integer(at);
    if (number < 0) {
      throw new CommandException("ERR value is out of range, must be positive");
    }
    return number;
  }

  @Nullable String text(String option) {
    Integer at = given.get(option);
    return at == null ? null : request.text(at);
  }

  private View<Object, byte[]> bounded(RawTable table, String name) {
    if (name.equals("@inserted")) {
      if (BOUNDS.stream().anyMatch(given::containsKey)) {
        throw new CommandException("ERR @inserted has no keys, so it takes no bounds");
      }
      return table.inserted();
    }
    IndexInfo index = index(table, name);
    KeyType<Object> type = index.keyType();
    if (!index.sorted()) {
      Integer equal = given.get("eq");
      if (equal == null) {
        throw new IllegalArgumentException("Index '" + name + "' is hashed, so it needs EQ");
      }
      return table.hashedBy(name).equalTo(WireKeys.parse(type, request, equal));
    }
    SortedView<Object, Object, byte[]> view = table.sortedBy(name);
    for (Map.Entry<String, Integer> option : given.entrySet()) {
      if (BOUNDS.contains(option.getKey())) {
        view = narrowed(view, option.getKey(), WireKeys.parse(type, request, option.getValue()));
      }
    }
    return view;
  }

  private static SortedView<Object, Object, byte[]> narrowed(
      SortedView<Object, Object, byte[]> view, String bound, Object key) {
    return switch (bound) {
      case "eq" -> view.equalTo(key);
      case "prefix" -> view.startingWith(key);
      case "gt" -> view.greaterThan(key);
      case "ge" -> view.atLeast(key);
      case "lt" -> view.lessThan(key);
      default -> view.atMost(key);
    };
  }

  private static IndexInfo index(RawTable table, String name) {
    for (IndexInfo index : table.indexes()) {
      if (index.name().equals(name)) {
        return index;
      }
    }
    String remedy = name.equals("@key") ? "add it with TD.INDEX table @key" : "see TD.DESCRIBE";
    throw new IllegalArgumentException(
        "Table '%s' has no index '%.128s'; %s".formatted(table.name(), name, remedy));
  }

  private int count(String option, String other) {
    return (given.containsKey(option) ? 1 : 0) + (given.containsKey(other) ? 1 : 0);
  }
}
