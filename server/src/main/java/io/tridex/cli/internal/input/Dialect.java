package io.tridex.cli.internal.input;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * How the cells of a file are separated.
 *
 * @param padded whether spaces follow the delimiters, and so are no part of the cells
 */
record Dialect(char delimiter, boolean quoted, boolean padded) {
  private static final int SAMPLE_ROWS = 200;

  /** How well a delimiter splits a sample. */
  private record Fit(
      Dialect dialect, boolean even, long quotesLeft, long splitRows, long alikeRows) {}

  /**
   * Picks the delimiter that splits the most rows, and then the most into equally many cells. But a
   * wrong one splits inside quoted cells too, so first come those that split all rows evenly, and
   * of them the one that leaves the fewest quotation marks as text.
   */
  static Dialect detect(String sample, boolean quoted) throws IOException {
    List<Fit> fits = new ArrayList<>();
    // Of equals the first wins. Commas come late, since they also stand in text and in numbers.
    for (char delimiter : new char[] {'\t', ';', ',', '|'}) {
      Dialect dialect = new Dialect(delimiter, quoted, false);
      List<CsvRow> rows = dialect.rows(sample);
      List<Integer> widths = rows.stream().map(row -> row.cells().size()).toList();
      List<Integer> split = widths.stream().filter(width -> width > 1).toList();
      boolean belowTitle = split.size() >= 2 && widths.lastIndexOf(1) < widths.size() - 2;
      if (split.size() * 2 > widths.size() || belowTitle) {
        long alike =
            Collections.max(split.stream().collect(groupingBy(w -> w, counting())).values());
        boolean even = alike > 1 && alike == widths.size();
        fits.add(new Fit(dialect, even, even ? quotesIn(rows) : 0, split.size(), alike));
      }
    }
    return fits.stream()
        .max(
            Comparator.comparing(Fit::even)
                .thenComparingLong(fit -> -fit.quotesLeft)
                .thenComparingLong(Fit::splitRows)
                .thenComparingLong(Fit::alikeRows))
        .map(Fit::dialect)
        .orElse(new Dialect(',', quoted, false));
  }

  private static long quotesIn(List<CsvRow> rows) {
    return rows.stream()
        .flatMap(row -> row.cells().stream())
        .flatMapToInt(String::chars)
        .filter(c -> c == '"')
        .count();
  }

  /** Returns a dialect that splits no row of a sample, or else this one. */
  Dialect unsplit(String sample) throws IOException {
    // A quoted cell before a delimiter shows that the delimiter is meant as one.
    if (!quoted || !sample.contains("\"" + delimiter)) {
      for (char other : new char[] {',', '\t', '|', ';'}) {
        Dialect dialect = new Dialect(other, quoted, false);
        if (dialect.rows(sample).stream().allMatch(row -> row.cells().size() == 1)) {
          return dialect;
        }
      }
    }
    return this;
  }

  /** Returns this dialect, padded if the first row shows that. */
  Dialect paddedLike(CsvRow first) {
    Stream<String> later = first.cells().stream().limit(first.extent()).skip(1);
    boolean spaced = first.extent() > 1 && later.allMatch(cell -> cell.startsWith(" "));
    return new Dialect(delimiter, quoted, spaced);
  }

  CSVFormat.Builder format() {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setQuote(quoted ? Character.valueOf('"') : null)
        .setIgnoreSurroundingSpaces(padded);
  }

  /** Returns the first rows of a sample that are not blank, forgiving any fault. */
  List<CsvRow> rows(String sample) throws IOException {
    List<CsvRow> rows = new ArrayList<>();
    CSVFormat forgiving = format().setLenientEof(true).setTrailingData(true).get();
    try (CSVParser parser = CSVParser.parse(sample, forgiving)) {
      Iterator<CSVRecord> records = parser.iterator();
      for (long line = 1;
          rows.size() < SAMPLE_ROWS && records.hasNext();
          line = parser.getCurrentLineNumber() + 1) {
        CsvRow row = new CsvRow(line, records.next().toList());
        if (row.extent() > 0) {
          rows.add(row);
        }
      }
    }
    return rows;
  }
}
