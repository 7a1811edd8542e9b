package io.tridex.cli.internal.cell;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Respells a number as JSON, digit for digit; it never passes through a {@code double}. */
public final class NumberText {
  private static final int LONGEST = 100;
  private static final Pattern WITH_POINT = number(',', '.');
  private static final Pattern WITH_COMMA = number('.', ',');

  /** Leading zeros, the E of a hexadecimal code, or an IP address. */
  private static final Pattern CODE =
      Pattern.compile("[-+]?0\\d.*|\\d+[eE]\\d+|([12]?\\d?\\d\\.){3}[12]\\d\\d");

  /** Longer ones are found in phone numbers, such as +1.5551234567. */
  private static final Pattern SHORT_FRACTION = Pattern.compile(".*[.,]\\d{1,6}");

  private static final String UNIT =
      "(?:[A-Z]{0,2}\\p{Sc}|[%\u2030]|USD|EUR|GBP|CHF|JPY|CAD|AUD|kr\\.?|z\u0142|K\u010d)";
  private static final String DIGITS =
      "(?:\\d++(?:[,'\\h]\\d++)*+(?:\\.\\d*+)?|\\d++(?:\\.\\d{3})*+,(?:\\d++|-)|\\d++(?:\\.\\d{3})++|\\.\\d++)";

  /** With a currency or a percent sign, in brackets, with its sign last, or grouped unevenly. */
  private static final Pattern AMOUNT =
      Pattern.compile(
          "[-+\u2212\u2013(<>~]?\\h?(?:%1$s\\h?[-+(]?)?%2$s(?:\\h?%1$s)?[-)]?"
              .formatted(UNIT, DIGITS));

  private NumberText() {}

  private static Pattern number(char thousands, char decimal) {
    return Pattern.compile(
        "([-+\u2212]?)(\\d*+|[1-9]\\d{0,2}([%s '\u2019\u00a0\u2009\u202f])\\d{3}(?:\\3\\d{3})*)"
                .formatted(thousands)
            + "(?:[%s](\\d+))?([eE][-+]?\\d{1,4})?".formatted(decimal));
  }

  /** Reads 1,234.5; returns null if the text is no such number. */
  static @Nullable String withPoint(String text) {
    return read(text, WITH_POINT);
  }

  /** Reads 1.234,5; returns null if the text is no such number. */
  static @Nullable String withComma(String text) {
    return read(text, WITH_COMMA);
  }

  /** Returns whether a text that reads as a number is more likely a code. */
  static boolean isCode(String text) {
    return !isPlainWhole(text) && CODE.matcher(text).matches();
  }

  /** Returns whether a number with a plus sign has a fraction, which a phone number has not. */
  static boolean hasFraction(String text) {
    return SHORT_FRACTION.matcher(text).matches() && text.indexOf('.') == text.lastIndexOf('.');
  }

  /** Returns whether people would take a text for a number, though it is not read as one. */
  static boolean looksLikeOne(String text) {
    // This makes digits of full width ordinary ones.
    return text.length() <= 2 * LONGEST
        && AMOUNT.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC)).matches();
  }

  /** Returns whether a JSON number is written as a whole one of at most 64 bits. */
  public static boolean isLong(String json) {
    boolean negative = json.startsWith("-");
    String digits = negative ? json.substring(1) : json;
    String most = negative ? "9223372036854775808" : "9223372036854775807";
    return isPlainWhole(digits)
        && (digits.length() < most.length()
            || (digits.length() == most.length() && digits.compareTo(most) <= 0));
  }

  /** Returns whether a text is a number just as JSON would write it. */
  public static boolean isPlain(String text) {
    return !text.isEmpty() && text.equals(withPoint(text)) && !isCode(text);
  }

  private static @Nullable String read(String text, Pattern pattern) {
    if (text.length() > LONGEST || !isDigit(text.charAt(text.length() - 1))) {
      return null;
    } else if (isPlainWhole(text)) {
      return text;
    }
    Matcher number = pattern.matcher(text);
    if (!number.matches() || (number.group(2).isEmpty() && number.group(4) == null)) {
      return null;
    }
    String whole =
        number.group(3) == null ? number.group(2) : number.group(2).replace(number.group(3), "");
    int start = 0;
    while (start < whole.length() && whole.charAt(start) == '0') {
      start++;
    }
    return (number.group(1).isEmpty() || number.group(1).equals("+") ? "" : "-")
        + (start == whole.length() ? "0" : whole.substring(start))
        + (number.group(4) == null ? "" : "." + number.group(4))
        + (number.group(5) == null ? "" : number.group(5));
  }

  private static boolean isPlainWhole(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!isDigit(text.charAt(i))) {
        return false;
      }
    }
    return text.length() == 1 || (text.length() > 1 && text.charAt(0) != '0');
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
