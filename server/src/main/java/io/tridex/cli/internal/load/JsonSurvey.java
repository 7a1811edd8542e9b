package io.tridex.cli.internal.load;

import static java.util.stream.Collectors.toSet;

import io.tridex.KeyType;
import io.tridex.cli.internal.cell.NumberText;
import io.tridex.cli.internal.input.JsonFile;
import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.Spelling;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;

/** The fields of a JSON file, and whether it is an export. Values are never respelled. */
final class JsonSurvey implements Survey {
  /** Past this many fields, only those that the flags name are followed. */
  private static final int FOLLOWED_FIELDS = 1000;

  /** How much of the keys is kept to find one that repeats, each counted with its overhead. */
  private static final long REMEMBERED_BYTES = 8 << 20;

  /** What the scalars of one field have in common. */
  static final class Scalars {
    private long numbers;
    private long booleans;
    private long strings;
    private long numbersAsStrings;
    private boolean whole = true;

    void add(JsonParser scalar) {
      switch (scalar.currentToken()) {
        case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> {
          numbers++;
          whole = whole && NumberText.isLong(scalar.getString());
        }
        case VALUE_TRUE, VALUE_FALSE -> booleans++;
        case VALUE_STRING -> {
          // Once one string is no number, the others need not be looked at.
          if (strings++ == numbersAsStrings && NumberText.isPlain(scalar.getString())) {
            numbersAsStrings++;
          }
        }
        default -> {}
      }
    }

    /** Returns null if the field has had no value. */
    @Nullable KeyType<?> type() {
      if (strings + numbers + booleans == 0) {
        return null;
      } else if (strings > 0 || (numbers > 0 && booleans > 0)) {
        return KeyType.STRING;
      }
      return booleans > 0 ? KeyType.BOOLEAN : whole ? KeyType.LONG : KeyType.DECIMAL;
    }

    boolean sortsNumbersAsText() {
      return strings > 0 && (numbers > 0 || numbersAsStrings == strings);
    }
  }

  final JsonFile file;

  /** The fields of the rows as they stand, and of the values in them if they are an export. */
  final Map<String, Scalars> fields = new LinkedHashMap<>();

  long rows;

  /** Whether every row is {@code {"key": ..., "value": ...}}, and every such key a whole number. */
  boolean exported = true;

  boolean wholeKeys = true;

  /** Why no table can have had these keys, or null if one can. */
  @Nullable String notKeys;

  private final ImportOptions options;
  private final Set<String> named;
  private final Set<String> keys = new HashSet<>();
  private long keyBytes;

  JsonSurvey(JsonFile file, ImportOptions options) throws IOException {
    this.file = file;
    this.options = options;
    named =
        Stream.concat(options.indexed().stream(), Stream.ofNullable(options.key()))
            .flatMap(spec -> Stream.of(spec.column(), "value." + spec.column()))
            .map(Spelling::fold)
            .collect(toSet());
    file.forEach(this::add);
  }

  @Override
  public Plan planFor(Target target) {
    return new JsonPlan(this, options, target);
  }

  private void add(JsonFile.Row row) {
    rows++;
    if (exported) {
      Map<String, String> members = JsonText.members(row.json());
      String key = members == null ? null : members.get("key");
      exported = members != null && members.keySet().equals(Set.of("key", "value"));
      wholeKeys &= key != null && NumberText.isLong(key);
      if (key != null && notKeys == null) {
        checkKey(row.line(), key);
      }
    }
    if (!named.isEmpty()) {
      JsonFields.visit(
          row.json(),
          (path, scalar, inArray) -> {
            Scalars scalars = follow(path);
            if (scalars != null) {
              scalars.add(scalar);
            }
          });
    }
  }

  private void checkKey(long line, String key) {
    if (key.equals("null") || key.startsWith("{")) {
      notKeys = "%s on line %s cannot be a key".formatted(Visible.quote(key), line);
    } else if (keyBytes < REMEMBERED_BYTES) {
      keyBytes += 2L * key.length() + 80;
      if (!keys.add(key)) {
        notKeys =
            "the key %s comes again on line %s"
                .formatted(Visible.quote(JsonText.unquote(key)), line);
      }
    }
  }

  private @Nullable Scalars follow(String path) {
    return fields.computeIfAbsent(
        path,
        fresh ->
            fields.size() < FOLLOWED_FIELDS || named.contains(Spelling.fold(path))
                ? new Scalars()
                : null);
  }
}
