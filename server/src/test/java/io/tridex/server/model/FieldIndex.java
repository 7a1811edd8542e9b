package io.tridex.server.model;

import io.tridex.Tuple;
import io.tridex.testing.model.Item;
import io.tridex.testing.model.JsonModel;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An index as TD.INDEX is given it, with the keys that docs/json.md promises for a value. */
record FieldIndex(
    String name,
    boolean sorted,
    boolean unique,
    boolean summing,
    List<String> fields,
    List<String> types) {
  static final String WEIGHT = "weight";

  static final List<FieldIndex> ALL =
      List.of(
          of("score", "sorted summing", "score long"),
          of("down", "sorted", "score descending(long)"),
          of("name", "sorted", "name string"),
          of("folded", "sorted", "name string_ignore_case"),
          of("city", "hashed", "place.city string"),
          of("tags", "sorted summing", "tags string"),
          of("tagged", "hashed", "tags string"),
          of("serial", "hashed unique", "serial int"),
          of("codes", "sorted unique", "codes int"),
          of("pair", "sorted summing", "place.city string", "score descending(long)"),
          of("grid", "sorted", "tags string", "items.n int"),
          of("lines", "sorted", "items.sku string", "items.n int"));

  private static FieldIndex of(String name, String kind, String... parts) {
    List<String[]> split = List.of(parts).stream().map(part -> part.split(" ", -1)).toList();
    return new FieldIndex(
        name,
        kind.contains("sorted"),
        kind.contains("unique"),
        kind.contains("summing"),
        split.stream().map(part -> part[0]).toList(),
        split.stream().map(part -> part[1]).toList());
  }

  /** Returns null for the built-in orders. */
  static FieldIndex named(String name) {
    return ALL.stream().filter(index -> index.name.equals(name)).findFirst().orElse(null);
  }

  void addTo(JsonModel model, String table) {
    Map<Item, List<?>> known = new HashMap<>();
    model.addIndex(
        table,
        name,
        types,
        unique,
        item -> known.computeIfAbsent(item, this::keysIfItFits),
        summing ? FieldIndex::weight : null);
  }

  boolean fits(Item item) {
    try {
      return keysIfItFits(item) != null;
    } catch (IllegalArgumentException | ArithmeticException e) {
      return false;
    }
  }

  private List<?> keysIfItFits(Item item) {
    List<?> keys = keys(Documents.parse(JsonModel.json(item)));
    if (summing && !keys.isEmpty()) {
      weight(item);
    }
    return keys;
  }

  private static long weight(Item item) {
    List<Object> found = values(Documents.parse(JsonModel.json(item)), WEIGHT, "long");
    if (found.size() > 1) {
      throw new IllegalArgumentException("several weights");
    }
    return found.isEmpty() ? 0 : (Long) found.get(0);
  }

  private List<?> keys(Object value) {
    List<Object> firsts = values(value, fields.get(0), types.get(0));
    if (fields.size() == 1) {
      return firsts;
    }
    List<Object> seconds = values(value, fields.get(1), types.get(1));
    if (firsts.size() < 2 || seconds.size() < 2 || !name.equals("lines")) {
      return combinations(firsts, seconds);
    }
    List<Object> pairs = new ArrayList<>();
    for (Object line : (List<?>) ((Map<?, ?>) value).get("items")) {
      pairs.addAll(combinations(values(line, "sku", "string"), values(line, "n", "int")));
    }
    return pairs;
  }

  private static List<Tuple> combinations(List<Object> firsts, List<Object> seconds) {
    List<Tuple> all = new ArrayList<>();
    for (Object first : firsts.isEmpty() ? Collections.singletonList(null) : firsts) {
      for (Object second : seconds.isEmpty() ? Collections.singletonList(null) : seconds) {
        if (first != null || second != null) {
          all.add(Tuple.of(first, second));
        }
      }
    }
    return all;
  }

  /** An empty path has arrived. */
  private static List<Object> values(Object value, String path, String type) {
    if (value instanceof List<?> elements) {
      return elements.stream().flatMap(element -> values(element, path, type).stream()).toList();
    } else if (value instanceof Map<?, ?> members) {
      if (path.isEmpty()) {
        throw new IllegalArgumentException("an object");
      }
      String[] steps = path.split("\\.", 2);
      return values(members.get(steps[0]), steps.length == 1 ? "" : steps[1], type);
    }
    return value == null || !path.isEmpty() ? List.of() : List.of(typed(value.toString(), type));
  }

  private static Object typed(String text, String type) {
    return switch (type) {
      case "int" -> new BigDecimal(text).intValueExact();
      case "long", "descending(long)" -> new BigDecimal(text).longValueExact();
      default -> text;
    };
  }
}
