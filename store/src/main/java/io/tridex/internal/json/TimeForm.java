package io.tridex.internal.json;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;

/**
 * An {@code Instant}, a {@code LocalDate} or a {@code LocalDateTime} with a year of four digits.
 */
final class TimeForm extends Form {
  private static final int DAY_SECONDS = 86_400;

  /** The first days of the years 0 and 10000. */
  private static final long FIRST_DAY = -719_528;

  private static final long END_DAY = 2_932_897;

  // Where each part starts in "2026-03-31T12:34:56.789Z", counting the quote.
  private static final int YEAR = 1;
  private static final int MONTH = 6;
  private static final int DAY = 9;
  private static final int HOUR = 12;
  private static final int MINUTE = 15;
  private static final int SECOND = 18;
  private static final int FRACTION = 21;

  private final Class<?> type;

  TimeForm(Class<?> type) {
    this.type = type;
  }

  @Override
  int end(byte[] json, int at, int limit, int depth) {
    if (limit - at < HOUR || !isDate(json, at)) {
      return SURPRISE;
    } else if (type == LocalDate.class) {
      return json[at + HOUR - 1] == '"' ? at + HOUR : SURPRISE;
    } else if (limit - at < FRACTION
        || !isPart(json, at + HOUR, 'T', 0, 23)
        || !isPart(json, at + MINUTE, ':', 0, 59)
        || !isPart(json, at + SECOND, ':', 0, 59)) {
      return SURPRISE;
    }
    int end = at + FRACTION - 1;
    if (json[end] == '.') {
      end = Tokens.digitsEnd(json, at + FRACTION, limit);
      if (end == at + FRACTION || end > at + FRACTION + 9) {
        return SURPRISE;
      }
    }
    return Tokens.wordEnd(json, end, limit, type == Instant.class ? "Z\"" : "\"");
  }

  private static boolean isDate(byte[] json, int at) {
    return isPart(json, at + YEAR, '"', 0, 99)
        && Tokens.isDigit(json[at + YEAR + 2])
        && Tokens.isDigit(json[at + YEAR + 3])
        && isPart(json, at + MONTH, '-', 1, 12)
        && isPart(json, at + DAY, '-', 1, daysIn(year(json, at), pair(json, at + MONTH)));
  }

  /** Returns whether two digits in a range follow a separator. */
  private static boolean isPart(byte[] json, int at, char separator, int least, int most) {
    int value = pair(json, at);
    return json[at - 1] == separator
        && Tokens.isDigit(json[at])
        && Tokens.isDigit(json[at + 1])
        && value >= least
        && value <= most;
  }

  private static int pair(byte[] json, int at) {
    return (json[at] - '0') * 10 + (json[at + 1] - '0');
  }

  private static int year(byte[] json, int at) {
    return pair(json, at + YEAR) * 100 + pair(json, at + YEAR + 2);
  }

  /** {@code Year.isLeap} would load the JDK's formatters, which takes longer than a first read. */
  private static int daysIn(int year, int month) {
    if (month == 2) {
      return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
    }
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
  }

  /** Counts years from March, so that a leap day is the last, and from -400, to stay positive. */
  private static long epochDay(int year, int month, int day) {
    int years = year + (month > 2 ? 400 : 399);
    int months = month + (month > 2 ? -3 : 9);
    int leapDays = years / 4 - years / 100 + years / 400;
    return 365L * years + leapDays + (153 * months + 2) / 5 + day - 865_566;
  }

  @Override
  Object value(byte[] json, int from, int to) {
    int year = year(json, from);
    int month = pair(json, from + MONTH);
    int day = pair(json, from + DAY);
    if (type == LocalDate.class) {
      return LocalDate.of(year, month, day);
    }
    int hour = pair(json, from + HOUR);
    int minute = pair(json, from + MINUTE);
    int second = pair(json, from + SECOND);
    int digits = to - (type == Instant.class ? 2 : 1) - (from + FRACTION);
    long nanos =
        digits <= 0
            ? 0
            : Tokens.whole(json, from + FRACTION, from + FRACTION + digits)
                * NumberForms.powerOfTen(9 - digits);
    return type == Instant.class
        ? Instant.ofEpochSecond(
            epochDay(year, month, day) * DAY_SECONDS + hour * 3600L + minute * 60L + second, nanos)
        : LocalDateTime.of(year, month, day, hour, minute, second, (int) nanos);
  }

  @Override
  @SuppressWarnings({"JavaInstantGetSecondsGetNano", "JavaLocalDateTimeGetNano"}) // Both count.
  boolean write(Object value, JsonOutput out, int depth) {
    if (value.getClass() != type) {
      return false;
    } else if (value instanceof Instant instant) {
      if (!writeDate(Math.floorDiv(instant.getEpochSecond(), DAY_SECONDS), out)) {
        return false;
      }
      writeTime(Math.floorMod(instant.getEpochSecond(), DAY_SECONDS), instant.getNano(), 3, out);
      out.ascii('Z');
    } else if (value instanceof LocalDateTime time) {
      if (!writeDate(time.toLocalDate().toEpochDay(), out)) {
        return false;
      }
      writeTime(time.toLocalTime().toSecondOfDay(), time.getNano(), 1, out);
    } else if (!writeDate(((LocalDate) value).toEpochDay(), out)) {
      return false;
    }
    out.ascii('"');
    return true;
  }

  private static boolean writeDate(long epochDay, JsonOutput out) {
    if (epochDay < FIRST_DAY || epochDay >= END_DAY) {
      return false;
    }
    LocalDate date = LocalDate.ofEpochDay(epochDay);
    writePart('"', date.getYear(), 4, out);
    writePart('-', date.getMonthValue(), 2, out);
    writePart('-', date.getDayOfMonth(), 2, out);
    return true;
  }

  /** The fraction's zeros are dropped from its end, {@code group} at a time. */
  private static void writeTime(int second, int nanos, int group, JsonOutput out) {
    writePart('T', second / 3600, 2, out);
    writePart(':', second / 60 % 60, 2, out);
    writePart(':', second % 60, 2, out);
    if (nanos != 0) {
      int unit = (int) NumberForms.powerOfTen(group);
      int digits = 9;
      int fraction = nanos;
      for (; fraction % unit == 0; fraction /= unit) {
        digits -= group;
      }
      writePart('.', fraction, digits, out);
    }
  }

  private static void writePart(char separator, int value, int digits, JsonOutput out) {
    out.ascii(separator);
    out.digits(value, digits);
  }
}
