package io.tridex.cli.internal.query;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the text of a value can be read as. Each reading takes all that an index of its kind does.
 */
final class Scalar {
  /** An index takes no longer number, and reading one takes quadratic time. */
  private static final int LONGEST_NUMBER = 64 << 10;

  private static final Pattern MOMENT =
      Pattern.compile(
          "([-+]?\\d{4,10}-\\d\\d-\\d\\d)(?:[Tt ](\\d\\d:\\d\\d)(:[\\d.]+)?([Zz]|[-+][\\d:]+)?)?");

  private Scalar() {}

  static @Nullable BigDecimal number(String text) {
    if (text.isEmpty() || text.length() > LONGEST_NUMBER || Character.isLetter(text.charAt(0))) {
      return null;
    }
    try {
      return new BigDecimal(text);
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /** Reads an ISO date as the start of its day. That, and a time without an offset, is in UTC. */
  static @Nullable Instant moment(String text) {
    Matcher parts = MOMENT.matcher(text);
    try {
      return parts.matches()
          ? Instant.parse(
              parts.group(1)
                  + "T"
                  + Objects.requireNonNullElse(parts.group(2), "00:00")
                  + Objects.requireNonNullElse(parts.group(3), ":00")
                  + Objects.requireNonNullElse(parts.group(4), "Z"))
          : null;
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Compares by code point, as an index does and {@link String#compareTo} does not. */
  static int compare(String left, String right) {
    int at = 0;
    while (at < left.length() && at < right.length()) {
      int one = left.codePointAt(at);
      int other = right.codePointAt(at);
      if (one != other) {
        return Integer.compare(one, other);
      }
      at += Character.charCount(one);
    }
    return Integer.compare(left.length(), right.length());
  }
}
