package io.tridex.cli.internal.load;

import io.tridex.cli.internal.access.Location;
import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.input.CsvFile;
import io.tridex.cli.internal.input.Format;
import io.tridex.cli.internal.input.JsonFile;
import io.tridex.cli.internal.input.RereadableInput;
import io.tridex.cli.internal.input.Text;
import io.tridex.cli.internal.text.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Imports a CSV or JSON file: one reading to check it and find its types, and one to store it. */
public final class FileImport {
  private final Terminal terminal;
  private final ImportOptions options;
  private final Batching batching;
  private final List<String> notes = new ArrayList<>();

  public FileImport(Terminal terminal, ImportOptions options, Batching batching) {
    this.terminal = terminal;
    this.options = options;
    this.batching = batching;
  }

  /** Stores the rows of a file. The file "-" is standard input. */
  public void run(Path file, Location location, String table) throws IOException {
    options.check();
    batching.check();
    boolean exists = location.exists();
    String summary;
    try (RereadableInput source = RereadableInput.open(file, terminal.in())) {
      Survey survey;
      try (Progress unused = follow(source, "Checking ")) {
        survey = Text.read(source, options.encoding(), notes::add, this::survey);
      }
      if (!exists) {
        // A wrong flag should not leave an empty store behind.
        survey.planFor(Target.NEW);
      }
      // Opened only now, so that the rows can be piped from an export of the same store.
      try (Progress unused = follow(source, "Importing");
          Tables tables = location.create()) {
        Plan plan = survey.planFor(target(tables, table));
        summary = new Loader(plan, options.onDuplicate).load(tables, table, batching, notes::add);
      }
    }
    notes.forEach(note -> terminal.say("Note: " + note));
    terminal.say(summary);
  }

  private Survey survey(Text text) throws IOException {
    Format format = text.format(options.format);
    return switch (format) {
      case CSV, TSV -> new CsvSurvey(new CsvFile(text, format, options.csv), options);
      case JSON, JSONL -> new JsonSurvey(new JsonFile(text, format, options.array), options);
    };
  }

  private static Target target(Tables tables, String name) {
    TableDescription table = tables.find(name);
    if (table == null) {
      return Target.NEW;
    }
    Iterator<Map.Entry<Object, byte[]>> first =
        tables.select(table, Pick.ALL.window(0, 1)).iterator();
    return Target.of(
        table.keyType(),
        table.codec(),
        table.indexes(),
        first.hasNext() ? first.next().getValue() : null);
  }

  private Progress follow(RereadableInput source, String task) throws IOException {
    Progress progress = new Progress(terminal, task, source.size(), " MB", 1_000_000);
    source.onRead(progress::moveTo);
    return progress;
  }
}
