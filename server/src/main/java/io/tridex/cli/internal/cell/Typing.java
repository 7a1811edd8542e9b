package io.tridex.cli.internal.cell;

import static java.util.Objects.requireNonNull;

import io.tridex.KeyType;
import io.tridex.cli.internal.cell.Conventions.Verdict;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.Visible;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Settles how one column is read. The whole column gets one type and one notation, and where the
 * cells allow two that differ and the rest of the file does not decide, nothing is guessed.
 */
public final class Typing {
  private final String name;
  private final Evidence cells;
  private final CellOptions options;
  private final Conventions file;
  private String reading = "";

  public Typing(String name, Evidence cells, CellOptions options, Conventions file) {
    this.name = name;
    this.cells = cells;
    this.options = options;
    this.file = file;
  }

  /** Returns the column as a type that the user or the table asks for. */
  public Column as(KeyType<Object> type) {
    return switch (KeyText.baseName(type)) {
      case "string", "string_ignore_case" -> column(type, null, true);
      case "int", "long" -> column(type, respelled(type, numberNotation()), false);
      case "double", "decimal" -> column(type, checked(type, numberNotation()), false);
      case "boolean" -> column(type, respelled(type, text -> text), false);
      case "date" -> {
        if (cells.shortYear != null) {
          throw new Failure(
              Column.place(cells.shortYear.line(), name) + noCentury(cells.shortYear));
        }
        yield column(type, checked(type, dateNotation()), true);
      }
      default -> column(type, checked(type, text -> text), true);
    };
  }

  /** Returns the column as the type that all of its cells have, or else as text. */
  public Column inferred() {
    if (options.allText || !cells.filled) {
      return text();
    } else if (cells.booleans) {
      return column(KeyType.BOOLEAN, text -> text.toLowerCase(Locale.ROOT), false);
    } else if (cells.instants) {
      return column(KeyType.INSTANT, text -> text, true);
    } else if (cells.numbers.mostlyFits()) {
      return inferredNumbers();
    }
    return cells.dates.mostlyFits() ? inferredDates() : text();
  }

  /** As {@link #inferred}, but among the types that JSON holds as strings. */
  public Column inferredAsString(String reason) {
    return cells.booleans || cells.numbers.mostlyFits()
        ? asText(KeyType.STRING, reason)
        : inferred();
  }

  /** Returns the column as text, with a note that gives the reason if it looks like numbers. */
  public Column asText(KeyType<?> type, String reason) {
    Column text = column(type, null, true);
    return !options.allText && cells.numbers.mostlyFits() ? text.remarking(reason) : text;
  }

  /** Returns whether no cell has a value that a type could be told by. */
  public boolean isEmpty() {
    return !cells.filled && !options.allText;
  }

  /** Returns why the cells are not taken as numbers, or null if they are. */
  private @Nullable String numberObstacle() {
    String force = "--type " + Visible.quote(name + ":decimal");
    Cell code = cells.code();
    String lists = options.decimal == null ? file.listsBecause(cells) : null;
    if (cells.numbers.nearMiss != null) {
      return "%s is more than a plain number, so the column sorts as text"
          .formatted(cells.numbers.nearMiss);
    } else if (code != null) {
      return "%s looks like a code. If it is a number, add %s".formatted(code, force);
    } else if (lists != null) {
      return "%s looks like a list, as %s. If it is a number, add %s"
          .formatted(cells.numbers.onlySecond, lists, force);
    }
    return obstacle(cells.numbers, askedNumberNotation(), "a number");
  }

  private Column inferredNumbers() {
    String obstacle = numberObstacle();
    if (obstacle != null) {
      return text().remarking(obstacle);
    }
    Notation notation = numberNotation();
    return column(
        cells.numbers.isNarrow(notation) ? KeyType.LONG : KeyType.DECIMAL, notation, false);
  }

