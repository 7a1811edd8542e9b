package io.tridex.cli.internal.print;

import io.tridex.IndexInfo;
import io.tridex.cli.internal.access.IndexDefinition;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;

/** Tables and indexes as lines for people. */
public final class TableText {
  private TableText() {}

  /** Prints a line for the table, and one for each index. */
  public static void print(Terminal terminal, TableDescription table) throws IOException {
    terminal.print(
        Visible.line(
            "table %s: %s, %s keys, %s values"
                .formatted(
                    table.name(),
                    Visible.count(table.records(), "record"),
                    table.keyType(),
                    table.codec())));
    for (IndexInfo index : table.indexes()) {
      terminal.print(Visible.line("  " + of(index)));
    }
  }

  public static String of(IndexInfo index) {
    return "index %s: %s%s, %s, %s"
        .formatted(
            index.name(),
            index.unique() ? "unique " : "",
            index.sorted() ? "sorted" : "hashed",
            index.keyType(),
            origin(index) + sums(index));
  }

  private static String sums(IndexInfo index) {
    String field = index.summedField();
    return !index.summing()
        ? ""
        : field == null ? ", with sums computed by Java code" : ", summing " + field;
  }

  private static String origin(IndexInfo index) {
    if (!index.fields().isEmpty()) {
      return "over " + String.join(", ", index.fields());
    }
    return index.name().equals(IndexDefinition.KEY_ORDER)
        ? "over the key"
        : "computed by Java code";
  }
}
