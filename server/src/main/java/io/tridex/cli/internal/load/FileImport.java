package io.tridex.cli.internal.load;

import io.tridex.Store;
import io.tridex.cli.internal.input.CsvFile;
import io.tridex.cli.internal.input.Format;
import io.tridex.cli.internal.input.JsonFile;
import io.tridex.cli.internal.input.RereadableInput;
import io.tridex.cli.internal.input.Text;
import io.tridex.cli.internal.text.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Imports a CSV or JSON file: one reading to check it and find its types, and one to store it. */
public final class FileImport {
  private final Terminal terminal;
  private final ImportOptions options;
  private final List<String> notes = new ArrayList<>();
  private String summary = "";

  public FileImport(Terminal terminal, ImportOptions options) {
    this.terminal = terminal;
    this.options = options;
  }

  /** Stores every row of a file, or none. The file "-" is standard input. */
  public void run(Path file, Path directory, String table) throws IOException {
    options.check();
    try (RereadableInput source = RereadableInput.open(file, terminal.in())) {
      Survey survey;
      try (Progress unused = follow(source, "Checking ")) {
        survey = Text.read(source, options.encoding(), notes::add, this::survey);
      }
      if (Files.notExists(directory)) {
        // A wrong flag should not leave an empty store behind.
        survey.planFor(Target.NEW).indexes(options);
      }
      // Opened only now, so that the rows can be piped from an export of the same store.
      try (Progress unused = follow(source, "Importing");
          Store store = Store.open(directory)) {
        store.bulkLoad(() -> load(survey, store, table));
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

  private void load(Survey survey, Store store, String table) {
    Loader loader = new Loader(store, table, survey.planFor(Target.of(store, table)), options);
    loader.load();
    loader.report(notes::add);
    summary = loader.summary();
  }

  private Progress follow(RereadableInput source, String task) throws IOException {
    Progress progress = new Progress(terminal, task, source.size(), " MB", 1_000_000);
    source.onRead(progress::moveTo);
    return progress;
  }
}
