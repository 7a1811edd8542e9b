package io.tridex.cli;

import io.tridex.Store;
import io.tridex.cli.internal.access.StoreLocation;
import io.tridex.cli.internal.remote.ServerFlags;
import io.tridex.cli.internal.remote.ServerLocation;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.cli.internal.text.Visible;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "backup",
    customSynopsis = {
      "tridex backup DIR TARGET",
      "       tridex backup (--port N [--host HOST] | --socket PATH) [OPTIONS]"
    },
    description = {
      "Copy a store; the copy is a store itself.",
      "While a server holds the directory, ask that server. It writes the copy under its own"
          + " --backup-dir, and the path is printed."
    },
    footer = {"%nExamples:", "  tridex backup data backups/monday", "  tridex backup --port 6380"})
final class BackupCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(index = "0", arity = "0..1", paramLabel = "DIR", description = "The store to copy.")
  private @Nullable Path directory;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "TARGET",
      description = "An empty or missing directory.")
  private @Nullable Path target;

  @Mixin private ServerFlags flags = new ServerFlags();

  BackupCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    ServerLocation server = flags.location();
    if (server != null && directory == null) {
      terminal.print(Visible.line(server.backup()));
    } else if (server == null && directory != null && target != null) {
      StoreArgument.checkOutside(directory, target, "TARGET");
      try (Store store = new StoreLocation(directory).readOnly()) {
        store.backup(target);
        terminal.say(
            "Copied " + Visible.count(store.stats().records(), "record") + " to " + target + ".");
      }
    } else {
      throw Failure.usage(
          "backup takes either DIR and TARGET, or the --port or --socket of a server, which"
              + " chooses the target itself");
    }
    return 0;
  }
}
