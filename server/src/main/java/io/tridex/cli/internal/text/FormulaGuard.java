package io.tridex.cli.internal.text;

import java.util.regex.Pattern;

/**
 * The apostrophe that keeps a spreadsheet from running a cell of text as a formula. Text that looks
 * guarded already gets one more, so {@link #remove} always gives back what {@link #add} was given.
 */
public final class FormulaGuard {
  /** What starts a formula, also after spaces and in full width. A negative number does not. */
  private static final String START =
      "(?:(?!-\\d++(?:\\.\\d++)?\\z)[\\s\\h]*+[-=+@\uff1d\uff0b\uff0d\uff20]|[\t\r])";

  private static final Pattern FORMULA = Pattern.compile(START);
  private static final Pattern GUARDED = Pattern.compile("'++" + START);

  private FormulaGuard() {}

  /** Returns text as a cell, which is longer by the apostrophe if it needs one. */
  public static String add(String text) {
    return isFormula(text) || isGuarded(text) ? "'" + text : text;
  }

  /** Returns the text that a cell was made from. */
  public static String remove(String cell) {
    return isGuarded(cell) ? cell.substring(1) : cell;
  }

  /** Returns whether a spreadsheet might run a cell. It shows a lone hyphen as it is. */
  public static boolean isFormula(String cell) {
    return !cell.isEmpty()
        && !Character.isLetterOrDigit(cell.charAt(0))
        && !cell.equals("-")
        && FORMULA.matcher(cell).lookingAt();
  }

  public static boolean isGuarded(String cell) {
    return cell.startsWith("'") && GUARDED.matcher(cell).lookingAt();
  }
}
