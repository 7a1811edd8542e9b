package io.tridex.server.internal.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.tridex.HashView;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.SortedView;
import io.tridex.View;
import io.tridex.internal.link.TableLink;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Integers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One index of a {@link Query}, with its bounds. */
final class Clause {
  static final Set<String> BOUNDS = Set.of("eq", "prefix", "in", "gt", "ge", "lt", "le");

  private final Request request;
  private final String name;
  private final boolean excepted;

  /** For each bound, the place of its first value. */
  private final Map<String, Integer> bounds = new TreeMap<>();

  private int values;

  Clause(Request request, int at, boolean excepted) {
    this.request = request;
    this.name = request.text(at);
    this.excepted = excepted;
  }

  static CommandException syntax(String reason) {
    return new CommandException("ERR syntax error: " + reason);
  }

  /** Takes a bound whose arguments begin at a place, and returns the place after them. */
  int bound(String bound, int at) {
    boolean in = bound.equals("in");
    if (bounds.put(bound, in ? at + 1 : at) != null
        || count("eq", "prefix", "in") + Math.max(count("gt", "ge"), count("lt", "le")) > 1) {
      throw syntax(bound.toUpperCase(Locale.ROOT) + " does not go with the bound before it");
    } else if (in) {
      byte[] word = request.bytes(at);
      long count = Integers.parse(word, 0, word.length).orElse(-1);
      if (count < 0 || count >= request.size() - at) {
        throw syntax("IN takes the number of values, and then that many");
      }
      values = (int) count;
    }
    return at + 1 + (in ? values : 0);
  }

  /** Returns the number of values of its IN. */
  int values() {
    return values;
  }

  boolean isSorted(RawTable table) {
    return name.equals("@inserted") || index(table).sorted();
  }

  /** Returns whether all records of the query have a weight in its index. */
  boolean givesWeights(RawTable table) {
    return !excepted && !name.equals("@inserted") && index(table).summing();
  }

  /**
   * Returns its entries in the order of the index: one part, or one for each value of a sorted IN.
   */
  List<Entries.Part> parts(RawTable table, boolean reversed) {
    if (values == 0 || !isSorted(table) || name.equals("@inserted")) {
      if (bounds.isEmpty() && !isSorted(table)) {
        throw needsEqual();
      }
      View<Object, byte[]> view = reversed ? records(table).reversed() : records(table);
      return List.of(new Entries.Part(view, () -> view));
    }
    SortedView<Object, Object, byte[]> all = table.sortedBy(name);
    SortedView<Object, Object, byte[]> order = reversed ? all.reversed() : all;
    List<Entries.Part> parts = new ArrayList<>();
    for (Object key : TableLink.of(table).inOrder(name, keys(index(table)))) {
      parts.add(
          new Entries.Part(
              order.equalTo(key), () -> reversed ? order.atMost(key) : order.atLeast(key)));
    }
    if (reversed) {
      Collections.reverse(parts);
    }
    return parts;
  }

  /** Returns what it does to the view before it. */
  UnaryOperator<View<Object, byte[]>> narrowing(RawTable table) {
    View<Object, byte[]> records = records(table);
    return view -> excepted ? view.except(records) : view.and(records);
  }

  private View<Object, byte[]> records(RawTable table) {
    if (name.equals("@inserted")) {
      if (!bounds.isEmpty()) {
        throw new CommandException("ERR @inserted has no keys, so it takes no bounds");
      }
      return table.inserted();
    }
    IndexInfo index = index(table);
    if (!index.sorted()) {
      return groups(table.hashedBy(name), index);
    }
    SortedView<Object, Object, byte[]> view = table.sortedBy(name);
    if (bounds.containsKey("in")) {
      return keys(index).stream()
          .<View<Object, byte[]>>map(view::equalTo)
          .reduce(View::or)
          .orElse(view.limit(0));
    }
    for (Map.Entry<String, Integer> bound : bounds.entrySet()) {
      view =
          narrowed(
              view, bound.getKey(), WireKeys.parse(index.keyType(), request, bound.getValue()));
    }
    return view;
  }

  private View<Object, byte[]> groups(HashView<Object, Object, byte[]> groups, IndexInfo index) {
    Integer equal = bounds.get("eq");
    if (equal != null) {
      return groups.equalTo(WireKeys.parse(index.keyType(), request, equal));
    } else if (bounds.containsKey("in")) {
      return groups.anyOf(keys(index));
    } else if (bounds.isEmpty()) {
      return groups.all();
    }
    throw needsEqual();
  }

  private IllegalArgumentException needsEqual() {
    return new IllegalArgumentException("Index '" + name + "' is hashed, so it needs EQ or IN");
  }

  private List<Object> keys(IndexInfo index) {
    int from = requireNonNull(bounds.get("in"));
    KeyType<Object> type = index.keyType();
    return IntStream.range(from, from + values)
        .mapToObj(at -> WireKeys.parse(type, request, at))
        .toList();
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

  private IndexInfo index(RawTable table) {
    for (IndexInfo index : table.indexes()) {
      if (index.name().equals(name)) {
        return index;
      }
    }
    String remedy = name.equals("@key") ? "add it with TD.INDEX table @key" : "see TD.DESCRIBE";
    throw new IllegalArgumentException(
        "Table '%s' has no index '%.128s'; %s".formatted(table.name(), name, remedy));
  }

  private long count(String... some) {
    long count = 0;
    for (String bound : some) {
      count += bounds.containsKey(bound) ? 1 : 0;
    }
    return count;
  }

  /** Each name and value has its length before it, so that no two clauses read the same. */
  @Override
  public String toString() {
    StringBuilder text =
        new StringBuilder(excepted ? "-" : "+").append(name.length()).append(':').append(name);
    bounds.forEach(
        (bound, from) -> {
          text.append(bound);
          for (int at = from; at < from + (bound.equals("in") ? values : 1); at++) {
            byte[] value = request.bytes(at);
            text.append(value.length).append(':').append(new String(value, ISO_8859_1));
          }
        });
    return text.toString();
  }
}
