package io.tridex.cli.internal.load;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.cli.internal.input.JsonFile;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.ValueText;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** Each JSON row as a value; or, if the file is an export, each row as the record that it was. */
final class JsonPlan implements Plan {
  private static final String IN_VALUE = "value.";

  private final JsonSurvey survey;
  private final Target target;
  private final boolean restores;
  private final Map<String, JsonSurvey.Scalars> fields = new LinkedHashMap<>();
  private final @Nullable String keyField;
  private final KeyType<Object> keyType;
  private final String codec;
  private final IndexPlan indexes;
  private final List<String> remarks = new ArrayList<>();

  JsonPlan(JsonSurvey survey, ImportOptions options, Target target) {
    this.survey = survey;
    this.target = target;
    ColumnSpec key = options.key();
    restores = isExport(options);
    if (!options.types().isEmpty()) {
      throw Failure.usage("--type is for CSV; JSON values are stored as they are written");
    } else if (options.codec != null && !restores) {
      throw Failure.usage("--codec is for the rows that 'tridex export' writes");
    }
    survey.fields.forEach(
        (path, scalars) -> {
          if (!restores || path.startsWith(IN_VALUE)) {
            fields.put(restores ? path.substring(IN_VALUE.length()) : path, scalars);
          }
        });
    keyField = key == null || restores ? null : nameOf(key);
    keyType =
        key == null && !restores
            ? target.numbers()
            : target.keyType(
                key == null ? null : key.type(),
                restores && survey.wholeKeys ? KeyType.LONG : KeyType.STRING);
    String usual = restores && target.codec() != null ? target.codec() : Codec.JSON.name();
    codec = requireNonNullElse(options.codec, usual);
    indexes = new IndexPlan(target);

    indexes.add(options, keyType, this::field);
    options.sorted().forEach(this::checkOrder);
  }

  private boolean isExport(ImportOptions options) {
    ColumnSpec key = options.key();
    if (!survey.exported
        || options.noRestore
        || (key != null && !key.column().equals("key"))
        // An index on "key" or "value" shows that these are the user's own fields.
        || options.indexed().stream().anyMatch(this::namesOwnField)) {
      return false;
    } else if (key != null || options.codec != null) {
      return true;
    }
    boolean numbered = target.keyType() == null || target.keyType().equals(KeyType.LONG);
    boolean holdsPairs = target.firstRecord().keySet().equals(Set.of("key", "value"));
    if (numbered && holdsPairs && !survey.wholeKeys) {
      return false;
    }
    // Exports that were joined repeat keys too, but need --on-duplicate.
    if (survey.notKeys != null
        && options.onDuplicate == OnDuplicate.FAIL
        && (target.keyType() == null || (numbered && holdsPairs))) {
      remarks.add(
          "The rows look like an export, but %s, so they were numbered; --key key restores their keys."
              .formatted(survey.notKeys));
      return false;
    }
    return true;
  }

  private boolean namesOwnField(ColumnSpec spec) {
    return survey.fields.containsKey(spec.column())
        && !survey.fields.containsKey(IN_VALUE + spec.column());
  }

  private String nameOf(ColumnSpec spec) {
    return survey.rows == 0 ? spec.column() : spec.in(fields.keySet());
  }

  private IndexPlan.Field field(ColumnSpec spec) {
    String name = nameOf(spec);
    KeyType<Object> type = spec.type() != null ? spec.type() : indexes.typeOn(name);
    KeyType<?> found = fields.getOrDefault(name, new JsonSurvey.Scalars()).type();
    if (type == null) {
      type = found != null ? KeyType.named(found.name()) : target.typeShown(name);
    }
    return new IndexPlan.Field(name, type);
  }

  private void checkOrder(ColumnSpec spec) {
    IndexPlan.Field field = field(spec);
    JsonSurvey.Scalars scalars = fields.get(field.name());
    if (spec.type() == null
        && KeyType.STRING.equals(field.type())
        && scalars != null
        && scalars.sortsNumbersAsText()) {
      remarks.add(
          "Field %s holds strings, so it sorts as text, 10 before 9; --sorted %s sorts by number."
              .formatted(Visible.quote(field.name()), Visible.quote(field.name() + ":decimal")));
    }
  }

  @Override
  public KeyType<Object> keyType() {
    return keyType;
  }

  @Override
  public String codec() {
    return codec;
  }

  @Override
  public IndexPlan indexes() {
    return indexes;
  }

  @Override
  public String keyAdvice() {
    return restores
        ? ". The rows were taken as an export; if they are not one, add --no-restore"
        : "";
  }

  @Override
  public void forEach(Consumer<Row> action) throws IOException {
    survey.file.forEach(row -> action.accept(convert(row)));
  }

  private Row convert(JsonFile.Row row) {
    try {
      if (!restores) {
        Object key = keyField == null ? null : keyType.parse(keyOf(row.json(), keyField));
        return new Row(row.line(), key, ValueText.JSON.fromJson(row.json()));
      }
      Map<String, String> members = requireNonNull(JsonText.members(row.json()));
      return new Row(
          row.line(),
          KeyText.fromJson(keyType, requireNonNull(members.get("key"))),
          ValueText.of(codec).fromJson(requireNonNull(members.get("value"))));
    } catch (IllegalArgumentException e) {
      throw new Failure("Line " + row.line() + ": " + e.getMessage() + keyAdvice());
    }
  }

  private static String keyOf(String json, String field) {
    List<String> found = new ArrayList<>(1);
    JsonFields.visit(
        json,
        (path, scalar, inArray) -> {
          if (!inArray && path.equals(field) && scalar.currentToken() != JsonToken.VALUE_NULL) {
            found.add(scalar.getString());
          }
        });
    if (found.size() != 1 || found.get(0).isEmpty()) {
      throw new IllegalArgumentException(
          "the key " + Visible.quote(field) + " is missing, empty or not a single value");
    }
    return found.get(0);
  }

  @Override
  public void report(Consumer<String> notes) {
    if (!restores) {
      survey.file.report(notes);
    } else if (survey.rows > 0) {
      notes.accept(
          "The rows are as 'tridex export' writes them, so their keys were restored; --no-restore stores them as they are.");
    }
    indexes.report(notes);
    remarks.forEach(notes);
  }
}
