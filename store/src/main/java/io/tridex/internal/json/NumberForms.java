package io.tridex.internal.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;

/** The forms of numbers. */
final class NumberForms {
  private NumberForms() {}

  /** {@code byte}, {@code short}, {@code int} and {@code long}. */
  static final class Whole extends Form {
    private final Class<?> box;
    private final long most;

    /** Text of up to this length is in range. */
    private final int safeLength;

    Whole(Class<?> box, long most) {
      this.box = box;
      this.most = most;
      this.safeLength = Long.toString(most).length() - 1;
    }

    @Override
    int end(byte[] json, int at, int limit, int depth) {
      int end = Tokens.wholeEnd(json, at, limit);
      if (end - at <= safeLength) {
        return end;
      }
      long value = Tokens.whole(json, at, end);
      return value <= most && value >= ~most ? end : SURPRISE;
    }

    @Override
    Object value(byte[] json, int from, int to) {
      long value = Tokens.whole(json, from, to);
      if (box == Long.class) {
        return value;
      } else if (box == Integer.class) {
        return (int) value;
      } else if (box == Short.class) {
        return (short) value;
      }
      return (byte) value;
    }

    @Override
    boolean write(Object value, JsonOutput out, int depth) {
      if (value.getClass() != box) {
        return false;
      }
      out.whole(((Number) value).longValue());
      return true;
    }
  }

  /** {@code float} and {@code double}. Those that are not finite are strings, and surprises. */
  static final class Real extends Form {
    /** A double holds every number of this many digits, and every such power of ten, exactly. */
    private static final int EXACT_DIGITS = 15;

    private final Class<?> box;

    Real(Class<?> box) {
      this.box = box;
    }

    @Override
    int end(byte[] json, int at, int limit, int depth) {
      int end = Tokens.numberEnd(json, at, limit);
      // A whole number is converted by other rules: -0 has no sign, and a float rounds twice.
      return end == Tokens.digitsEnd(json, at + 1, limit) ? SURPRISE : end;
    }

    @Override
    Object value(byte[] json, int from, int to) {
      if (box == Float.class) {
        return Float.parseFloat(text(json, from, to));
      }
      return real(json, from, to);
    }

    static double real(byte[] json, int from, int to) {
      int scale = scale(json, from, to, EXACT_DIGITS);
      if (scale < 0) {
        return Double.parseDouble(text(json, from, to));
      }
      double magnitude = (double) magnitude(json, from, to) / (double) powerOfTen(scale);
      return json[from] == '-' ? -magnitude : magnitude;
    }

    @Override
    boolean write(Object value, JsonOutput out, int depth) {
      return value.getClass() == box && out.number(value.toString());
    }
  }

  static final class Decimal extends Form {
    private static final int LONG_DIGITS = 18;

    @Override
    int end(byte[] json, int at, int limit, int depth) {
      return Tokens.numberEnd(json, at, limit);
    }

    @Override
    Object value(byte[] json, int from, int to) {
      int scale = scale(json, from, to, LONG_DIGITS);
      if (scale < 0) {
        return new BigDecimal(text(json, from, to));
      }
      long magnitude = magnitude(json, from, to);
      return BigDecimal.valueOf(json[from] == '-' ? -magnitude : magnitude, scale);
    }

    @Override
    boolean write(Object value, JsonOutput out, int depth) {
      return value.getClass() == BigDecimal.class && out.number(value.toString());
    }
  }

  /** Returns how many digits follow the point, or -1 for an exponent or a longer number. */
  private static int scale(byte[] json, int from, int to, int longest) {
    if (to - from > longest) {
      return -1;
    }
    int point = Tokens.digitsEnd(json, from + 1, to);
    if (point == to) {
      return 0;
    }
    return json[point] == '.' && Tokens.digitsEnd(json, point + 1, to) == to ? to - point - 1 : -1;
  }

  /** Returns the digits, without the sign and the point. */
  private static long magnitude(byte[] json, int from, int to) {
    long value = 0;
    for (int at = from; at < to; at++) {
      if (json[at] >= '0') {
        value = value * 10 + (json[at] - '0');
      }
    }
    return value;
  }

  static long powerOfTen(int exponent) {
    long power = 1;
    for (int i = 0; i < exponent; i++) {
      power *= 10;
    }
    return power;
  }

  private static String text(byte[] json, int from, int to) {
    return new String(json, from, to - from, ISO_8859_1);
  }
}
