package io.tridex.cli.internal.print;

import io.tridex.cli.internal.print.Cells.Cell;
import io.tridex.cli.internal.text.FormulaGuard;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;

/** Writes CSV in which text stays text when a spreadsheet opens it. */
final class CsvOutput {
  private final Terminal terminal;
  private final Writer out;
  private final boolean guard;
  private long guarded;

  CsvOutput(Terminal terminal, Writer out, boolean guard) {
    this.terminal = terminal;
    this.out = out;
    this.guard = guard;
  }

  /** The cells must have all their columns already. */
  void write(Cells cells, Iterable<Map.Entry<Object, byte[]>> records) throws IOException {
    write(cells.header());
    for (Map.Entry<Object, byte[]> record : records) {
      write(cells.row(record));
    }
    out.flush();
    if (guarded > 0) {
      terminal.say(
          "Note: An apostrophe keeps %s from running as a formula; --verbatim leaves it out."
              .formatted(Visible.count(guarded, "cell")));
    }
  }

  private void write(List<Cell> row) throws IOException {
    for (int i = 0; i < row.size(); i++) {
      String text = row.get(i).text();
      if (guard && !row.get(i).number()) {
        String cell = FormulaGuard.add(text);
        guarded += cell.length() - text.length();
        text = cell;
      }
      text = terminal.outIsScreen() ? Visible.lines(text) : text;
      boolean quoted = needsQuotes(text) || (text.isEmpty() && row.size() == 1);
      out.append(i == 0 ? "" : ",").append(quoted ? '"' + text.replace("\"", "\"\"") + '"' : text);
    }
    out.write('\n');
  }

  /**
   * Some spreadsheets split at semicolons or tabs, which would start a cell that is not guarded. An
   * import could take a bar for the delimiter, and would drop a byte-order mark.
   */
  private static boolean needsQuotes(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == ',' || c == '"' || c == ';' || c == '|' || c == '\ufeff' || c < ' ') {
        return true;
      }
    }
    return text.startsWith(" ");
  }
}
