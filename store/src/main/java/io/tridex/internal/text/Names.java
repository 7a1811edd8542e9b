package io.tridex.internal.text;

import static java.util.Objects.requireNonNull;

import io.tridex.error.LimitException;

/** The rules for the names of tables, indexes, fields and codecs. */
public final class Names {
  /** The index that holds primary-key order. */
  public static final String KEY_ORDER = "@key";

  private static final int MAX_BYTES = 1024;

  private Names() {}

  public static String table(String name) {
    return check("table", name);
  }

  public static String field(String name) {
    return check("field", name);
  }

  public static String codec(String name) {
    return check("codec", name);
  }

  public static String index(String name) {
    if (check("index", name).startsWith("@")) {
      throw new IllegalArgumentException(
          "The index name '" + name + "' starts with @, which marks the built-in orders");
    }
    return name;
  }

  /** Shortens a user's text for a message. */
  public static String quote(String text) {
    int shown = 100;
    if (text.length() <= shown) {
      return "'" + text + "'";
    }
    return "'" + text.substring(0, text.offsetByCodePoints(shown, -1)) + "...'";
  }

  private static String check(String kind, String name) {
    int bytes = Utf8.encode(requireNonNull(name, "name")).length;
    if (bytes == 0) {
      throw new IllegalArgumentException("The " + kind + " name is empty");
    }
    if (bytes > MAX_BYTES) {
      throw new LimitException(
          "The %s name has %d bytes; the limit is %d".formatted(kind, bytes, MAX_BYTES));
    }
    return name;
  }
}
