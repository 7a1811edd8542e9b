package io.tridex.internal.text;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.TokenStreamLocation;

/**
 * What a value holds at a path, with the arrays on the way. Its scalars are those of {@link
 * Json#field}, which is the cheaper where their places do not matter.
 */
public sealed interface FieldContent {
  /** What holds no scalar. */
  enum Blank implements FieldContent {
    ABSENT,

    /** A null, or an array without scalars. */
    EMPTY,

    /** An object, also among the elements of an array. */
    OBJECT
  }

  record Scalar(String text) implements FieldContent {}

  /**
   * An array with at least one scalar below it.
   *
   * @param offset where it starts, which tells whether two paths lead through the same array
   */
  record Elements(long offset, List<FieldContent> all) implements FieldContent {}

  /** Throws as {@link Json#check} does. */
  static FieldContent of(byte[] json, String path) {
    try (JsonParser parser =
        SharedFactory.factory().createParser(ObjectReadContext.empty(), Json.check(json))) {
      parser.nextToken();
      return below(parser, path);
    }
  }

  /** Reads the current value whole. A null {@code rest} means that the path ends here. */
  private static FieldContent below(JsonParser parser, @Nullable String rest) {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_ARRAY) {
      return inArray(parser, rest);
    } else if (rest != null) {
      return token == JsonToken.START_OBJECT ? inObject(parser, rest) : Blank.ABSENT;
    } else if (token == JsonToken.START_OBJECT) {
      parser.skipChildren();
      return Blank.OBJECT;
    }
    return token == JsonToken.VALUE_NULL ? Blank.EMPTY : new Scalar(parser.getString());
  }

  private static FieldContent inArray(JsonParser parser, @Nullable String rest) {
    TokenStreamLocation start = parser.currentTokenLocation();
    List<FieldContent> all = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      all.add(below(parser, rest));
    }
    if (all.contains(Blank.OBJECT)) {
      return Blank.OBJECT;
    } else if (all.stream().allMatch(Blank.class::isInstance)) {
      return rest == null || all.contains(Blank.EMPTY) ? Blank.EMPTY : Blank.ABSENT;
    }
    return new Elements(Math.max(start.getByteOffset(), start.getCharOffset()), all);
  }

  private static FieldContent inObject(JsonParser parser, String rest) {
    FieldContent found = Blank.ABSENT;
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      parser.nextToken();
      if (rest.equals(name)) {
        found = below(parser, null);
      } else if (rest.startsWith(name) && rest.charAt(name.length()) == '.') {
        FieldContent nested = below(parser, rest.substring(name.length() + 1));
        boolean nothing = nested == Blank.ABSENT || nested == Blank.EMPTY;
        found = nothing && found != Blank.ABSENT ? found : nested;
      } else {
        parser.skipChildren();
      }
    }
    return found;
  }
}
