package io.tridex.cli;

import io.tridex.cli.internal.load.Batching;
import io.tridex.cli.internal.load.FileImport;
import io.tridex.cli.internal.load.ImportOptions;
import io.tridex.cli.internal.text.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = {
      "Store the rows of a CSV, TSV, JSON or JSON Lines file, all or none.",
      "It may be gzipped. The store and the table are created if need be. A TYPE is string, string_ignore_case, int,"
          + " long, double, decimal, boolean, date, instant, uuid or bytes; an index without one"
          + " has the type of its column."
    },
    footer = {
      "%nExamples:",
      "  tridex import data players players.csv --key name --sorted score",
      "  tridex import data sales sales.csv --sorted day:date --date-order dmy",
      "  tridex import --port 6380 log log.jsonl.gz --hashed user.id"
    })
final class ImportCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private TableArguments table = new TableArguments();

  @Parameters(index = "2", paramLabel = "FILE", description = "The file, or - for standard input.")
  private Path file = Path.of("");

  @Mixin private ImportOptions options = new ImportOptions();
  @Mixin private Batching batching = new Batching();

  ImportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    new FileImport(terminal, options, batching).run(file, table.location(), table.name);
    return 0;
  }
}
