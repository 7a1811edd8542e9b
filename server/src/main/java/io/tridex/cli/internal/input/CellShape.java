package io.tridex.cli.internal.input;

import io.tridex.cli.internal.cell.CellOptions;
import io.tridex.cli.internal.cell.DateText;
import java.util.regex.Pattern;

/**
 * What a cell looks like once its particulars are taken out. The cells of a column tend to share a
 * shape, and its name tends not to.
 *
 * @param outline the text with every number as 9, for the kinds that need it to be told apart
 */
record CellShape(Kind kind, String outline) {
  enum Kind {
    /** Text without digits. */
    WORDS,
    /** Text with digits, such as A-1 or Q3. */
    CODE,
    YEAR,
    NUMBER,
    /** Anything else that few would name a column after: a date, a time, a price, an address. */
    VALUE
  }

  private static final int LONGEST = 200;
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");
  private static final Pattern NUMBER =
      Pattern.compile("(^[-+\u2212])?[.,]?\\d++([.,'\u2019\\h]\\d++)*+([eE][-+]?\\d++$)?");
  private static final Pattern FIGURES = Pattern.compile("(?i)[\\P{L}]*+(T\\P{L}++Z?|[AP]M)?");
  private static final Pattern BOOLEAN = Pattern.compile("(?i)true|false");
  private static final Pattern EMAIL = Pattern.compile("[^@\\s]++@[\\w-]++\\.[\\w.-]++");
  private static final Pattern URL = Pattern.compile("(?i)(https?://|www\\.)\\S++");
  private static final Pattern HASH =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}|\\p{XDigit}{24,}+");

  static CellShape of(String cell) {
    String whole = CellOptions.strip(cell);
    String text = whole.substring(0, Math.min(whole.length(), LONGEST));
    if (YEAR.matcher(text).matches()) {
      return new CellShape(Kind.YEAR, "");
    } else if (DateText.isDate(text)) {
      return new CellShape(Kind.VALUE, "date");
    }
    for (Pattern known : new Pattern[] {BOOLEAN, EMAIL, URL, HASH}) {
      if (known.matcher(text).matches()) {
        return new CellShape(Kind.VALUE, known.pattern());
      }
    }
    String outline = NUMBER.matcher(text).replaceAll("9");
    if (outline.indexOf('9') < 0) {
      return new CellShape(Kind.WORDS, "");
    } else if (outline.equals("9")) {
      return new CellShape(Kind.NUMBER, "");
    }
    return FIGURES.matcher(outline).matches()
        ? new CellShape(Kind.VALUE, outline.replaceAll("^-|(?i) ?[AP]M$", ""))
        : new CellShape(Kind.CODE, outline);
  }

  boolean isNumeric() {
    return kind == Kind.NUMBER || kind == Kind.YEAR;
  }

  /** Returns whether a cell of another shape fits a column of this one. */
  boolean covers(CellShape other) {
    return equals(other) || (kind == Kind.NUMBER && other.isNumeric());
  }
}
