package io.tridex.cli;

import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.print.TableText;
import io.tridex.cli.internal.text.Terminal;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "stats",
    description = "Print a store's sizes, tables and indexes.",
    footer = {"%nExample:", "  tridex stats data"})
final class StatsCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private LocationArguments store = new LocationArguments();

  StatsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    try (Tables tables = store.location().read()) {
      Tables.Sizes sizes = tables.sizes();
      print("records", sizes.records());
      print("last commit", sizes.lastCommit());
      print("live bytes", sizes.liveBytes());
      print("log bytes", sizes.logBytes());
      print("index bytes", sizes.indexBytes());
      for (String name : tables.names()) {
        terminal.print("");
        TableText.print(terminal, tables.describe(name));
      }
    }
    return 0;
  }

  private void print(String name, long figure) throws IOException {
    terminal.print(String.format(Locale.ROOT, "%-12s %d", name, figure));
  }
}
