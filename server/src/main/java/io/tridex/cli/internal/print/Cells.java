package io.tridex.cli.internal.print;

import io.tridex.KeyType;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.ValueText;
import io.tridex.cli.internal.text.Visible;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Lays records out as a grid: the key, then one column for each field that has been seen. */
final class Cells {
  private static final int MAX_COLUMNS = 16_384;

  /** The text of a cell, and whether it is a number rather than text that looks like one. */
  record Cell(String text, boolean number) {}

  private final KeyType<Object> keyType;
  private final ValueText values;
  private final boolean withKey;
  private final Set<String> fields = new LinkedHashSet<>();

  /** Takes the fields that get the first columns, whether or not a record has them. */
  Cells(KeyType<Object> keyType, ValueText values, boolean withKey, List<String> first) {
    this.keyType = keyType;
    this.values = values;
    fields.addAll(first);
    this.withKey = withKey;
  }

  /** Adds the columns that a value needs. */
  void include(byte[] value) {
    fields.addAll(members(value).keySet());
    if (fields.size() > MAX_COLUMNS) {
      throw new Failure(
          "The records have more than %s between them; use --format jsonl"
              .formatted(Visible.count(MAX_COLUMNS, "field")));
    }
  }

  List<Cell> header() {
    List<Cell> header = new ArrayList<>();
    if (withKey) {
      String name = "key";
      while (fields.contains(name)) {
        name = "_".concat(name);
      }
      header.add(new Cell(name, false));
    }
    fields.forEach(field -> header.add(new Cell(field, false)));
    return header;
  }

  List<Cell> row(Map.Entry<Object, byte[]> record) {
    List<Cell> row = new ArrayList<>();
    if (withKey) {
      Object key = record.getKey();
      row.add(new Cell(KeyText.format(keyType, key), key instanceof Number));
    }
    Map<String, String> members = members(record.getValue());
    for (String field : fields) {
      String json = members.getOrDefault(field, "null");
      row.add(new Cell(json.equals("null") ? "" : JsonText.unquote(json), JsonText.isNumber(json)));
    }
    return row;
  }

  /** A value that is no JSON object has one column. */
  private Map<String, String> members(byte[] value) {
    Map<String, String> members =
        values == ValueText.JSON ? JsonText.members(values.format(value)) : null;
    return members != null ? members : Map.of("value", values.toCell(value));
  }
}
