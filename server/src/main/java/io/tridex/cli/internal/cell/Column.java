package io.tridex.cli.internal.cell;

import io.tridex.KeyType;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.JsonText;
import io.tridex.cli.internal.text.Visible;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Converts the cells of a column whose type is settled, and remembers whether it changed any. */
public final class Column {
  private final String name;
  private final KeyType<Object> type;
  private final @Nullable Notation notation;
  private final boolean quoted;
  private final CellOptions options;
  private @Nullable String remark;
  private String reading = "";
  private String origin = "";
  private boolean padded;

  /**
   * @param notation null for text, which is kept as it is
   * @param quoted whether what is read becomes a JSON string
   */
  Column(
      String name,
      KeyType<?> type,
      @Nullable Notation notation,
      boolean quoted,
      CellOptions options) {
    this.name = name;
    this.type = KeyType.named(type.name());
    this.notation = notation;
    this.quoted = quoted;
    this.options = options;
  }

  Column remarking(String reason) {
    remark = "Column " + Visible.quote(name) + " stays text: " + reason + ".";
    return this;
  }

  /** Adds to the note on respelling why an ambiguous cell was read as it was. */
  Column readAs(String explanation) {
    reading = explanation;
    return this;
  }

  /** Adds to the complaint about a cell where its type came from, if no flag gave it. */
  public Column typedBy(String explanation) {
    origin = explanation;
    return this;
  }

  /** Returns the type that an index over this column has. */
  public KeyType<Object> type() {
    return type;
  }

  /** Returns whether text in this column began or ended with a space, which was kept. */
  public boolean keptSpaces() {
    return padded;
  }

  /** Appends a cell as a JSON value. */
  public void append(long line, String cell, StringBuilder json) {
    String value = convert(line, cell);
    if (value != null && quoted) {
      JsonText.quote(value, json);
    } else {
      json.append(value);
    }
  }

  /** Returns a cell as a primary key. */
  public Object key(long line, String cell) {
    String value = convert(line, cell);
    if (value == null || value.isBlank()) {
      throw new Failure(place(line, name) + "the key is empty");
    }
    return type.parse(value);
  }

  /** Tells how the column was respelled, or why it was not. */
  public void report(Consumer<String> notes) {
    if (remark != null) {
      notes.accept(remark);
    }
  }

  static String place(long line, String column) {
    return "Line " + line + ", column " + Visible.quote(column) + ": ";
  }

  private @Nullable String convert(long line, String cell) {
    String text = CellOptions.strip(cell);
    if (options.isNull(text)) {
      return null;
    } else if (notation == null) {
      padded |= !options.trim && text.length() < cell.length();
      return options.trim ? text : cell;
    } else if (text.isEmpty()) {
      return null;
    }
    String value = notation.read(text);
    if (value == null) {
      // A number that only the table's type keeps out is no mistake in the file.
      String advice =
          !origin.isEmpty() && NumberText.looksLikeOne(text)
              ? ""
              : ". Correct it, or add --null %1$s if it means no value";
      throw new Failure(
          place(line, name)
              + ("%s is not a valid %s%s" + advice).formatted(Visible.quote(text), type, origin));
    } else if (remark == null && !value.equals(text)) {
      remark =
          "Column %s is respelled: %s is stored as %s%s. --type %s keeps it as written."
              .formatted(Visible.quote(name), new Cell(line, text), value, reading, asText(name));
    }
    return value;
  }

  static String asText(String column) {
    return Visible.quote(column + ":string");
  }
}
