package io.tridex.cli;

import io.tridex.Report;
import io.tridex.Store;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "salvage",
    description = {
      "Copy what can be read of a damaged store into a new one.",
      "Prints what could not be read, and exits with 1 if there is any. DIR is not changed."
    },
    footer = {"%nExample:", "  tridex salvage data rescued"})
final class SalvageCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private StoreArgument store = new StoreArgument();

  @Parameters(index = "1", paramLabel = "TARGET", description = "An empty or missing directory.")
  private Path target = Path.of("");

  SalvageCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    StoreArgument.checkOutside(store.directory, target, "TARGET");
    Report report = Store.salvage(store.directory, target);
    for (String problem : report.problems()) {
      terminal.print(Visible.line(problem));
    }
    terminal.say(
        "Saved %s to %s%s."
            .formatted(
                Visible.count(report.records(), "record"),
                target,
                report.ok() ? "" : "; changes in the damaged parts are missing from it"));
    return report.ok() ? 0 : 1;
  }
}
