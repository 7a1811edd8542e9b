package io.tridex.internal.json;

import java.util.UUID;

/** The forms that need no arithmetic to speak of. */
final class ScalarForms {
  private ScalarForms() {}

  static final class Text extends Form {
    @Override
    int end(byte[] json, int at, int limit, int depth) {
      return Tokens.stringEnd(json, at, limit);
    }

    @Override
    Object value(byte[] json, int from, int to) {
      return Tokens.string(json, from, to);
    }

    @Override
    boolean write(Object value, JsonOutput out, int depth) {
      return value instanceof String text && out.string(text);
    }
  }

  static final class Flag extends Form {
    @Override
    int end(byte[] json, int at, int limit, int depth) {
      return Tokens.wordEnd(json, at, limit, json[at] == 't' ? "true" : "false");
    }

    @Override
    Object value(byte[] json, int from, int to) {
      return json[from] == 't';
    }

    @Override
    boolean write(Object value, JsonOutput out, int depth) {
      if (!(value instanceof Boolean flag)) {
        return false;
      }
      out.ascii(flag.toString());
      return true;
    }
  }

  static final class Uuid extends Form {
    private static final int LENGTH = 38;

    @Override
    int end(byte[] json, int at, int limit, int depth) {
      boolean valid =
          limit - at >= LENGTH
              && isGroup(json, at, '"', 8)
              && isGroup(json, at + 9, '-', 4)
              && isGroup(json, at + 14, '-', 4)
              && isGroup(json, at + 19, '-', 4)
              && isGroup(json, at + 24, '-', 12)
              && json[at + LENGTH - 1] == '"';
      return valid ? at + LENGTH : SURPRISE;
    }

    private static boolean isGroup(byte[] json, int at, char first, int digits) {
      return json[at] == first && Tokens.hex(json, at + 1, digits) >= 0;
    }

    @Override
    Object value(byte[] json, int from, int to) {
      return new UUID(
          Tokens.hex(json, from + 1, 8) << 32
              | Tokens.hex(json, from + 10, 4) << 16
              | Tokens.hex(json, from + 15, 4),
          Tokens.hex(json, from + 20, 4) << 48 | Tokens.hex(json, from + 25, 12));
    }

    @Override
    boolean write(Object value, JsonOutput out, int depth) {
      if (!(value instanceof UUID id)) {
        return false;
      }
      group(out, '"', id.getMostSignificantBits() >>> 32, 8);
      group(out, '-', id.getMostSignificantBits() >>> 16, 4);
      group(out, '-', id.getMostSignificantBits(), 4);
      group(out, '-', id.getLeastSignificantBits() >>> 48, 4);
      group(out, '-', id.getLeastSignificantBits(), 12);
      out.ascii('"');
      return true;
    }

    private static void group(JsonOutput out, char first, long bits, int digits) {
      out.ascii(first);
      out.hex(bits, digits);
    }
  }
}
