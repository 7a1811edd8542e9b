package io.tridex.cli;

import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "drop",
    description = {
      "Delete a table, with its records and indexes.",
      "'tridex index DIR TABLE --drop NAME' deletes only an index."
    },
    footer = {"%nExample:", "  tridex drop data players"})
final class DropCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private TableArguments table = new TableArguments();

  DropCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    long records;
    try (Tables tables = table.location().change()) {
      records = table.in(tables).records();
      tables.drop(table.name);
    }
    terminal.say(
        "Dropped table %s with %s."
            .formatted(Visible.quote(table.name), Visible.count(records, "record")));
    return 0;
  }
}
