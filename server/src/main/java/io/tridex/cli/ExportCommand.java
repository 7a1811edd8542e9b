package io.tridex.cli;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.Records;
import io.tridex.cli.internal.access.StoreLocation;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.print.Destination;
import io.tridex.cli.internal.print.Printer;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description = {
      "Print a whole table, in insertion order.",
      "Importing the JSON or JSON Lines gives the same keys and values again."
    },
    footer = {
      "%nExamples:",
      "  tridex export data players > players.jsonl",
      "  tridex export data players --format csv --no-key > players.csv",
      "  tridex export --port 6380 players --output players.json.gz"
    })
final class ExportCommand implements Callable<Integer> {
  enum Format {
    JSONL,
    JSON,
    CSV
  }

  private final Terminal terminal;

  @Mixin private TableArguments table = new TableArguments();

  @Option(
      names = "--format",
      paramLabel = "jsonl|json|csv",
      description = "Default: by the name of FILE, or else jsonl.")
  private @Nullable Format asked;

  @Mixin private Destination destination = new Destination();
  @Mixin private Printer printer = new Printer();

  ExportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Format format = asked != null ? asked : formatOfFile();
    Path file = destination.file();
    if (file != null && table.location() instanceof StoreLocation store) {
      StoreArgument.checkOutside(store.directory(), file, "--output");
    }
    try (Tables tables = table.location().read()) {
      TableDescription records = table.in(tables);
      Records all = tables.select(records, Pick.ALL);
      destination.write(
          terminal,
          to -> printer.print(to, Printer.Format.valueOf(format.name()), records, all, null));
      if (format != Format.CSV) {
        nameWhatJsonCannotShow(records);
      }
    }
    return 0;
  }

  private Format formatOfFile() {
    return destination.hasExtension("csv")
        ? Format.CSV
        : destination.hasExtension("json") ? Format.JSON : Format.JSONL;
  }

  private void nameWhatJsonCannotShow(TableDescription records) {
    String flags = "";
    if (!List.<KeyType<?>>of(KeyType.STRING, KeyType.LONG).contains(records.keyType())) {
      flags += " --key 'key:" + records.keyType() + "'";
    }
    if (!records.codec().equals(Codec.JSON.name())) {
      flags += " --codec " + Visible.quote(records.codec());
    }
    if (!flags.isEmpty()) {
      terminal.say("Note: To get the same types in a new table, import this with" + flags);
    }
  }
}
