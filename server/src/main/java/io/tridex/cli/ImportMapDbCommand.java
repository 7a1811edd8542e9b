package io.tridex.cli;

import io.tridex.cli.internal.load.Batching;
import io.tridex.cli.internal.load.MapDbImport;
import io.tridex.cli.internal.text.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import-mapdb",
    description = {
      "Copy a hash map or a tree map out of a MapDB 3 file, all or none.",
      "The map must use MapDB's built-in serializers. The file is only read, and Java objects in it"
          + " are never deserialized."
    },
    footer = {"%nExample:", "  tridex import-mapdb data users old.db --map users"})
final class ImportMapDbCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private TableArguments table = new TableArguments();

  @Parameters(index = "2", paramLabel = "FILE", description = "The MapDB file.")
  private Path file = Path.of("");

  @Option(names = "--map", required = true, paramLabel = "NAME", description = "The map to copy.")
  private String map = "";

  @Mixin private Batching batching = new Batching();

  ImportMapDbCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    new MapDbImport(terminal, file, batching).run(map, table.location(), table.name);
    return 0;
  }
}
