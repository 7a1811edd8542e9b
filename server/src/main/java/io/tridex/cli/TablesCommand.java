package io.tridex.cli;

import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.print.TableText;
import io.tridex.cli.internal.text.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "tables",
    description = "List the tables, with their sizes, types and indexes.",
    footer = {"%nExamples:", "  tridex tables data", "  tridex tables --port 6380"})
final class TablesCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private LocationArguments store = new LocationArguments();

  TablesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    try (Tables tables = store.location().read()) {
      List<String> names = tables.names();
      for (String name : names) {
        TableText.print(terminal, tables.describe(name));
      }
      if (names.isEmpty()) {
        terminal.say("No tables.");
      }
    }
    return 0;
  }
}
