package io.tridex.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.error.LimitException;
import io.tridex.internal.json.FieldScan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.io.JsonStringEncoder;

/**
 * Checks JSON and picks fields out of it, by streaming. Scalars come as their text, digit for
 * digit.
 */
public final class Json {
  private Json() {}

  /** Returns the bytes if they are exactly one JSON value. */
  public static byte[] check(byte[] json) {
    if (!FieldScan.isSurelyValid(json)) {
      parse(json, JsonParser::skipChildren);
    }
    return json;
  }

  /**
   * Returns Jackson's own output if Jackson can read it back. It writes numbers and names of any
   * length, and unpaired surrogates as escapes; short text without escapes has none of these.
   */
  public static byte[] checkWritten(byte[] json) {
    boolean plain = json.length <= SharedFactory.LONGEST_NUMBER;
    for (int i = 0; plain && i < json.length; i++) {
      plain = json[i] != '\\';
    }
    return plain ? json : check(json);
  }

  /**
   * Returns the scalars at a path, which leads through objects and through every element of arrays.
   */
  public static List<String> field(byte[] json, String path) {
    return parse(json, parser -> below(parser, path, path));
  }

  /** Returns the elements of an array: a scalar's text, a nested array's JSON, or null. */
  public static List<@Nullable String> elements(String array) {
    byte[] json = Utf8.encode(array);
    return parse(
        json,
        parser -> {
          if (parser.currentToken() != JsonToken.START_ARRAY) {
            throw new IllegalArgumentException("A composite key is written as a JSON array");
          }
          List<@Nullable String> texts = new ArrayList<>();
          for (JsonToken token = parser.nextToken();
              token != JsonToken.END_ARRAY;
              token = parser.nextToken()) {
            if (token == JsonToken.START_OBJECT) {
              throw new IllegalArgumentException("An object cannot be part of a key");
            } else if (token == JsonToken.START_ARRAY) {
              int from = (int) parser.currentTokenLocation().getByteOffset();
              int to = (int) parser.skipChildren().currentLocation().getByteOffset();
              texts.add(new String(json, from, to - from, UTF_8));
            } else {
              texts.add(token == JsonToken.VALUE_NULL ? null : parser.getString());
            }
          }
          return texts;
        });
  }

  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    JsonStringEncoder.getInstance().quoteAsString(text, quoted);
    return quoted.append('"').toString();
  }

  /** Reads the current value whole. A null {@code rest} means that the path ends here. */
  private static List<String> below(JsonParser parser, @Nullable String rest, String path) {
    JsonToken token = parser.currentToken();
    List<String> found = List.of();
    if (token == JsonToken.START_ARRAY) {
      found = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        found.addAll(below(parser, rest, path));
      }
    } else if (token == JsonToken.START_OBJECT) {
      if (rest == null) {
        throw new IllegalArgumentException(
            "The field '" + path + "' holds an object, which cannot be an index key");
      }
      for (String name = parser.nextName(); name != null; name = parser.nextName()) {
        parser.nextToken();
        if (rest.equals(name)) {
          found = below(parser, null, path);
        } else if (rest.startsWith(name) && rest.charAt(name.length()) == '.') {
          List<String> nested = below(parser, rest.substring(name.length() + 1), path);
          found = nested.isEmpty() ? found : nested;
        } else {
          parser.skipChildren();
        }
      }
    } else if (rest == null && token != JsonToken.VALUE_NULL) {
      found = List.of(parser.getString());
    }
    return found;
  }

  private static <R> R parse(byte[] json, Function<JsonParser, R> reader) {
    try (JsonParser parser =
        SharedFactory.factory().createParser(ObjectReadContext.empty(), json)) {
      if (parser.nextToken() == null) {
        throw new IllegalArgumentException("The value is not valid JSON: it is empty");
      }
      R result = reader.apply(parser);
      if (parser.nextToken() != null) {
        throw new IllegalArgumentException(
            "The value is not valid JSON: more follows the first value");
      }
      return result;
    } catch (StreamConstraintsException e) {
      throw new LimitException(
          "The JSON is past a limit: " + e.getOriginalMessage().replaceFirst(", from `.*`", ""));
    } catch (JacksonException e) {
      throw new IllegalArgumentException(
          "The value is not valid JSON: " + e.getOriginalMessage(), e);
    }
  }
}
