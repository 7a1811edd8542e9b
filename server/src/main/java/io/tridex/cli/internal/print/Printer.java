package io.tridex.cli.internal.print;

import io.tridex.KeyType;
import io.tridex.cli.internal.access.Records;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.query.Projection;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.ValueText;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Streams records to standard output, with the flags that shape a table or CSV. */
public final class Printer {
  /** The formats that records can be printed in. */
  public enum Format {
    TABLE,
    JSONL,
    JSON,
    CSV
  }

  @Option(names = "--no-key", description = "Leave the key's column out of a table or CSV.")
  private boolean noKey;

  @Option(
      names = "--verbatim",
      description = "In CSV, put no apostrophe before text that a spreadsheet would run.")
  private boolean verbatim;

  /** Prints some of a table's records: the given fields of each, or for null all. */
  public void print(
      Terminal terminal,
      Format format,
      TableDescription table,
      Records records,
      @Nullable List<String> fields)
      throws IOException {
    Writer out = terminal.writer();
    ValueText values = fields == null ? table.values() : ValueText.JSON;
    Iterable<Map.Entry<Object, byte[]>> rows =
        fields == null ? records : new Projection(table.values(), fields).of(records);
    Cells cells = new Cells(table.keyType(), values, !noKey, fields == null ? List.of() : fields);
    switch (format) {
      case TABLE -> {
        if (!new AlignedOutput(out, terminal.outIsScreen()).write(cells, rows)) {
          terminal.say("No records.");
        }
      }
      case CSV -> {
        if (fields == null) {
          // The header must name a field that only the last record has.
          rows = records.held();
          rows.forEach(record -> cells.include(record.getValue()));
        }
        new CsvOutput(terminal, out, !verbatim).write(cells, rows);
      }
      case JSONL -> {
        for (Map.Entry<Object, byte[]> record : rows) {
          writeJson(out, table.keyType(), values, record).append('\n');
        }
      }
      case JSON -> {
        String lead = "\n";
        out.write('[');
        for (Map.Entry<Object, byte[]> record : rows) {
          writeJson(out.append(lead), table.keyType(), values, record);
          lead = ",\n";
        }
        out.write(lead.equals("\n") ? "]\n" : "\n]\n");
      }
    }
    out.flush();
  }

  private static Writer writeJson(
      Writer out, KeyType<Object> keyType, ValueText values, Map.Entry<Object, byte[]> record)
      throws IOException {
    out.append("{\"key\":").append(KeyText.toJson(keyType, record.getKey()));
    return out.append(",\"value\":").append(values.toJson(record.getValue())).append('}');
  }
}
