package io.tridex.cli.internal.query;

import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.ValueText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * A field as an index finds it: {@code a.b} leads through objects and through every element of
 * arrays, and also names a member with a dot in it.
 */
record FieldPath(String path) {
  /** Returns a record as the JSON that fields are found in. Another codec has one field. */
  static String json(ValueText form, byte[] value) {
    return form == ValueText.JSON ? form.format(value) : "{\"value\":" + form.toCell(value) + "}";
  }

  /** Returns the field's JSON, an array if the path goes through one, or null if it is absent. */
  @Nullable String find(String json) {
    try (JsonParser parser = JsonText.parser(json)) {
      return below(parser, path);
    }
  }

  /** Returns the JSON of each value in the field, with arrays taken apart and nulls left out. */
  List<String> values(String json) {
    return elements(find(json));
  }

  private static List<String> elements(@Nullable String found) {
    if (found == null || found.equals("null")) {
      return List.of();
    } else if (!found.startsWith("[")) {
      return List.of(found);
    }
    List<String> values = new ArrayList<>();
    try (JsonParser parser = JsonText.parser(found)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.START_OBJECT
            || (token.isScalarValue() && token != JsonToken.VALUE_NULL)) {
          values.add(JsonText.copy(parser));
        }
      }
    }
    return values;
  }

  private static @Nullable String below(JsonParser parser, String rest) {
    if (parser.isExpectedStartArrayToken()) {
      List<String> each = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        String one = below(parser, rest);
        if (one != null) {
          each.add(one);
        }
      }
      return each.isEmpty() ? null : "[" + String.join(",", each) + "]";
    } else if (!parser.isExpectedStartObjectToken()) {
      return null;
    }
    String found = null;
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      parser.nextToken();
      if (rest.equals(name)) {
        found = JsonText.copy(parser);
      } else if (rest.startsWith(name) && rest.charAt(name.length()) == '.') {
        // Where two names lead along the path, the later counts unless it leads to no value.
        String nested = below(parser, rest.substring(name.length() + 1));
        found = found != null && elements(nested).isEmpty() ? found : nested;
      } else {
        parser.skipChildren();
      }
    }
    return found;
  }
}
