package io.tridex.cli.internal.input;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** A file of separated values: its header, and its rows as often as they are needed. */
public final class CsvFile {
  private static final int MAX_COLUMNS = 16_384;

  /** The first line by which Excel is told the delimiter. */
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\"\\v])\"?[\r\n]");

  private final Text text;
  private final CsvOptions options;
  private final Dialect dialect;
  private final long firstLine;
  private final List<String> remarks = new ArrayList<>();
  private @Nullable String doubt;
  private List<String> header;

  /** Finds the delimiter and the header from the start of the text. */
  public CsvFile(Text text, Format format, CsvOptions options) throws IOException {
    this.text = text;
    this.options = options;
    String sample = text.sample();
    Matcher declared = DECLARED.matcher(sample);
    boolean declares = declared.lookingAt();
    Character delimiter = options.delimiter();
    if (delimiter == null && (declares || format == Format.TSV)) {
      delimiter = declares ? declared.group(1).charAt(0) : '\t';
    }
    Dialect plain =
        delimiter == null
            ? Dialect.detect(sample, !options.noQuotes)
            : new Dialect(delimiter, !options.noQuotes, false);
    long top = options.headerLine != null ? options.headerLine : declares ? 2 : 1;
    List<CsvRow> rows =
        plain.rows(sample).stream()
            .filter(row -> row.line() >= top && !options.skippedLines.contains(row.line()))
            .toList();
    if (rows.isEmpty()) {
      dialect = plain;
      firstLine = top;
    } else if (!options.hasHeader()) {
      dialect = plain.paddedLike(rows.get(0));
      firstLine = rows.get(0).line();
    } else {
      Header found = options.headerLine == null ? Header.find(rows) : new Header(rows, 0);
      boolean oneColumn = delimiter == null && found.namesWholeLines(plain.delimiter());
      dialect = oneColumn ? plain.unsplit(sample) : plain.paddedLike(found.row());
      firstLine = found.row().line();
      doubt = options.headerLine == null ? found.doubt() : null;
      if (firstLine > rows.get(0).line()) {
        remarks.add(
            "Line %s is the header, and the lines above it were left out; --header-line names another."
                .formatted(firstLine));
      }
      if (dialect.delimiter() != plain.delimiter()) {
        remarks.add(
            "The header names one column, so lines were not split at %s; --delimiter splits them."
                .formatted(Visible.quote(String.valueOf(plain.delimiter()))));
      }
    }
    header = options.columns;
    if (options.hasHeader()) {
      parse(
          row -> {
            header = row.cells();
            return false;
          });
      if (header.isEmpty()) {
        throw new Failure("There is no header on line " + firstLine + " or below it");
      }
    }
  }

  /** Returns the names in the header or in the flags, as written. There may be none. */
  public List<String> header() {
    return header;
  }

  public char delimiter() {
    return dialect.delimiter();
  }

  /** Tells what was decided without being asked. */
  public void report(Consumer<String> notes) {
    remarks.forEach(notes);
  }

  /** Returns a note if the header might as well be a row of data, or else null. */
  public @Nullable String doubt() {
    return doubt;
  }

  /** Reads the rows of data, in order. */
  public void forEach(Consumer<CsvRow> action) throws IOException {
    boolean[] atHeader = {options.hasHeader()};
    parse(
        row -> {
          if (atHeader[0]) {
            atHeader[0] = false;
          } else if (!header.isEmpty() && row.extent() > header.size()) {
            throw new Failure(
                ("Line %s has %s, but there are names for only %s. Is a cell with a %s in it not"
                        + " quoted? If the layout was misread, add --delimiter or --header-line")
                    .formatted(
                        row.line(),
                        Visible.count(row.extent(), "cell"),
                        header.size(),
                        Visible.quote(String.valueOf(delimiter()))));
          } else {
            action.accept(row);
          }
          return true;
        });
  }

  private void parse(Predicate<CsvRow> goOn) throws IOException {
    long line = firstLine;
    try (RowReader reader = text.open()) {
      reader.skipTo(firstLine);
      reader.countDelimiters(delimiter());
      CSVParser parser = dialect.format().get().parse(reader);
      Iterator<CSVRecord> records = parser.iterator();
      for (reader.rowStarts(line); records.hasNext(); reader.rowStarts(line)) {
        CsvRow row = new CsvRow(line, Arrays.asList(records.next().values()));
        if (row.cells().size() > MAX_COLUMNS) {
          throw new Failure(
              "Line %s: the row is past the limit of %s"
                  .formatted(line, Visible.count(MAX_COLUMNS, "column")));
        } else if (row.extent() > 0 && !options.skippedLines.contains(line) && !goOn.test(row)) {
          return;
        }
        line = firstLine + parser.getCurrentLineNumber();
      }
    } catch (UncheckedIOException e) {
      if (!(e.getCause() instanceof CSVException)) {
        throw e;
      }
      throw new Failure(
          ("Line %s: a quoted cell is not closed, or text follows its closing quote. Double any"
                  + " quote inside a cell, or add --no-quotes if quotes are ordinary text here")
              .formatted(line));
    }
  }
}
