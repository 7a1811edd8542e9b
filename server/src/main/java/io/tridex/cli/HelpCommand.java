package io.tridex.cli;

import static java.util.Objects.requireNonNull;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "help",
    description = "Tell what a command does, and list its flags.",
    footer = {"%nExample:", "  tridex help query"})
final class HelpCommand implements Callable<Integer> {
  private final CommandLine root;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "COMMAND",
      description = "Default: list them all.")
  private @Nullable String command;

  HelpCommand(CommandLine root) {
    this.root = root;
  }

  @Override
  public Integer call() {
    CommandLine asked = command == null ? root : root.getSubcommands().get(command);
    if (asked == null) {
      throw Failure.usage(
          "There is no command %s; choose from: %s"
              .formatted(
                  Visible.quote(requireNonNull(command)),
                  String.join(", ", root.getSubcommands().keySet())));
    }
    asked.usage(root.getOut());
    return 0;
  }
}
