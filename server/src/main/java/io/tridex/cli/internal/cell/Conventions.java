package io.tridex.cli.internal.cell;

import io.tridex.cli.internal.text.Visible;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** How a whole file writes numbers and dates, for the columns whose own cells leave that open. */
public final class Conventions {
  /** A choice between two {@link Rivals}, and what it rests on. */
  record Verdict(boolean first, String reason) {}

  private final Map<String, Evidence> columns;
  private final char delimiter;
  private final List<String> points;
  private final List<String> commas;
  private final List<String> dayFirst;
  private final List<String> monthFirst;
  private final List<String> dottedMonthFirst;
  private final boolean commaIsLikely;

  /** The columns are given by name, in order. */
  public Conventions(Map<String, Evidence> columns, char delimiter) {
    this.columns = columns;
    this.delimiter = delimiter;
    points = where(Evidence::showsDecimalPoint);
    commas = where(cells -> cells.showsDecimalComma() && !mayBeLists(cells));
    dayFirst = where(cells -> cells.showsDates() && cells.dates.onlyFirst != null);
    monthFirst = where(cells -> cells.showsDates() && cells.dates.onlySecond != null);
    dottedMonthFirst =
        where(cells -> cells.dotted && cells.showsDates() && cells.dates.onlySecond != null);
    commaIsLikely =
        delimiter == ';'
            || !where(cells -> cells.showsDecimalComma() && listsBecause(cells) == null).isEmpty();
  }

  /** Returns whether the file may come from where 1.234 is over a thousand. */
  boolean commaIsLikely() {
    return commaIsLikely;
  }

  /** Returns the decimal mark, point first, or null if no column shows one or two disagree. */
  @Nullable Verdict decimalMark() {
    if (points.isEmpty() == commas.isEmpty()) {
      return null;
    }
    return commas.isEmpty()
        ? new Verdict(true, shows(points, "numbers like 1,234.5"))
        : new Verdict(false, shows(commas, "numbers like 1.234,5"));
  }

  /** Returns why a column's commas separate numbers rather than mark decimals, or null. */
  @Nullable String listsBecause(Evidence cells) {
    boolean outvoted = points.size() > commas.size();
    return outvoted && cells.showsDecimalComma() && mayBeLists(cells)
        ? shows(points, "numbers like 1,234.5")
        : null;
  }

  /** Returns the order of a column's dates, day first, or null if nothing shows it. */
  @Nullable Verdict dateOrder(Evidence cells) {
    // Who writes 3/31/2026 may still have been sent 02.03.2026.
    List<String> months = cells.dotted ? dottedMonthFirst : monthFirst;
    if (!months.isEmpty()) {
      return dayFirst.isEmpty() ? new Verdict(false, shows(months, "the month first")) : null;
    } else if (!dayFirst.isEmpty()) {
      return new Verdict(true, shows(dayFirst, "the day first"));
    } else if (cells.dotted) {
      return new Verdict(true, "dates with dots have the day first");
    }
    // No country that writes a decimal comma puts the month first.
    return points.isEmpty() && !commas.isEmpty()
        ? new Verdict(true, shows(commas, "numbers like 1.234,5"))
        : null;
  }

  /** A "2,3" may be a 2 and a 3. Decimals show by their form, or by being the rule. */
  private boolean mayBeLists(Evidence cells) {
    CommaForms forms = cells.commaForms;
    return !forms.areDecimals()
        && !(delimiter != ',' && forms.areTheRule())
        && !(delimiter == ';' && points.isEmpty());
  }

  private List<String> where(Predicate<Evidence> test) {
    return columns.entrySet().stream()
        .filter(column -> test.test(column.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static String shows(List<String> witnesses, String what) {
    return Visible.quote(witnesses.get(0)) + " has " + what;
  }
}
