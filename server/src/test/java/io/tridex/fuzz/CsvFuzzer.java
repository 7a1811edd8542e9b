package io.tridex.fuzz;

import static io.tridex.fuzz.RespFuzzer.expectEqual;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.cli.internal.input.CsvFile;
import io.tridex.cli.internal.input.CsvOptions;
import io.tridex.cli.internal.input.CsvRow;
import io.tridex.cli.internal.input.Format;
import io.tridex.cli.internal.input.RereadableInput;
import io.tridex.cli.internal.input.Text;
import io.tridex.cli.internal.text.Failure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import picocli.CommandLine;

/** Gives the importer's reader of rows any bytes as a file. */
public final class CsvFuzzer {
  private static final List<Charset> MARKED = List.of(UTF_8, UTF_16LE, UTF_16BE);
  private static final String DELIMITERS = ",;\t|";
  private static final CsvOptions DEFAULTS = options();
  private static final CsvOptions ALL_DATA = options("--no-header");
  private static final CsvOptions ALL_TEXT = options("--no-header", "--no-quotes");
  private static final List<CsvOptions> BY_DELIMITER =
      DELIMITERS.chars().mapToObj(c -> options("--delimiter=" + (char) c)).toList();

  /** What was read; {@code rows} is null if it ended in a {@link Failure}. */
  private record Table(char delimiter, List<String> header, List<CsvRow> rows, String failure) {}

  private CsvFuzzer() {}

  /** The choices are drawn from the input's hash, so that an input is just a user's file. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    Random random = new Random(Arrays.hashCode(input));
    String text = new String(input, UTF_8);
    readIndependently(text, true, random);
    switch (random.nextInt(5)) {
      case 0 -> readIndependently(text, false, random);
      case 1, 2 -> readAnyBytes(input);
      default -> roundTrip(text, random);
    }
  }

  /** With the encoding, the delimiter and the header to be found out, rows come or a Failure. */
  private static void readAnyBytes(byte[] input) throws IOException {
    Table table = read(input, DEFAULTS);
    long line = 1;
    for (CsvRow row : table.rows == null ? List.<CsvRow>of() : table.rows) {
      if (row.line() <= line || row.extent() == 0 || row.extent() > table.header.size()) {
        throw new AssertionError(row + " after line " + line + " under " + table.header);
      }
      line = row.line();
    }
  }

  private static void readIndependently(String text, boolean quoted, Random random)
      throws IOException {
    Table table = read(marked(text, random), quoted ? ALL_DATA : ALL_TEXT);
    long top = text.matches("(?si)\"?sep=[^\"\\v]\"?[\r\n].*") ? 2 : 1;
    List<CsvRow> plain = new PlainCsvReader(text, table.delimiter, quoted, false).rows(top);
    List<CsvRow> padded = new PlainCsvReader(text, table.delimiter, quoted, true).rows(top);
    // Whether spaces after delimiters are padding is the reader's guess, but it needs such spaces.
    boolean mayBePadded = text.contains(table.delimiter + " ") || text.contains("\" ");
    if (!mayBePadded || !Objects.equals(table.rows, padded)) {
      expectEqual(table.rows, plain);
    }
    if (table.rows == null && !table.failure.matches("Line \\d+: a quoted cell .*")) {
      throw new AssertionError(table.failure);
    }
  }

  /** Any text can be cells, wherever in it the reader's buffers and its sample end. */
  private static void roundTrip(String text, Random random) throws IOException {
    int choice = random.nextInt(DELIMITERS.length());
    String end = List.of("\r\n", "\n", "\r").get(random.nextInt(3));
    int boundary = random.nextInt(16) > 0 ? 0 : random.nextBoolean() ? 1 << 13 : 1 << 16;
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("first", "second"));
    rows.add(List.of("filler", "x".repeat(Math.max(0, boundary - random.nextInt(24, 64)))));
    List<String> cells = List.of(text.split(" ", -1));
    for (int i = 0; i < cells.size(); i += 2) {
      rows.add(List.of(cells.get(i), "." + (i + 1 < cells.size() ? cells.get(i + 1) : "")));
    }
    String delimiter = DELIMITERS.substring(choice, choice + 1);
    StringBuilder file = new StringBuilder();
    for (List<String> row : rows) {
      file.append(row.stream().map(CsvFuzzer::quote).collect(Collectors.joining(delimiter)));
      file.append(end);
    }
    Table table = read(marked(file.toString(), random), BY_DELIMITER.get(choice));
    expectEqual(table.failure, "");
    expectEqual(table.header, rows.get(0));
    expectEqual(table.rows.stream().map(CsvRow::cells).toList(), rows.subList(1, rows.size()));
  }

  private static String quote(String cell) {
    boolean plain = cell.chars().noneMatch(c -> (DELIMITERS + "\"\r\n").indexOf(c) >= 0);
    return plain ? cell : '"' + cell.replace("\"", "\"\"") + '"';
  }

  private static byte[] marked(String text, Random random) {
    // In UTF-16LE, a mark and then NUL would be the mark of UTF-32.
    Charset charset = text.startsWith("\0") ? UTF_8 : MARKED.get(random.nextInt(MARKED.size()));
    return ("\ufeff" + text).getBytes(charset);
  }

  private static Table read(byte[] bytes, CsvOptions options) throws IOException {
    CsvFile[] file = {null};
    try (RereadableInput source =
        RereadableInput.open(Path.of("-"), new ByteArrayInputStream(bytes))) {
      return Text.read(
          source,
          null,
          note -> {},
          text -> {
            file[0] = new CsvFile(text, Format.CSV, options);
            List<CsvRow> rows = new ArrayList<>();
            file[0].forEach(rows::add);
            return new Table(file[0].delimiter(), file[0].header(), rows, "");
          });
    } catch (Failure e) {
      return new Table(file[0] == null ? 0 : file[0].delimiter(), List.of(), null, e.getMessage());
    }
  }

  private static CsvOptions options(String... flags) {
    return CommandLine.populateCommand(new CsvOptions(), flags);
  }
}
