package io.tridex.cli;

import io.tridex.cli.internal.access.Location;
import io.tridex.cli.internal.access.StoreLocation;
import io.tridex.cli.internal.remote.ServerFlags;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The argument DIR, or the flags that name a server in its place. */
final class LocationArguments {
  @Parameters(
      index = "0",
      paramLabel = "DIR",
      description = "The store's directory. Leave it out with --port or --socket.")
  private Path directory = Path.of("");

  @Mixin private ServerFlags server = new ServerFlags();

  private @Nullable Location location;

  /** Makes a command go without DIR when it names a server, by filling in an unused one. */
  static Object orServer(Object command) {
    CommandLine parser = new CommandLine(command);
    parser
        .getCommandSpec()
        .preprocessor(
            (arguments, spec, argument, info) -> {
              List<String> inOrder = new ArrayList<>(arguments);
              Collections.reverse(inOrder);
              if (namesServer(inOrder)) {
                arguments.push("");
              }
              return false;
            });
    return parser;
  }

  static boolean namesServer(List<String> arguments) {
    return arguments.stream()
        .takeWhile(word -> !word.equals("--"))
        .anyMatch(ServerFlags::namesServer);
  }

  /** It is made once, since a password file may be a pipe. */
  Location location() {
    if (location == null) {
      location = Objects.requireNonNullElse(server.location(), new StoreLocation(directory));
    }
    return location;
  }
}
