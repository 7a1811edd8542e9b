package io.tridex.cli.internal.input;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.JsonText;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;

/** A file of JSON rows: an array of them, an array in an object, or one row after another. */
public final class JsonFile {
  /** A row without white space, and the line on which it starts. */
  public record Row(long line, String json) {}

  /** What is done with a parser that stands on the file's first token. */
  private interface Walk {
    void from(JsonParser parser, RowReader reader);
  }

  private final Text text;
  private final Format format;

  private final JsonArrays arrays;
  private final @Nullable String array;
  private long rowLine;

  /** Finds where the rows are. They are at the path {@code asked}, if that is not null. */
  public JsonFile(Text text, Format format, @Nullable String asked) throws IOException {
    this.text = text;
    this.format = format;
    arrays = new JsonArrays(asked);
    if (format == Format.JSON || asked != null) {
      walk(arrays::find);
    }
    array = arrays.choose();
  }

  /** Tells of rows that may have been overlooked. */
  public void report(Consumer<String> notes) {
    arrays.report(notes);
  }

  /** Reads the rows, in order. */
  public void forEach(Consumer<Row> action) throws IOException {
    walk(
        (parser, reader) -> {
          boolean inArray =
              array != null || (format == Format.JSON && parser.isExpectedStartArrayToken());
          if (array != null) {
            arrays.moveTo(array, parser, reader);
          }
          JsonToken end = inArray ? JsonToken.END_ARRAY : null;
          for (JsonToken token = inArray ? parser.nextToken() : parser.currentToken();
              token != end;
              token = parser.nextToken()) {
            rowLine = lineOf(parser);
            reader.rowStarts(rowLine);
            Row row = new Row(rowLine, JsonText.copy(parser));
            rowLine = 0;
            reader.rowStarts(row.line());
            action.accept(row);
          }
          if (inArray && array == null && parser.nextToken() != null) {
            throw new Failure(
                "Line %s: more follows the array. If each array is a row, add --format jsonl"
                    .formatted(lineOf(parser)));
          }
        });
  }

  private void walk(Walk walk) throws IOException {
    rowLine = 0;
    try (RowReader reader = text.open();
        JsonParser parser = JsonText.parser(reader)) {
      try {
        parser.nextToken();
        walk.from(parser, reader);
      } catch (StreamConstraintsException e) {
        String problem = e.getOriginalMessage().replaceFirst(", from `.*`", "");
        throw new Failure(
            "Line %s: %s"
                .formatted(
                    parser.currentLocation().getLineNr(),
                    problem.contains("nesting")
                        ? "the JSON is nested past the limit of " + JsonText.MAX_DEPTH + " levels"
                        : problem));
      } catch (StreamReadException e) {
        throw invalid(e, parser);
      } catch (JacksonIOException e) {
        throw e.getCause();
      }
    }
  }

  private Failure invalid(StreamReadException e, JsonParser parser) {
    var at = e.getLocation() != null ? e.getLocation() : parser.currentLocation();
    // The rest of the parser's text speaks of settings that a user does not have.
    String problem =
        e.getOriginalMessage()
            .replaceFirst(
                "(?s)(: enable `| \\(not recognized as| \\(start marker| \\(for \\w+ s).*", "");
    String row = rowLine > 0 && rowLine < at.getLineNr() ? " of the row from line " + rowLine : "";
    return new Failure(
        "Line %s, character %s%s is not valid JSON: %s"
            .formatted(at.getLineNr(), at.getColumnNr(), row, problem));
  }

  static long lineOf(JsonParser parser) {
    return parser.currentTokenLocation().getLineNr();
  }
}
