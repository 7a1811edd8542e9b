package io.tridex.cli.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Codec;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.cli.internal.cell.Column;
import io.tridex.cli.internal.cell.Typing;
import io.tridex.cli.internal.input.CsvRow;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each CSV row as a JSON object with one member per column. */
final class CsvPlan implements Plan {
  private static final KeyType<Object> TEXT = KeyType.named(KeyType.STRING.name());

  private final CsvSurvey survey;
  private final Target target;
  private final IndexPlan indexes;
  private final boolean namesAreKnown;
  private final List<String> fields;
  private final List<String> prefixes;
  private final List<Column> columns = new ArrayList<>();
  private final KeyType<Object> keyType;
  private final int keyAt;
  private final @Nullable Column key;

  CsvPlan(CsvSurvey survey, ImportOptions options, Target target) {
    if (options.array != null || options.codec != null) {
      throw Failure.usage("--array and --codec are for JSON, and this file is read as CSV");
    }
    this.survey = survey;
    this.target = target;
    indexes = new IndexPlan(target);
    fields = survey.names.stream().map(name -> target.fieldFor(name, survey.names)).toList();
    prefixes = fields.stream().map(field -> JsonText.quote(field) + ":").toList();
    ColumnSpec keySpec = options.key();
    keyType = keySpec == null ? target.numbers() : target.keyType(keySpec.type(), TEXT);
    keyAt = keySpec == null ? -1 : find(keySpec);
    key = keySpec == null ? null : keyColumn(keySpec, options.keyOrder());
    namesAreKnown =
        keySpec != null
            || !options.indexed().isEmpty()
            || !options.types().isEmpty()
            || fields.stream().anyMatch(target.fields()::contains);

    Map<Integer, KeyType<Object>> asked = new HashMap<>();
    // --type comes last and so wins: a column can stay text under an index of numbers.
    Stream.concat(options.indexed().stream(), options.types().stream())
        .filter(spec -> spec.type() != null)
        .forEach(spec -> asked.put(find(spec), spec.type()));
    if (options.indexed().stream().noneMatch(spec -> find(spec) == keyAt)
        || (keySpec != null && keySpec.type() != null)) {
      asked.putIfAbsent(keyAt, keyType);
    }
    List<Integer> indexed = options.indexed().stream().map(this::find).toList();
    for (int i = 0; i < fields.size(); i++) {
      KeyType<Object> type = asked.get(i);
      columns.add(type != null ? survey.typing(i).as(type) : settle(i, indexed.contains(i)));
    }
    indexes.add(options, keyType, spec -> field(spec, asked.containsKey(find(spec))));
  }

  private Column keyColumn(ColumnSpec spec, boolean ordered) {
    Typing typing = survey.typing(keyAt);
    if (spec.type() != null) {
      return typing.as(keyType);
    } else if (target.keyType() != null) {
      return typing.as(keyType).typedBy(", and the table's keys are of type " + keyType);
    }
    String typed = Visible.quote(spec.column() + ":long");
    return ordered
        ? typing.asText(
            TEXT, "keys are text, and sort with 10 before 9, unless told: --key " + typed)
        : typing.as(TEXT);
  }

  /** Returns a column that no flag gives a type. */
  private Column settle(int at, boolean indexed) {
    Typing typing = survey.typing(at);
    String field = fields.get(at);
    IndexInfo index = target.indexOn(field);
    if (index != null) {
      return underIndex(typing, index);
    } else if (indexed && typing.isEmpty()) {
      // Empty cells become null, which an index of any type passes over.
      return target.holdsText(field) ? typing.as(TEXT) : typing.as(IndexPlan.DECIMAL);
    }
    // Codes stay text even if none in this file happens to start with a zero.
    return target.holdsText(field)
        ? typing.inferredAsString("the table has text in this field")
        : typing.inferred();
  }

  private static Column underIndex(Typing typing, IndexInfo index) {

    String reason =
        "the index %s is of type %s; %s"
            .formatted(
                Visible.quote(index.name()), index.keyType(), IndexPlan.howToDrop(index.name()));
    return KeyText.baseName(index.keyType()).startsWith("string")
        ? typing.asText(index.keyType(), reason)
        : typing.as(index.keyType()).typedBy(", and " + reason);
  }

  private IndexPlan.Field field(ColumnSpec spec, boolean typed) {
    int at = find(spec);
    String name = fields.get(at);
    if (spec.type() != null) {
      return new IndexPlan.Field(name, spec.type());
    }
    boolean shown = typed || target.indexOn(name) != null || !survey.typing(at).isEmpty();
    return new IndexPlan.Field(name, shown ? columns.get(at).type() : target.typeShown(name));
  }

  private int find(ColumnSpec spec) {
    return survey.names.indexOf(spec.in(survey.names));
  }

  @Override
  public KeyType<Object> keyType() {
    return keyType;
  }

  @Override
  public String codec() {
    return Codec.JSON.name();
  }

  @Override
  public IndexPlan indexes() {
    return indexes;
  }

  @Override
  public void forEach(Consumer<Row> action) throws IOException {
    survey.file.forEach(row -> action.accept(convert(row)));
  }

  private Row convert(CsvRow row) {
    StringBuilder json = new StringBuilder(256).append('{');
    for (int i = 0; i < columns.size(); i++) {
      json.append(i == 0 ? "" : ",").append(prefixes.get(i));
      columns.get(i).append(row.line(), survey.cell(row, i), json);
    }
    return new Row(
        row.line(),
        key == null ? null : key.key(row.line(), survey.cell(row, keyAt)),
        json.append('}').toString().getBytes(UTF_8));
  }

  @Override
  public void report(Consumer<String> notes) {
    String doubt = survey.file.doubt();
    if (doubt != null && !namesAreKnown) {
      notes.accept(doubt);
    }
    survey.report(notes);
    indexes.report(notes);
    if (key != null && keyType.equals(TEXT)) {
      key.report(notes);
    }
    columns.forEach(column -> column.report(notes));
    List<String> padded =
        IntStream.range(0, columns.size())
            .filter(i -> columns.get(i).keptSpaces())
            .mapToObj(fields::get)
            .toList();
    if (!padded.isEmpty()) {
      notes.accept(
          "Spaces around text were kept in " + Visible.list(padded) + "; --trim removes them.");
    }
  }
}
