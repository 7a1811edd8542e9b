package io.tridex.internal.json;

import java.math.BigDecimal;
import java.net.URL;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What "the same" means for the values that have no properties to compare. */
final class Scalars {
  private Scalars() {}

  /** Returns whether two values are the same, or null if they are not of a kind known here. */
  @SuppressWarnings({"JavaUtilDate", "UndefinedEquals"})
  static @Nullable Boolean same(Object value, Object copy) {
    if (value instanceof JsonNode tree) {
      return copy instanceof JsonNode other && tree.equals(Scalars::compareLeaves, other);
    } else if (value instanceof Enum<?>) {
      return value.equals(copy);
    } else if (!Classes.isJdk(value.getClass())) {
      return null;
    } else if (value instanceof String || value instanceof Boolean || value instanceof Character) {
      return value.equals(copy);
    } else if (value instanceof Number number) {
      return copy instanceof Number other && sameNumber(number, other);
    } else if (value instanceof CharSequence) {
      return copy instanceof CharSequence && value.toString().equals(copy.toString());
    } else if (value instanceof Date date) {
      return copy instanceof Date other
          && date.getTime() == other.getTime()
          && nanosPastTheMilli(date) == nanosPastTheMilli(other);
    } else if (value instanceof Calendar time) {
      return copy instanceof Calendar other
          && time.getTimeInMillis() == other.getTimeInMillis()
          && offset(time) == offset(other);
    } else if (value instanceof Pattern pattern) {
      return copy instanceof Pattern other
          && pattern.pattern().equals(other.pattern())
          && pattern.flags() == other.flags();
    } else if (value instanceof URL || value instanceof AtomicBoolean) {
      // URL.equals asks the name service.
      return value.getClass() == copy.getClass() && value.toString().equals(copy.toString());
    }
    return null;
  }

  /** JSON has one kind of number, so where the declared type leaves it open, the value counts. */
  private static boolean sameNumber(Number value, Number copy) {
    if (value.getClass() == copy.getClass()) {
      return value.equals(copy) || value.toString().equals(copy.toString());
    }
    try {
      return new BigDecimal(value.toString()).compareTo(new BigDecimal(copy.toString())) == 0;
    } catch (NumberFormatException notFinite) {
      return value.toString().equals(copy.toString());
    }
  }

  private static int compareLeaves(JsonNode value, JsonNode copy) {
    if (value.isNumber() && copy.isNumber()) {
      return sameNumber(value.numberValue(), copy.numberValue()) ? 0 : 1;
    }
    return value.equals(copy) || value.toString().equals(copy.toString()) ? 0 : 1;
  }

  /** Asks by name, since a trimmed runtime may lack java.sql. */
  @SuppressWarnings({"JavaUtilDate", "JavaInstantGetSecondsGetNano"})
  private static int nanosPastTheMilli(Date date) {
    return date.getClass().getName().equals("java.sql.Timestamp")
        ? date.toInstant().getNano() % 1_000_000
        : 0;
  }

  private static int offset(Calendar time) {
    return time.getTimeZone().getOffset(time.getTimeInMillis());
  }

  /** Returns whether a value says "nothing", as Jackson and many constructors say for a null. */
  static boolean isEmpty(Object value) {
    return (value instanceof Collection<?> elements && elements.isEmpty())
        || (value instanceof Map<?, ?> map && map.isEmpty())
        || (value instanceof Optional<?> optional && optional.isEmpty())
        || (value instanceof AtomicReference<?> reference && reference.get() == null)
        || (value instanceof JsonNode tree && (tree.isNull() || tree.isMissingNode()))
        || value.equals(OptionalInt.empty())
        || value.equals(OptionalLong.empty())
        || value.equals(OptionalDouble.empty());
  }
}
