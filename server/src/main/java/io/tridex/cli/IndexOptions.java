package io.tridex.cli;

import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.cli.internal.access.IndexDefinition;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.load.ColumnSpec;
import io.tridex.cli.internal.query.FieldNames;
import io.tridex.cli.internal.query.FieldType;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.ValueText;
import io.tridex.cli.internal.text.Visible;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that define indexes. */
final class IndexOptions {
  @Option(
      names = "--sorted",
      paramLabel = "FIELDS",
      description = "Add a sorted index, or key order for @key. May be repeated.")
  private List<String> sorted = new ArrayList<>();

  @Option(
      names = "--hashed",
      paramLabel = "FIELDS",
      description = "Add a hashed index. May be repeated.")
  private List<String> hashed = new ArrayList<>();

  @Option(names = "--name", paramLabel = "NAME", description = "Its name. Default: its fields.")
  private @Nullable String name;

  @Option(names = "--unique", description = "Let no two records share a key in it.")
  private boolean unique;

  @Option(
      names = "--sum",
      paramLabel = "FIELD",
      description = "Keep sums of this field of whole numbers in it, for 'query --sum'.")
  private @Nullable String summed;

  boolean isEmpty() {
    return sorted.isEmpty() && hashed.isEmpty();
  }

  /** Refuses flags that make no sense for any table. */
  void check() {
    boolean shaped = name != null || unique || summed != null;
    if (shaped
        && (sorted.size() + hashed.size() != 1 || sorted.contains(IndexDefinition.KEY_ORDER))) {
      throw Failure.usage(
          "--name, --unique and --sum go with just one --sorted or --hashed over fields");
    } else if (summed != null && sorted.isEmpty()) {
      throw Failure.usage("Only a sorted index keeps sums");
    } else if (name != null && (name.isEmpty() || name.startsWith("@"))) {
      throw Failure.usage("The name of an index cannot be empty or start with @");
    } else if (hashed.contains(IndexDefinition.KEY_ORDER)) {
      throw Failure.usage("Records are found by key already; --sorted @key adds key order");
    }
  }

  /** Returns the indexes, with the spellings and types that the table's records give. */
  List<IndexDefinition> in(Tables tables, TableDescription table, Consumer<String> notes) {
    List<IndexDefinition> indexes = new ArrayList<>();
    for (String fields : sorted) {
      indexes.add(
          fields.equals(IndexDefinition.KEY_ORDER)
              ? IndexDefinition.keyOrder(table.keyType())
              : define(tables, table, fields, true, notes));
    }
    hashed.forEach(fields -> indexes.add(define(tables, table, fields, false, notes)));
    return indexes;
  }

  private IndexDefinition define(
      Tables tables,
      TableDescription table,
      String flag,
      boolean isSorted,
      Consumer<String> notes) {
    if (table.values() != ValueText.JSON) {
      throw new Failure(
          "Table %s holds %s values, which have no fields"
              .formatted(Visible.quote(table.name()), table.codec()));
    }
    List<ColumnSpec> specs = FieldNames.split(flag).stream().map(ColumnSpec::parse).toList();
    FieldNames names =
        new FieldNames(
            tables,
            table,
            Stream.concat(specs.stream().map(ColumnSpec::column), Stream.ofNullable(summed))
                .toList());
    List<String> fields = new ArrayList<>();
    List<KeyType<?>> types = new ArrayList<>();
    for (ColumnSpec spec : specs) {
      String field = spell(spec, names, notes);
      fields.add(field);
      types.add(spec.type() != null ? spec.type() : typeOf(field, tables, table));
    }
    KeyType<?> type =
        types.size() == 1 ? types.get(0) : KeyType.tuple(types.toArray(KeyType<?>[]::new));
    return new IndexDefinition(
        // Names that start with @ are kept for the built-in orders.
        name != null ? name : String.join(",", fields).replaceFirst("^@+", ""),
        KeyType.named(type.name()),
        isSorted,
        unique,
        fields,
        summed != null,
        summed == null ? null : names.require(summed));
  }

  /** A field with a type may be one that records will only get later. */
  private static String spell(ColumnSpec spec, FieldNames names, Consumer<String> notes) {
    String found = names.find(spec.column());
    if (found != null) {
      return found;
    } else if (spec.type() == null) {
      // It fails with the types to choose from, if what follows a colon was meant for one.
      return names.require(spec.column().contains(":") ? spec.in(List.of()) : spec.column());
    }
    notes.accept("No record has a field " + Visible.quote(spec.column()) + " yet.");
    return spec.column();
  }

  /** The type of an index that is there already was somebody's choice. */
  private static KeyType<?> typeOf(String field, Tables tables, TableDescription table) {
    return table.indexes().stream()
        .filter(index -> index.fields().equals(List.of(field)) && index.keyType().parts().isEmpty())
        .<KeyType<?>>map(IndexInfo::keyType)
        .findFirst()
        .orElseGet(() -> FieldType.of(tables, table, field));
  }
}
