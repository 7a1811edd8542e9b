package io.tridex.cli.internal.cell;

import java.time.DateTimeException;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What all the cells of one column show about its type, gathered in constant memory. */
public final class Evidence {
  final Rivals numbers;
  final Rivals dates;
  final CommaForms commaForms = new CommaForms();
  private final CellOptions options;
  private boolean blank = true;
  private boolean signed;
  private @Nullable Cell groupedBySpace;
  private @Nullable Cell code;
  private @Nullable Cell plus;
  boolean filled;
  boolean dotted = true;
  boolean booleans = true;
  boolean instants = true;
  @Nullable Cell shortYear;

  public Evidence(CellOptions options) {
    this.options = options;
    int yearsFrom = Objects.requireNonNullElse(options.yearsFrom, 2000);
    numbers =
        new Rivals(
            NumberText::withPoint,
            NumberText::withComma,
            NumberText::isLong,
            NumberText::looksLikeOne);
    dates =
        new Rivals(
            text -> DateText.read(text, true, yearsFrom),
            text -> DateText.read(text, false, yearsFrom),
            date -> date.length() == DateText.DATE_LENGTH,
            text -> false);
  }

  /** Weighs the cell of one more row. */
  public void add(long line, String cell) {
    String text = CellOptions.strip(cell);
    blank &= text.isEmpty();
    if (text.isEmpty() || options.isNull(text)) {
      return;
    }
    filled = true;
    booleans = booleans && (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"));
    instants = instants && isInstant(text);
    if (numbers.add(line, text)) {
      addNumber(line, text);
    }
    if (dates.add(line, text)) {
      dotted = dotted && DateText.isDotted(text);
      if (shortYear == null && options.yearsFrom == null && DateText.hasShortYear(text)) {
        shortYear = new Cell(line, text);
      }
    }
  }

  private void addNumber(long line, String text) {
    commaForms.add(text);
    char sign = text.charAt(0);
    signed =
        signed || sign == '-' || sign == '\u2212' || (sign == '+' && NumberText.hasFraction(text));
    if (plus == null && sign == '+') {
      plus = new Cell(line, text);
    }
    if (code == null && NumberText.isCode(text)) {
      code = new Cell(line, text);
    }
    if (groupedBySpace == null && text.indexOf(' ') >= 0) {
      groupedBySpace = new Cell(line, text);
    }
  }

  /** Returns whether no cell has anything in it. */
  public boolean isBlank() {
    return blank;
  }

  /** Returns whether these are numbers that can only be read with a decimal point. */
  boolean showsDecimalPoint() {
    return showsNumbers() && numbers.onlyFirst != null && numbers.onlySecond == null;
  }

  /** Returns whether these are numbers that can only be read with a decimal comma. */
  boolean showsDecimalComma() {
    return showsNumbers() && numbers.onlySecond != null && numbers.onlyFirst == null;
  }

  private boolean showsNumbers() {
    return numbers.allFit() && code() == null;
  }

  /** Without a century, 13.10.11 may as well be a version. */
  boolean showsDates() {
    return dates.mostlyFits() && shortYear == null;
  }

  /**
   * Returns a cell that reads as a number but is more likely a code, or null. Groups of digits with
   * no fraction anywhere, as in 612 345 678, are a phone number or such. So is what has a plus,
   * unless a minus or a fraction shows that the column holds signed amounts.
   */
  @Nullable Cell code() {
    if (code != null) {
      return code;
    } else if (plus != null && !signed) {
      return plus;
    }
    return numbers.onlyFirst == null && numbers.onlySecond == null ? groupedBySpace : null;
  }

  private static boolean isInstant(String text) {
    try {
      return Instant.parse(text) != null;
    } catch (DateTimeException e) {
      return false;
    }
  }
}
