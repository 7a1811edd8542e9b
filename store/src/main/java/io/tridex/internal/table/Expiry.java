package io.tridex.internal.table;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;

/** Turns durations and instants into the milliseconds that are stored, rounding up. */
final class Expiry {
  private Expiry() {}

  static long after(long now, Duration time) {
    if (time.isNegative()) {
      return now;
    }
    try {
      return Math.addExact(now, time.plusNanos(999_999).toMillis());
    } catch (ArithmeticException e) {
      throw tooFar(time, e);
    }
  }

  static long at(Instant instant, long now) {
    if (instant.isBefore(Instant.ofEpochMilli(now))) {
      return now;
    }
    try {
      return instant.plusNanos(999_999).toEpochMilli();
    } catch (ArithmeticException | DateTimeException e) {
      throw tooFar(instant, e);
    }
  }

  private static IllegalArgumentException tooFar(Object time, Exception cause) {
    return new IllegalArgumentException(
        "The expiry " + time + " is past the last millisecond that a long can count", cause);
  }
}
