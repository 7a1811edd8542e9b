package io.tridex.cli.internal.load;

import io.tridex.cli.internal.cell.Apostrophes;
import io.tridex.cli.internal.cell.CellOptions;
import io.tridex.cli.internal.cell.Conventions;
import io.tridex.cli.internal.cell.Evidence;
import io.tridex.cli.internal.cell.Typing;
import io.tridex.cli.internal.input.CsvFile;
import io.tridex.cli.internal.input.CsvRow;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The columns of a CSV file: their names, and what their cells show. */
final class CsvSurvey implements Survey {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)\\s*((grand )?totals?|sum|summe|gesamt|totale|totaal)\\s*:?\\s*");

  final CsvFile file;

  /** The names of the columns that are stored. */
  final List<String> names = new ArrayList<>();

  /** The place of each in a row. */
  private final List<Integer> places = new ArrayList<>();

  private final ImportOptions options;
  private final List<Evidence> evidence = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();
  private final Apostrophes apostrophes;
  private final Conventions conventions;
  private final int namedWidth;
  private long shortRows;
  private long firstShortLine;
  private @Nullable CsvRow last;

  CsvSurvey(CsvFile file, ImportOptions options) throws IOException {
    this.file = file;
    this.options = options;
    apostrophes = new Apostrophes(options.cells);
    file.header().forEach(apostrophes::add);
    namedWidth = new CsvRow(0, file.header()).extent();
    widen(file.header().size());
    file.forEach(this::add);
    name();
    Map<String, Evidence> columns = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      columns.put(names.get(i), evidence.get(places.get(i)));
    }
    conventions = new Conventions(columns, file.delimiter());
  }

  @Override
  public Plan planFor(Target target) {
    return new CsvPlan(this, options, target);
  }

  Typing typing(int column) {
    return new Typing(
        names.get(column), evidence.get(places.get(column)), options.cells, conventions);
  }

  String cell(CsvRow row, int column) {
    return apostrophes.read(row.cell(places.get(column)));
  }

  void report(Consumer<String> notes) {
    file.report(notes);
    remarks.forEach(notes);
    apostrophes.report(notes);
    if (shortRows > 0) {
      notes.accept(
          "%s ended early, first on line %s; the missing cells count as empty."
              .formatted(Visible.count(shortRows, "row"), firstShortLine));
    }
    if (last != null && last.cells().stream().anyMatch(cell -> TOTAL.matcher(cell).matches())) {
      notes.accept(noRow(last, "totals"));
    } else if (last != null && last.extent() == 1 && last.cell(0).strip().equals("```")) {
      notes.accept(noRow(last, "the end of a Markdown block"));
    }
  }

  private static String noRow(CsvRow row, String what) {
    return "Line %s looks like %s but is stored as a row; --skip-line %1$s leaves it out."
        .formatted(row.line(), what);
  }

  private void add(CsvRow row) {
    int extent = row.extent();
    widen(file.header().isEmpty() ? row.cells().size() : extent);
    for (int i = 0; i < extent; i++) {
      evidence.get(i).add(row.line(), row.cell(i));
      apostrophes.add(row.cell(i));
    }
    if (row.cells().size() < namedWidth && shortRows++ == 0) {
      firstShortLine = row.line();
    }
    last = row;
  }

  private void widen(int width) {
    while (evidence.size() < width) {
      evidence.add(new Evidence(options.cells));
    }
  }

  /** Gives each column a name of its own, and drops those that have neither name nor content. */
  private void name() {
    CsvRow header =
        new CsvRow(
            0, file.header().stream().map(apostrophes::read).map(CellOptions::strip).toList());
    boolean headed = !header.cells().isEmpty();
    Set<String> written = new HashSet<>(header.cells());
    Set<String> given = new HashSet<>();
    List<String> invented = new ArrayList<>();
    for (int place = 0; place < evidence.size(); place++) {
      String name = header.cell(place);
      if (name.isEmpty() && headed && evidence.get(place).isBlank()) {
        continue;
      } else if (name.isEmpty() || !given.add(name)) {
        name = (name.isEmpty() ? "column" : name + "_") + (place + 1);
        while (!written.add(name)) {
          name = "_".concat(name);
        }
        invented.add(name);
      }
      names.add(name);
      places.add(place);
    }
    if (headed && !invented.isEmpty()) {
      remarks.add(
          "Columns whose name is missing or repeated are stored as "
              + Visible.list(invented)
              + ".");
    }
  }
}
