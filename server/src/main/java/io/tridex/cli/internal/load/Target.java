package io.tridex.cli.internal.load;

import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.Spelling;
import io.tridex.cli.internal.text.ValueText;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an existing table has already settled, so that more rows are stored as the earlier ones.
 *
 * @param firstRecord the members of its first value, as JSON
 */
record Target(
    @Nullable KeyType<Object> keyType,
    @Nullable String codec,
    List<IndexInfo> indexes,
    Map<String, String> firstRecord) {
  static final Target NEW = new Target(null, null, List.of(), Map.of());

  /** Describes a table that exists. {@code firstValue} is as stored, or null if it is empty. */
  static Target of(
      KeyType<Object> keyType,
      String codec,
      List<IndexInfo> indexes,
      byte @Nullable [] firstValue) {
    Map<String, String> members =
        firstValue == null ? null : JsonText.members(ValueText.of(codec).toJson(firstValue));
    return new Target(keyType, codec, indexes, Objects.requireNonNullElse(members, Map.of()));
  }

  /** Returns the type of the keys: the one asked for, the table's, or else the usual one. */
  KeyType<Object> keyType(@Nullable KeyType<Object> asked, KeyType<?> usual) {
    return asked != null ? asked : keyType != null ? keyType : KeyType.named(usual.name());
  }

  /** Returns the type of the keys of numbered rows. */
  KeyType<Object> numbers() {
    if (keyType != null && !keyType.equals(KeyType.LONG)) {
      throw new Failure(
          "The table has keys of type %s, so rows cannot be numbered; name a column with --key"
              .formatted(keyType));
    }
    return KeyType.named(KeyType.LONG.name());
  }

  /** Returns the fields that the table is known to use. */
  Set<String> fields() {
    Set<String> fields = new LinkedHashSet<>(firstRecord.keySet());
    indexes.forEach(index -> fields.addAll(index.fields()));
    return fields;
  }

  /** Returns an index over just this field, or null if there is none. */
  @Nullable IndexInfo indexOn(String field) {
    return indexes.stream()
        .filter(index -> index.fields().equals(List.of(field)) && index.keyType().parts().isEmpty())
        .findFirst()
        .orElse(null);
  }

  /** Returns a type for a field that the first record has a value in, or else null. */
  @Nullable KeyType<Object> typeShown(String field) {
    String json = firstRecord.getOrDefault(field, "null");
    if (JsonText.isNumber(json)) {
      // A later record may have a fraction.
      return IndexPlan.DECIMAL;
    } else if (json.equals("true") || json.equals("false")) {
      return KeyType.named(KeyType.BOOLEAN.name());
    }
    return holdsText(field) ? KeyType.named(KeyType.STRING.name()) : null;
  }

  /** Returns whether the first record has text in this field. */
  boolean holdsText(String field) {
    String json = firstRecord.getOrDefault(field, "");
    return JsonText.isString(json) && json.length() > "\"\"".length();
  }

  /** Returns the table's spelling of a column, unless another column has that. */
  String fieldFor(String column, List<String> columns) {
    String field = Spelling.find(column, fields());
    return field != null && column.equals(Spelling.find(field, columns)) ? field : column;
  }
}
