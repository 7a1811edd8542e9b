package io.tridex.cli.internal.query;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A value in a condition. How it is written, and never an index, settles how fields are compared
 * with it.
 */
record Operand(Kind kind, String text, Object value) {
  enum Kind {
    TEXT,
    NUMBER,
    BOOLEAN,
    /** A whole day in UTC, whose value is its start. */
    DAY,
    MOMENT
  }

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d{1,4})?");

  /** A postal code or a telephone number. */
  private static final Pattern CODE = Pattern.compile("\\+\\d+|0\\d+");

  private static final Pattern DATED =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d([Tt ]\\d\\d:\\d\\d[-+:.\\dZz]*)?");

  static Operand text(String text) {
    return new Operand(Kind.TEXT, text, text);
  }

  /** Reads a value that has no quotes, for a comparison of order or else of equality. */
  static Operand of(String text, boolean ordered) {
    BigDecimal number = NUMBER.matcher(text).matches() ? Scalar.number(text) : null;
    Matcher dated = DATED.matcher(text);
    if (number != null && (ordered || !CODE.matcher(text).matches())) {
      return new Operand(Kind.NUMBER, text, number);
    } else if (!ordered && (text.equals("true") || text.equals("false"))) {
      return new Operand(Kind.BOOLEAN, text, Boolean.valueOf(text));
    } else if (!dated.matches()) {
      return text(text);
    }
    Instant moment = Scalar.moment(text);
    if (moment == null) {
      throw Failure.usage(
          Visible.quote(text) + " is not a valid date or time; in double quotes it is text");
    }
    return new Operand(dated.group(1) == null ? Kind.DAY : Kind.MOMENT, text, moment);
  }

  /** Returns whether the sign of a field's value against this passes; false for another kind. */
  boolean test(String field, IntPredicate sign) {
    return switch (kind) {
      case TEXT -> sign.test(Scalar.compare(field, text));
      case BOOLEAN -> field.equalsIgnoreCase(text) && sign.test(0);
      case NUMBER -> {
        BigDecimal number = Scalar.number(field);
        yield number != null && sign.test(number.compareTo((BigDecimal) value));
      }
      case DAY, MOMENT -> {
        Instant moment = Scalar.moment(field);
        yield moment != null
            && sign.test(
                (kind == Kind.DAY ? moment.truncatedTo(ChronoUnit.DAYS) : moment)
                    .compareTo((Instant) value));
      }
    };
  }
}
