package io.tridex.cli.internal.input;

import io.tridex.cli.internal.cell.CellOptions;
import io.tridex.cli.internal.input.CellShape.Kind;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a row compares, column by column, with the rows below it: as their names or as one more. */
final class Likeness {
  /** A header shows in its first columns, and each one costs a pass over the sample. */
  private static final int COMPARED_COLUMNS = 100;

  /** In a file of nothing but words, these are all that tells the names from the rest. */
  private static final Set<String> USUAL_NAMES =
      Set.of(
          ("id key value name firstname lastname surname username title text label description"
                  + " comment note notes type kind category group item code status tag tags address"
                  + " street city town state region country email phone url date time year amount"
                  + " price author customer product company department team role colour color word"
                  + " question answer message language nom nombre nome naam")
              .split(" ", -1));

  private static final Pattern IDENTIFIER = Pattern.compile("\\p{Ll}[\\p{L}\\d_.]*+");
  private static final Pattern WORD_BREAK = Pattern.compile("[\\s_]++|(?<=\\p{Ll})(?=\\p{Lu})");

  final CsvRow row;

  /** How many cells stand out from their column as a name does. */
  int names;

  /** How many of those are words that often name a column. */
  int usualNames;

  /** The first cell that is a value such as those below it. */
  @Nullable String value;

  /** Whether there is a lesser sign of data: a gap, or a cell that turns up again below. */
  boolean hintsAtData;

  Likeness(List<CsvRow> rows, int at) {
    row = rows.get(at);
    // Files that were joined repeat their header.
    List<CsvRow> below =
        rows.stream().skip(at + 1L).filter(other -> !other.cells().equals(row.cells())).toList();
    int years = 0;
    for (int i = 0; i < Math.min(row.extent(), COMPARED_COLUMNS); i++) {
      String cell = CellOptions.strip(row.cell(i));
      List<String> column = column(below, i);
      if (cell.isEmpty() || CellOptions.isPlaceholder(cell)) {
        // A data frame leaves the column of its index unnamed.
        hintsAtData |= i > 0 && !column.isEmpty();
        continue;
      }
      CellShape shape = CellShape.of(cell);
      List<CellShape> shapes = column.stream().map(CellShape::of).toList();
      long alike = shapes.stream().filter(shape::covers).count();
      boolean typical = below.isEmpty() ? shape.kind() == Kind.VALUE : alike * 2 > shapes.size();
      if (shape.kind() != Kind.WORDS && typical) {
        value = value == null ? cell : value;
      } else if (shape.kind() == Kind.YEAR) {
        // One year may be an amount like any other.
        names += ++years > 1 ? 1 : 0;
      } else if (isUsualName(cell)) {
        names++;
        usualNames++;
      } else if (standsOut(cell, shape, column, shapes)) {
        names++;
      } else {
        hintsAtData |= column.contains(cell) || (startsWithDigit(cell) && !column.isEmpty());
      }
    }
  }

  /** Returns whether a row of one cell reads like the name of a column rather than a title. */
  boolean isOneName() {
    String cell = CellOptions.strip(row.cell(0));
    return row.extent() == 1 && (isUsualName(cell) || IDENTIFIER.matcher(cell).matches());
  }

  private static List<String> column(List<CsvRow> rows, int at) {
    return rows.stream()
        .map(row -> CellOptions.strip(row.cell(at)))
        .filter(cell -> !cell.isEmpty() && !CellOptions.isPlaceholder(cell))
        .toList();
  }

  /** "Full name", "user_id" and "zipCode" count by their last word; "Main Street" does not. */
  private static boolean isUsualName(String cell) {
    String[] words = WORD_BREAK.split(cell, -1);
    String last = words[words.length - 1];
    String plain = last.toLowerCase(Locale.ROOT);
    return USUAL_NAMES.contains(plain)
        && (!cell.contains(" ")
            || last.equals(plain)
            || plain.equals("name")
            || plain.equals("id"));
  }

  private static boolean standsOut(
      String cell, CellShape shape, List<String> column, List<CellShape> shapes) {
    if (column.isEmpty()) {
      return false;
    } else if (shape.kind() != Kind.WORDS) {
      return !shape.isNumeric() && shapes.stream().allMatch(CellShape::isNumeric);
    }
    // A row of units, or one of totals, leaves a column what it is.
    return shapes.stream().filter(shape::covers).count() * 4 <= shapes.size()
        || (IDENTIFIER.matcher(cell).matches()
            && column.stream().allMatch(other -> Character.isUpperCase(other.charAt(0))));
  }

  private static boolean startsWithDigit(String cell) {
    return Character.isDigit(cell.charAt(0));
  }
}
