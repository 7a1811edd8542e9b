package io.tridex.internal.json;

import org.jspecify.annotations.Nullable;

/**
 * The exact bytes that {@link OwnMapper} writes for one plain type, read and written without
 * Jackson. A form takes nothing else. Any other input or value is a <i>surprise</i> and is left to
 * Jackson, so every leniency and every error stays Jackson's.
 *
 * <p>Reading has two steps: {@link #end} checks the bytes and makes nothing, and {@link #value}
 * cannot be surprised. So no constructor of the application has run when Jackson takes over, and
 * there is no parser to allocate, since all state is in arguments.
 */
abstract class Form {
  /** Stands for a position. */
  static final int SURPRISE = -1;

  /** Each level is checked again as it is entered, so Jackson is faster for deeper values. */
  static final int DEEPEST = 8;

  /** Longer JSON is left to Jackson, which knows the limits. */
  static final int LONGEST = 16 << 20;

  /** In bytes, and far below the parser's limit. */
  static final int LONGEST_NAME = 1000;

  /** Returns where the value that starts at {@code at}, which is below the limit, ends. */
  abstract int end(byte[] json, int at, int limit, int depth);

  /** Returns the value of bytes that {@link #end} has passed. */
  abstract Object value(byte[] json, int from, int to);

  /** Appends a value, or returns false for a surprise. */
  abstract boolean write(Object value, JsonOutput out, int depth);

  /** Returns the value that fills a range, or null for a surprise. */
  @Nullable Object read(byte[] json, int from, int to) {
    return from < to && end(json, from, to, 0) == to ? value(json, from, to) : null;
  }

  /** Returns true only if a copy is the same as a value that this form has written. */
  boolean same(Object value, Object copy) {
    return value.equals(copy);
  }

  /** Returns whether the JSON has a field at a path. */
  boolean has(String path) {
    return false;
  }

  final int endOrNull(byte[] json, int at, int limit, int depth) {
    if (at >= limit) {
      return SURPRISE;
    }
    return json[at] == 'n' ? Tokens.wordEnd(json, at, limit, "null") : end(json, at, limit, depth);
  }

  final @Nullable Object valueOrNull(byte[] json, int from, int to) {
    return json[from] == 'n' ? null : value(json, from, to);
  }

  final boolean writeOrNull(@Nullable Object value, JsonOutput out, int depth) {
    if (value == null) {
      out.ascii("null");
      return true;
    }
    return write(value, out, depth);
  }

  final boolean sameOrNull(@Nullable Object value, @Nullable Object copy) {
    return value == null ? copy == null : copy != null && same(value, copy);
  }
}
