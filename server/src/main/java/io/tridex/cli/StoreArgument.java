package io.tridex.cli;

import io.tridex.Store;
import io.tridex.cli.internal.access.StoreLocation;
import io.tridex.cli.internal.text.Failure;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** The argument DIR of a command that does not work through a server. */
final class StoreArgument {
  @Parameters(index = "0", paramLabel = "DIR", description = "The store's directory.")
  Path directory = Path.of("");

  Store read() {
    return new StoreLocation(directory).readOnly();
  }

  /** A copy inside the store would change the directory that is only to be read. */
  static void checkOutside(Path directory, Path target, String label) {
    if (target.toAbsolutePath().normalize().startsWith(directory.toAbsolutePath().normalize())) {
      throw Failure.usage(label + " must be outside the store's directory " + directory);
    }
  }
}
