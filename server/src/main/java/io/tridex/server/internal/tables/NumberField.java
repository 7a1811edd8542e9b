package io.tridex.server.internal.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.internal.host.FieldSpelling;
import io.tridex.server.internal.command.CommandException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.io.JsonStringEncoder;

/** A number in a JSON object, or the place for one. Replacing it keeps every other byte. */
final class NumberField {

  private static final int MOST_PATH_CHARS = 1024;

  private static final int MOST_DIGITS = 500;

  /** The bounds keep exact arithmetic cheap: 1e999999999 + 1 has a billion digits. */
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,1000}(\\.\\d{0,1000})?|\\.\\d{1,1000})([eE][+-]?\\d{1,3})?");

  private final byte[] json;

  /** The new number replaces these bytes, between {@link #before} and {@link #after}. */
  private int from;

  private int to;
  private String before = "";
  private String after = "";
  private BigDecimal value = BigDecimal.ZERO;

  /** Whether the path ends at something other than a number, a number as text, or null. */
  private boolean blocked;

  private NumberField(byte[] json) {
    this.json = json;
  }

  /** Finds a field as indexes do: {@code a.b} is a nested field, or one with a dot in its name. */
  static NumberField find(byte[] json, String path) {
    if (path.isEmpty() || path.length() > MOST_PATH_CHARS) {
      throw new CommandException("ERR a field has 1 to " + MOST_PATH_CHARS + " characters");
    }
    NumberField field = new NumberField(json);
    try (JsonParser parser = StoredJson.parser(json)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new IllegalArgumentException("The value is not a JSON object");
      }
      // Only this spelling is refused: a counter may well be named "/about" or "v[1]".
      if (!field.search(parser, path) && (path.startsWith("$.") || path.startsWith("$["))) {
        checkSpelling(path);
      }
    }
    if (field.blocked) {
      throw new IllegalArgumentException(
          "The field '" + path + "' is not a number, or is out of range");
    }
    return field;
  }

  private static void checkSpelling(String path) {
    String advice = FieldSpelling.advice(path);
    if (advice != null) {
      throw new IllegalArgumentException("The record has no field '" + path + "'; " + advice);
    }
  }

  static BigDecimal parse(String text) {
    if (!NUMBER.matcher(text).matches()) {
      throw new CommandException("ERR value is not a number or out of range");
    }
    return new BigDecimal(text);
  }

  /** Returns the number, which is 0 if the field is missing or null. */
  BigDecimal value() {
    return value;
  }

  /** Refuses a number that could not be added to again. */
  byte[] replacedBy(BigDecimal number) {
    if (number.scale() > MOST_DIGITS
        || (number.signum() != 0 && number.precision() - number.scale() > MOST_DIGITS)) {
      throw new CommandException(
          "ERR the sum would have more than " + MOST_DIGITS + " digits before or after the point");
    }
    byte[] text = (before + number.toPlainString() + after).getBytes(UTF_8);
    return ByteBuffer.allocate(json.length - (to - from) + text.length)
        .put(json, 0, from)
        .put(text)
        .put(json, to, json.length - to)
        .array();
  }

  /** Reads the current object to its end, and returns whether it has the field. */
  private boolean search(JsonParser parser, String rest) {
    boolean found = false;
    boolean placed = false;
    boolean empty = true;
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      JsonToken token = parser.nextToken();
      empty = false;
      if (rest.equals(name)) {
        take(parser, token);
        found = true;
      } else if (!found && rest.startsWith(name + ".")) {
        placed = true;
        blocked = token != JsonToken.START_OBJECT;
        found = !blocked && search(parser, rest.substring(name.length() + 1));
      }
      parser.skipChildren();
    }
    if (!found && !placed) {
      makeRoom(StoredJson.offset(parser), rest, empty);
    }
    return found;
  }

  private void take(JsonParser parser, JsonToken token) {
    boolean quoted = token == JsonToken.VALUE_STRING;
    String text = token.isScalarValue() ? parser.getString() : "";
    blocked = token != JsonToken.VALUE_NULL && !NUMBER.matcher(text).matches();
    if (!blocked) {
      value = token == JsonToken.VALUE_NULL ? BigDecimal.ZERO : new BigDecimal(text);
      from = StoredJson.offset(parser);
      // Text stays text, for the sake of those who read it. It may be written with escapes.
      to = quoted ? (int) parser.currentLocation().getByteOffset() : from + text.length();
      before = quoted ? "\"" : "";
      after = before;
    }
  }

  private void makeRoom(int closingBrace, String rest, boolean first) {
    String[] names = rest.split("\\.", -1);
    StringBuilder opening = new StringBuilder(first ? "" : ",");
    for (int i = 0; i < names.length; i++) {
      opening.append(i == 0 ? "\"" : "{\"");
      JsonStringEncoder.getInstance().quoteAsString(names[i], opening);
      opening.append("\":");
    }
    from = closingBrace;
    to = closingBrace;
    before = opening.toString();
    after = "}".repeat(names.length - 1);
  }
}
