package io.tridex.cli;

import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.View;
import io.tridex.cli.internal.print.Printer;
import io.tridex.cli.internal.text.Terminal;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "query",
    description = "Print or count records, in insertion order or by an index.",
    footer = {
      "%nExamples:",
      "  tridex query data players --by score --reverse --limit 10",
      "  tridex query data players --by team --eq red --count",
      "  tridex query data sales --by day --from 2026-01-01 --format csv"
    })
final class QueryCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private TableArguments table = new TableArguments();
  @Mixin private QueryOptions query = new QueryOptions();

  @Option(names = "--count", description = "Print only the number of records.")
  private boolean count;

  @Option(names = "--format", paramLabel = "table|jsonl|csv", description = "Default: table.")
  private Printer.Format format = Printer.Format.TABLE;

  @Mixin private Printer printer = new Printer();

  QueryCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    query.check();
    try (Store store = table.store.read()) {
      RawTable records = table.in(store);
      View<Object, byte[]> view = query.of(records);
      if (count) {
        terminal.print(Long.toString(view.count()));
      } else if (format == Printer.Format.TABLE && view.count() == 0) {
        terminal.say("No records.");
      } else {
        printer.print(terminal, format, records, view);
      }
    }
    return 0;
  }
}
