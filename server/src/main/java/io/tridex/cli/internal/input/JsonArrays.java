package io.tridex.cli.internal.input;

import io.tridex.cli.internal.text.Spelling;
import io.tridex.cli.internal.text.Visible;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** The arrays that may hold the rows of a file that is one JSON object, by their dotted paths. */
final class JsonArrays {
  private static final int LISTED = 100;
  private static final int DEEPEST = 16;
  private static final String FEATURES = "features";

  private final @Nullable String asked;

  /** For each path, how many arrays come before it; names can repeat, and can hold dots. */
  private final Map<String, Long> places = new LinkedHashMap<>();

  private long passed;
  private long members;
  private long nested;
  private boolean geoJson;
  private long emptyFeatures = -1;

  JsonArrays(@Nullable String asked) {
    this.asked = asked;
  }

  /** Reads a file from its first token. */
  void find(JsonParser parser, RowReader reader) {
    if (parser.isExpectedStartObjectToken()) {
      search(parser, reader, "", 0, -1);
      if (parser.nextToken() != null) {
        places.clear();
      } else if (geoJson && emptyFeatures >= 0) {
        places.put(FEATURES, emptyFeatures);
      }
    }
  }

  /** Returns the path of the rows, or null if the object itself is the row. */
  @Nullable String choose() {
    if (asked != null) {
      return Spelling.require("array", asked, places.keySet());
    } else if (geoJson && places.containsKey(FEATURES)) {
      return FEATURES;
    }
    return members == 1 && nested == 0 ? places.keySet().stream().findAny().orElse(null) : null;
  }

  /** Moves a parser from the file's first token to the start of an array that was found. */
  void moveTo(String path, JsonParser parser, RowReader reader) {
    new JsonArrays(asked).search(parser, reader, "", 0, places.getOrDefault(path, -1L));
  }

  void report(Consumer<String> notes) {
    String path = choose();
    if (path == null && !places.isEmpty()) {
      notes.accept(
          "The file is one object, and so one row. If the rows are in it, name one of %s with --array."
              .formatted(Visible.list(places.keySet())));
    } else if (path != null && asked == null && geoJson) {
      notes.accept(
          "The rows are the 'features' of a GeoJSON collection; --format jsonl stores it as one row.");
    }
  }

  /** Reads an object, or returns true on reaching the array at the place {@code goal}. */
  private boolean search(JsonParser parser, RowReader reader, String prefix, int depth, long goal) {
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      members += depth == 0 ? 1 : 0;
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_ARRAY) {
        if (passed == goal) {
          return true;
        }
        pass(parser, reader, prefix + name, depth > 0);
      } else if (token == JsonToken.START_OBJECT && depth < DEEPEST) {
        if (search(parser, reader, prefix + name + ".", depth + 1, goal)) {
          return true;
        }
      } else if (token == JsonToken.VALUE_STRING && depth == 0 && name.equals("type")) {
        geoJson = parser.getString().equals("FeatureCollection");
      } else {
        parser.skipChildren();
      }
    }
    return false;
  }

  /** Skips an array, which may be of any size if it holds rows, and lists it if it does. */
  private void pass(JsonParser parser, RowReader reader, String path, boolean deep) {
    JsonToken first = parser.nextToken();
    boolean rows = first == JsonToken.START_OBJECT || asked != null;
    for (; parser.currentToken() != JsonToken.END_ARRAY; parser.nextToken()) {
      if (rows) {
        reader.rowStarts(JsonFile.lineOf(parser));
      }
      parser.skipChildren();
    }
    boolean wanted = path.equals(asked == null ? FEATURES : asked);
    // Deep arrays have an allowance of their own, so that they crowd out none at the top.
    boolean room = (deep ? nested : places.size() - nested) < LISTED;
    if (rows && (wanted || room) && !(deep && places.containsKey(path))) {
      places.put(path, passed);
      nested += deep ? 1 : 0;
    } else if (wanted && first == JsonToken.END_ARRAY) {
      emptyFeatures = passed;
    }
    passed++;
  }
}