  private Column inferredDates() {
    String obstacle = obstacle(cells.dates, askedDateNotation(), "a date");
    if (obstacle != null) {
      return text().remarking(obstacle);
    } else if (cells.shortYear != null) {
      return text().remarking(noCentury(cells.shortYear));
    }
    Notation notation = dateNotation();
    // A time without a zone is no instant. As text in its standard spelling, it sorts by time.
    return column(cells.dates.isNarrow(notation) ? KeyType.DATE : KeyType.STRING, notation, true);
  }

  /** Returns why not all cells can be read in one way, or null if they can. */
  private static @Nullable String obstacle(Rivals rivals, @Nullable Notation asked, String noun) {
    if (rivals.neither != null) {
      return "%s is not %s. If it means no value, add --null %s"
          .formatted(rivals.neither, noun, rivals.neither.quoted());
    } else if (asked != null) {
      Cell against = rivals.against(asked);
      return against == null ? null : "%s is not %s as the flags describe".formatted(against, noun);
    }
    return rivals.onlyFirst != null && rivals.onlySecond != null ? contradiction(rivals) : null;
  }

  private Notation numberNotation() {
    Rivals numbers = cells.numbers;
    // Taking 1.234 as it stands changes nothing, so it needs a reason to be doubted.
    boolean plainAsWritten =
        !file.commaIsLikely() && !cells.commaForms.any() && numbers.onlySecond == null;
    Notation asked = askedNumberNotation();
    return choose(
        numbers,
        asked == null && plainAsWritten ? numbers.first : asked,
        file.decimalMark(),
        "--decimal point",
        "--decimal comma");
  }

  private Notation dateNotation() {
    return choose(
        cells.dates,
        askedDateNotation(),
        file.dateOrder(cells),
        "--date-order dmy",
        "--date-order mdy");
  }

  private @Nullable Notation askedNumberNotation() {
    return options.decimal == null
        ? null
        : options.decimal == CellOptions.Decimal.POINT ? cells.numbers.first : cells.numbers.second;
  }

  private @Nullable Notation askedDateNotation() {
    return options.dateOrder == null
        ? null
        : options.dateOrder == CellOptions.DateOrder.DMY ? cells.dates.first : cells.dates.second;
  }

  private Notation choose(
      Rivals rivals,
      @Nullable Notation asked,
      @Nullable Verdict verdict,
      String first,
      String second) {
    Notation notation = asked != null ? asked : rivals.settled();
    if (notation != null) {
      return notation;
    } else if (rivals.onlySecond != null) {
      throw new Failure(Column.place(rivals.onlySecond.line(), name) + contradiction(rivals));
    } else if (verdict != null) {
      reading =
          ", as %s; %s reads it the other way"
              .formatted(verdict.reason(), verdict.first() ? second : first);
      return verdict.first() ? rivals.first : rivals.second;
    }
    Cell open = requireNonNull(rivals.differently);
    throw new Failure(
        Column.place(open.line(), name)
            + "%s is ambiguous. Add %s for %s, %s for %s, or --type %s to keep it as written"
                .formatted(
                    open.quoted(),
                    first,
                    rivals.first.read(open.text()),
                    second,
                    rivals.second.read(open.text()),
                    Column.asText(name)));
  }

  private static String contradiction(Rivals rivals) {
    return rivals.onlyFirst + " and " + rivals.onlySecond + " are not written the same way";
  }

  private static String noCentury(Cell date) {
    return date + " has no century. Add --years-from 1950, say, for years from 1950 to 2049";
  }

  /** Narrows a notation to what a type takes. */
  private static Notation checked(KeyType<Object> type, Notation notation) {
    return text -> {
      String value = notation.read(text);
      return standard(type, value) == null ? null : value;
    };
  }

  /** As {@link #checked}, but in the type's own spelling: 12.0 becomes 12. */
  private static Notation respelled(KeyType<Object> type, Notation notation) {
    return text -> standard(type, notation.read(text));
  }

  private static @Nullable String standard(KeyType<Object> type, @Nullable String text) {
    try {
      return text == null ? null : type.format(type.parse(text));
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private Column text() {
    return column(KeyType.STRING, null, true);
  }

  private Column column(KeyType<?> type, @Nullable Notation notation, boolean quoted) {
    return new Column(name, type, notation, quoted, options).readAs(reading);
  }
}
