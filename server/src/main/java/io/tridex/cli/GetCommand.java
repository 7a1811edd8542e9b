package io.tridex.cli;

import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.KeyText;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.ValueText;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "get",
    description = "Print the value under a key, or exit with 1 if there is none.",
    footer = {"%nExamples:", "  tridex get data players ada", "  tridex get data flags -- --force"})
final class GetCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private TableArguments table = new TableArguments();

  @Parameters(index = "2", paramLabel = "KEY", description = "The primary key.")
  private String key = "";

  GetCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    try (Tables tables = table.location().read()) {
      TableDescription records = table.in(tables);
      byte[] value = tables.get(records, KeyText.parse(records.keyType(), key));
      if (value == null) {
        throw new Failure(
            "There is no key %s in table %s"
                .formatted(Visible.quote(key), Visible.quote(table.name)));
      }
      print(records.values(), value);
    }
    return 0;
  }

  private void print(ValueText form, byte[] value) throws IOException {
    if (form == ValueText.JSON) {
      // In JSON a bare carriage return is only white space, and an escape means what it replaces.
      terminal.print(Visible.lines(form.format(value).replace("\r", "")));
    } else if (terminal.outIsScreen() || form == ValueText.LONG) {
      terminal.print(Visible.lines(form.format(value)));
    } else {
      terminal.out().write(value);
      terminal.print("");
    }
  }
}
