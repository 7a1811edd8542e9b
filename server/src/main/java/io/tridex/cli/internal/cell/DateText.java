package io.tridex.cli.internal.cell;

import static java.lang.Integer.parseInt;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Respells a date as 2026-03-31, and a time of day after it on the 24-hour clock. */
public final class DateText {
  static final int DATE_LENGTH = "2026-03-31".length();

  private static final int LONGEST = 50;
  private static final String TIME =
      "(?:(?<gap>T|,? +)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?<second>:[0-5]\\d(?:\\.\\d+)?)?"
          + "(?:\\h?(?<half>[AP])M)?)?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
  private static final String MONTH_NAME = "(?<month>[a-z]{3,9})\\.?";

  private static final Pattern YEAR_FIRST =
      date("(?<year>\\d{4})([-/.])(?<month>\\d\\d?)\\2(?<day>\\d\\d?)");
  private static final Pattern DAY_AND_NAME =
      date(DAY + "\\.?[- /]" + MONTH_NAME + ",?[- /]" + YEAR);
  private static final Pattern NAME_AND_DAY = date(MONTH_NAME + " " + DAY + ",? " + YEAR);

  /** The look-ahead keeps out version numbers such as 1.2.10. */
  private static final Pattern YEAR_LAST =
      date(
          "(?!(?:\\d\\.\\d\\d?|\\d\\d\\.\\d)\\.\\d\\d$)"
              + "(?<day>\\d\\d?)([-/]|\\. ?)(?<month>\\d\\d?)\\2"
              + YEAR);

  private static final List<Pattern> PATTERNS =
      List.of(YEAR_FIRST, YEAR_LAST, DAY_AND_NAME, NAME_AND_DAY);

  private DateText() {}

  private static Pattern date(String regex) {
    return Pattern.compile(regex + TIME, Pattern.CASE_INSENSITIVE);
  }

  /**
   * Returns null if the text is no date.
   *
   * @param dayFirst how to take 03/04/2026
   * @param yearsFrom the first of the hundred years that a year of two digits falls in
   */
  static @Nullable String read(String text, boolean dayFirst, int yearsFrom) {
    Matcher date = match(text);
    if (date == null) {
      return null;
    }
    boolean swap = !dayFirst && date.pattern() == YEAR_LAST;
    int year = parseInt(date.group("year"));
    if (date.group("year").length() == 2) {
      year = yearsFrom + Math.floorMod(year - yearsFrom, 100);
    }
    try {
      int month = month(date.group(swap ? "day" : "month"));
      return LocalDate.of(year, month, parseInt(date.group(swap ? "month" : "day"))) + time(date);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Returns whether a text is a date in either order. */
  public static boolean isDate(String text) {
    return read(text, true, 2000) != null || read(text, false, 2000) != null;
  }

  /** Returns whether a date is written as 31.03.2026 is. */
  static boolean isDotted(String date) {
    return date.charAt(1) == '.' || date.charAt(2) == '.';
  }

  /** Returns whether a date leaves out the century. */
  static boolean hasShortYear(String text) {
    Matcher date = match(text);
    return date != null && date.group("year").length() == 2;
  }

  private static @Nullable Matcher match(String text) {
    if (text.length() < "1/1/26".length() || text.length() > LONGEST) {
      return null;
    }
    for (Pattern pattern : PATTERNS) {
      Matcher date = pattern.matcher(text);
      if (date.matches()) {
        return date;
      }
    }
    return null;
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return parseInt(text);
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    throw new DateTimeException(text);
  }

  private static String time(Matcher date) {
    if (date.group("hour") == null) {
      return "";
    }
    int hour = parseInt(date.group("hour"));
    if (date.group("half") != null) {
      if (hour > 12) {
        throw new DateTimeException(date.group());
      }
      hour = hour % 12 + (date.group("half").equalsIgnoreCase("P") ? 12 : 0);
    }
    return (date.group("gap").equalsIgnoreCase("T") ? "T" : " ")
        + LocalTime.of(hour, parseInt(date.group("minute")))
        + (date.group("second") == null ? "" : date.group("second"));
  }
}
