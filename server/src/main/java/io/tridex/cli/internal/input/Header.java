package io.tridex.cli.internal.input;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The row that names the columns, below any title. */
final class Header {
  /** Years are left out, because they do name columns. */
  private static final Pattern NUMBER =
      Pattern.compile("\\s*(?!(19|20)\\d\\d\\s*$)-?\\d+([.,]\\d+)?\\s*");

  /** How many lines at the top may be remarks as wide as the table, or a header that is not. */
  private static final int TOP_ROWS = 10;

  private final Likeness cells;
  private final List<CsvRow> below;

  Header(List<CsvRow> rows, int at) {
    cells = new Likeness(rows, at);
    below = rows.subList(at + 1, rows.size());
  }

  /** Finds the header among a file's first rows, of which there is at least one. */
  static Header find(List<CsvRow> rows) {
    int width = usualWidth(rows);
    int firstFull = 0;
    while (rows.get(firstFull).extent() < width) {
      firstFull++;
    }
    int at = 0;
    while (at < rows.size() - 1 && isTitle(rows, at, firstFull, width)) {
      at++;
    }
    Header belowTitles = new Header(rows, at);
    Header best = belowTitles;
    for (int above = 0; above < Math.min(at, TOP_ROWS); above++) {
      Header rival = new Header(rows, above);
      if ((best.equals(belowTitles) || rival.row().filled() > best.row().filled())
          && rival.outranks(belowTitles, width)) {
        best = rival;
      }
    }
    best.refuseData();
    return best;
  }

  CsvRow row() {
    return cells.row;
  }

  /** Returns a note if the row may be data for all that the rows below show, or else null. */
  @Nullable String doubt() {
    if (below.isEmpty() || (cells.names > 0 && cells.value == null)) {
      return null;
    }
    return "Line %s looks much like the rows below it but was taken as the header: %s. If it is data, add --no-header."
        .formatted(row().line(), Visible.list(row().cells()));
  }

  /** Returns whether this is one name over lines whose delimiters are part of their text. */
  boolean namesWholeLines(char delimiter) {
    if (row().cells().size() > 1 || below.stream().allMatch(row -> row.extent() == 1)) {
      return false;
    }
    return delimiter == ',' ? isProse() : delimiter != '\t' && cells.isOneName();
  }

  /** Returns whether every delimiter below is followed by a space, as a comma in a sentence is. */
  private boolean isProse() {
    return below.stream()
        .flatMap(row -> row.cells().stream().skip(1))
        .allMatch(cell -> cell.startsWith(" "));
  }

  /**
   * Returns whether this row, which has the outline of a title, names the columns better than the
   * first full row does. A header may leave columns unnamed, or name the only one.
   */
  private boolean outranks(Header full, int width) {
    Likeness other = full.cells;
    // A title stands out from a column of numbers as well as a name does, so only its words count.
    boolean winsTies = other.value != null || (cells.isOneName() && isProse());
    if (other.names >= Math.max(1, cells.usualNames + (winsTies ? 1 : 0)) || isRemark()) {
      return false;
    }
    boolean overData = other.value != null || other.hintsAtData;
    boolean adjacent = below.get(0).line() == row().line() + 1;
    boolean spans = row().cells().size() >= width;
    long filled = row().filled();
    if (filled == 1) {
      return cells.isOneName()
          ? adjacent || overData
          : adjacent && !spans && other.value == null && (overData || isProse());
    }
    return overData
        || cells.usualNames * 2L > filled
        || (spans && filled * 2 > width && !row().cell(0).startsWith("#"));
  }

  /** Such as "Exported:,today", "Date,2026-01-15" or "# Made by hand". */
  private boolean isRemark() {
    return row().cell(0).strip().endsWith(":")
        || (row().cell(0).startsWith("#") && row().filled() == 1)
        || row().cells().stream()
            .map(CellShape::of)
            .anyMatch(shape -> shape.isNumeric() || shape.kind() == CellShape.Kind.VALUE);
  }

  private void refuseData() {
    String number = numberIn(row());
    if (number != null || (cells.value != null && cells.names == 0)) {
      throw new Failure(
          ("Line %s holds the %s, so it may not be the header. If it is, add --header-line %1$s, or"
                  + " name the line that is; if there is none, add --no-header or --columns A,B,C")
              .formatted(
                  row().line(),
                  number != null
                      ? "number " + Visible.quote(number)
                      : "value " + Visible.quote(String.valueOf(cells.value))));
    }
  }

  private static @Nullable String numberIn(CsvRow row) {
    return row.cells().stream().filter(NUMBER.asMatchPredicate()).findFirst().orElse(null);
  }

  private static int usualWidth(List<CsvRow> rows) {
    Comparator<Map.Entry<Integer, Long>> byRows = Map.Entry.comparingByValue();
    return rows.stream().collect(groupingBy(CsvRow::extent, counting())).entrySet().stream()
        .max(byRows.thenComparing(Map.Entry.comparingByKey()))
        .orElseThrow()
        .getKey();
  }

  private static boolean isTitle(List<CsvRow> rows, int at, int firstFull, int width) {
    CsvRow row = rows.get(at);
    if (at >= firstFull) {
      // In a narrow table, a remark such as "Source,Census" can be as wide as the header.
      return at < TOP_ROWS && row.cell(0).startsWith("# ") && numberIn(rows.get(at + 1)) == null;
    }
    boolean setApart = rows.get(firstFull).line() - row.line() > firstFull - at;
    boolean namesBelow = numberIn(rows.get(firstFull)) == null;
    return row.cell(0).startsWith("#") || (namesBelow && (setApart || row.filled() * 2 <= width));
  }
}
