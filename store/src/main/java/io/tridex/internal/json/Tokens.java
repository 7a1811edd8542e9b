package io.tridex.internal.json;

import static io.tridex.internal.json.Form.SURPRISE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * JSON's scalars, where they lie. A method named for an end returns the position after a token, or
 * {@link Form#SURPRISE} unless Jackson is sure to read it the same way. The others take only what
 * one of those has passed.
 */
final class Tokens {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final long ONES = 0x0101010101010101L;
  private static final long SIGNS = 0x8080808080808080L;

  /** The letters of the short escapes, and what each stands for. */
  private static final String ESCAPES = "\"\\/bfnrt";

  private static final String ESCAPED = "\"\\/\b\f\n\r\t";

  /** Far below the parser's limit, and above any number in common use. */
  private static final int LONGEST_NUMBER = 100;

  private Tokens() {}

  static int wordEnd(byte[] json, int at, int limit, String word) {
    if (limit - at < word.length()) {
      return SURPRISE;
    }
    for (int i = 0; i < word.length(); i++) {
      if (json[at + i] != word.charAt(i)) {
        return SURPRISE;
      }
    }
    return at + word.length();
  }

  /** Returns whether some bytes are at a position. They are too few for the JDK's comparison. */
  static boolean startsWith(byte[] json, int at, int limit, byte[] expected) {
    int length = expected.length;
    if (limit - at < length) {
      return false;
    } else if (length < Long.BYTES) {
      for (int i = 0; i < length; i++) {
        if (json[at + i] != expected[i]) {
          return false;
        }
      }
      return true;
    }
    int last = length - Long.BYTES;
    for (int i = 0; i < last; i += Long.BYTES) {
      if (word(json, at + i) != word(expected, i)) {
        return false;
      }
    }
    return word(json, at + last) == word(expected, last);
  }

  private static long word(byte[] bytes, int at) {
    return (long) WORDS.get(bytes, at);
  }

  /** Returns the first quote, backslash, control or byte outside ASCII, or else the limit. */
  static int plainEnd(byte[] json, int from, int limit) {
    int at = from;
    for (; limit - at >= Long.BYTES; at += Long.BYTES) {
      long word = word(json, at);
      // A subtraction borrows only past a byte that it marks, so the lowest mark is a true one.
      long quotes = (word ^ ('"' * ONES)) - ONES;
      long backslashes = (word ^ ('\\' * ONES)) - ONES;
      long marks = (word | quotes | backslashes | (word - ' ' * ONES)) & SIGNS;
      if (marks != 0) {
        return at + (Long.numberOfTrailingZeros(marks) >>> 3);
      }
    }
    while (at < limit && json[at] >= ' ' && json[at] != '"' && json[at] != '\\') {
      at++;
    }
    return at;
  }

  static int stringEnd(byte[] json, int from, int limit) {
    if (json[from] != '"') {
      return SURPRISE;
    }
    int at = plainEnd(json, from + 1, limit);
    while (at < limit && json[at] != '"') {
      at = json[at] == '\\' ? escapeEnd(json, at, limit) : sequenceEnd(json, at, limit);
      if (at == SURPRISE) {
        return SURPRISE;
      }
      at = plainEnd(json, at, limit);
    }
    return at < limit ? at + 1 : SURPRISE;
  }

  private static int escapeEnd(byte[] json, int at, int limit) {
    if (limit - at >= 2 && ESCAPES.indexOf(json[at + 1]) >= 0) {
      return at + 2;
    }
    long code = limit - at >= 6 && json[at + 1] == 'u' ? hex(json, at + 2, 4) : -1;
    return code < 0 || Character.isSurrogate((char) code) ? SURPRISE : at + 6;
  }

  /** Passes one character of several bytes, in its shortest form. */
  private static int sequenceEnd(byte[] json, int at, int limit) {
    int length = Integer.numberOfLeadingZeros(~json[at] & 0xFF) - 24;
    if (length < 2 || length > 4 || limit - at < length) {
      return SURPRISE;
    }
    int code = json[at] & (0x7F >> length);
    for (int i = 1; i < length; i++) {
      if ((json[at + i] & 0xC0) != 0x80) {
        return SURPRISE;
      }
      code = code << 6 | (json[at + i] & 0x3F);
    }
    boolean valid =
        switch (length) {
          case 2 -> code >= 0x80;
          case 3 -> code >= 0x800 && !Character.isSurrogate((char) code);
          default -> code >= 0x10000 && code <= Character.MAX_CODE_POINT;
        };
    return valid ? at + length : SURPRISE;
  }

  /** Returns the number in up to fifteen hexadecimal digits, or -1. */
  static long hex(byte[] json, int at, int digits) {
    long value = 0;
    for (int i = at; i < at + digits; i++) {
      int letter = json[i] | 0x20;
      if (isDigit(json[i])) {
        value = value << 4 | (json[i] - '0');
      } else if (letter >= 'a' && letter <= 'f') {
        value = value << 4 | (letter - 'a' + 10);
      } else {
        return -1;
      }
    }
    return value;
  }

  /** Returns the first backslash in a string, or else its closing quote. */
  static int nextEscape(byte[] json, int from, int to) {
    int at = plainEnd(json, from, to);
    while (json[at] < 0) {
      at = plainEnd(json, at + 1, to);
    }
    return at;
  }

  static String string(byte[] json, int from, int to) {
    return nextEscape(json, from + 1, to) == to - 1
        ? new String(json, from + 1, to - from - 2, UTF_8)
        : unescaped(json, from, to);
  }

  private static String unescaped(byte[] json, int from, int to) {
    StringBuilder text = new StringBuilder(to - from);
    int at = from + 1;
    while (true) {
      int escape = nextEscape(json, at, to);
      if (escape > at) {
        text.append(new String(json, at, escape - at, UTF_8));
      }
      if (escape == to - 1) {
        return text.toString();
      }
      int letter = ESCAPES.indexOf(json[escape + 1]);
      text.append(letter < 0 ? (char) hex(json, escape + 2, 4) : ESCAPED.charAt(letter));
      at = escape + (letter < 0 ? 6 : 2);
    }
  }

  /** Returns the letter of a character's short escape, or {@code u}. */
  static char escapeOf(char c) {
    int letter = ESCAPED.indexOf(c);
    return letter < 0 ? 'u' : ESCAPES.charAt(letter);
  }

  static boolean isDigit(byte next) {
    return next >= '0' && next <= '9';
  }

  static int digitsEnd(byte[] json, int from, int limit) {
    int at = from;
    while (at < limit && isDigit(json[at])) {
      at++;
    }
    return at;
  }

  /** Passes the sign and the digits before a point. */
  private static int integerEnd(byte[] json, int from, int limit) {
    int first = json[from] == '-' ? from + 1 : from;
    int end = digitsEnd(json, first, limit);
    return end == first || (json[first] == '0' && end > first + 1) ? SURPRISE : end;
  }

  /** Passes a number that a long holds. The caller checks that no fraction follows. */
  static int wholeEnd(byte[] json, int from, int limit) {
    int end = integerEnd(json, from, limit);
    boolean negative = json[from] == '-';
    int digits = end - from - (negative ? 1 : 0);
    // Nineteen digits cannot wrap around further than to the other sign.
    boolean fits = digits < 19 || (digits == 19 && (whole(json, from, end) < 0) == negative);
    return fits ? end : SURPRISE;
  }

  static long whole(byte[] json, int from, int to) {
    boolean negative = json[from] == '-';
    long value = 0;
    for (int at = negative ? from + 1 : from; at < to; at++) {
      value = value * 10 + (json[at] - '0');
    }
    return negative ? -value : value;
  }

  /** Passes any number of moderate length whose exponent has at most three digits. */
  static int numberEnd(byte[] json, int from, int limit) {
    int at = integerEnd(json, from, limit);
    if (at != SURPRISE && at < limit && json[at] == '.') {
      int first = at + 1;
      at = digitsEnd(json, first, limit);
      at = at == first ? SURPRISE : at;
    }
    if (at != SURPRISE && at + 1 < limit && (json[at] == 'E' || json[at] == 'e')) {
      int first = json[at + 1] == '-' || json[at + 1] == '+' ? at + 2 : at + 1;
      at = digitsEnd(json, first, limit);
      at = at == first || at - first > 3 ? SURPRISE : at;
    }
    return at - from > LONGEST_NUMBER ? SURPRISE : at;
  }
}
