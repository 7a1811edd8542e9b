package io.tridex.fuzz;

import io.tridex.cli.internal.input.CsvRow;
import java.util.ArrayList;
import java.util.List;

/** Reads RFC 4180 with any delimiter and line end, using none of the importer's parsing. */
final class PlainCsvReader {
  private final String text;
  private final char delimiter;
  private final boolean quoted;
  private final boolean padded;
  private int at;
  private long line = 1;

  PlainCsvReader(String text, char delimiter, boolean quoted, boolean padded) {
    this.text = text;
    this.delimiter = delimiter;
    this.quoted = quoted;
    this.padded = padded;
  }

  /** Returns the rows from a line on that are not blank, or null if a quote is out of place. */
  List<CsvRow> rows(long firstLine) {
    while (line < firstLine && at < text.length()) {
      take();
    }
    List<CsvRow> rows = new ArrayList<>();
    while (at < text.length()) {
      CsvRow row = new CsvRow(line, new ArrayList<>());
      do {
        String cell = cell();
        if (cell == null) {
          return null;
        }
        row.cells().add(cell);
      } while (at < text.length() && take().charAt(0) == delimiter);
      if (!row.cells().stream().allMatch(String::isBlank)) {
        rows.add(row);
      }
    }
    return rows;
  }

  private String cell() {
    if (padded) {
      skipSpaces();
    }
    StringBuilder cell = new StringBuilder();
    if (!quoted || !text.startsWith("\"", at)) {
      while (!atCellEnd()) {
        cell.append(take());
      }
      return padded ? cell.toString().stripTrailing() : cell.toString();
    }
    for (at++; at < text.length(); cell.append(take())) {
      if (text.startsWith("\"", at) && !text.startsWith("\"", ++at)) {
        skipSpaces();
        return atCellEnd() ? cell.toString() : null;
      }
    }
    return null;
  }

  private void skipSpaces() {
    while (!atCellEnd() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
  }

  private boolean atCellEnd() {
    return at == text.length() || ("\r\n" + delimiter).indexOf(text.charAt(at)) >= 0;
  }

  /** Takes one character, or a whole line end. */
  private String take() {
    String next = text.substring(at, at + (text.startsWith("\r\n", at) ? 2 : 1));
    at += next.length();
    line += next.charAt(0) == '\r' || next.charAt(0) == '\n' ? 1 : 0;
    return next;
  }
}
