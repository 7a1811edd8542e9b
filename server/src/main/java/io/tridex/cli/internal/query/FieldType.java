package io.tridex.cli.internal.query;

import io.tridex.KeyType;
import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.ValueText;
import io.tridex.cli.internal.text.Visible;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Finds the type of index that all the values of a field agree on. */
public final class FieldType {
  private static final List<KeyType<?>> OF_NUMBERS = List.of(KeyType.LONG, KeyType.DECIMAL);
  private static final List<KeyType<?>> OF_STRINGS =
      List.of(KeyType.DATE, KeyType.INSTANT, KeyType.STRING);

  private FieldType() {}

  /**
   * Reads the whole table. Fails if no record has a value there, or the values are of two kinds.
   */
  public static KeyType<?> of(Tables tables, TableDescription table, String field) {
    FieldPath path = new FieldPath(field);
    String first = null;
    List<KeyType<?>> fitting = new ArrayList<>();
    for (Map.Entry<Object, byte[]> record : tables.select(table, Pick.ALL)) {
      for (String value : path.values(FieldPath.json(ValueText.JSON, record.getValue()))) {
        if (value.startsWith("{")) {
          throw new Failure(
              "The field %s holds an object; name a field in it, as in %s"
                  .formatted(Visible.quote(field), Visible.quote(field + ".id")));
        } else if (first == null) {
          first = value;
          fitting.addAll(candidates(value));
        } else if (!candidates(value).equals(candidates(first))) {
          throw unknown(
              field, "it holds both " + Visible.quote(first) + " and " + Visible.quote(value));
        }
        // The last candidate takes any value of its kind.
        fitting.subList(0, fitting.size() - 1).removeIf(type -> !fits(type, value));
      }
    }
    if (first == null) {
      throw unknown(field, "no record has a value there");
    }
    return fitting.get(0);
  }

  private static List<KeyType<?>> candidates(String json) {
    return JsonText.isString(json)
        ? OF_STRINGS
        : JsonText.isNumber(json) ? OF_NUMBERS : List.of(KeyType.BOOLEAN);
  }

  private static boolean fits(KeyType<?> type, String json) {
    try {
      type.parse(JsonText.unquote(json));
      // 12.0 is a price or a measure, and the next one will be 12.5.
      return !(type.equals(KeyType.LONG) && json.contains("."));
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private static Failure unknown(String field, String reason) {
    return new Failure(
        "Cannot tell the type of %s, as %s; name it, as in %s or %s"
            .formatted(
                Visible.quote(field),
                reason,
                Visible.quote(field + ":string"),
                Visible.quote(field + ":long")));
  }
}
