package io.tridex.cli;

import io.tridex.Durability;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.PasswordFile;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.server.Server;
import io.tridex.server.ServerOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "serve",
    description = {
      "Serve a store to Redis clients; create it if it is missing.",
      "Ctrl-C or SIGTERM answers the requests that have arrived and closes the store."
    },
    footer = {
      "%nExamples:",
      "  tridex serve data",
      "  tridex serve data --socket tridex.sock --no-tcp --backup-dir backups",
      "  tridex serve data --bind 0.0.0.0 --password-file secret \\",
      "      --tls-cert cert.pem --tls-key key.pem"
    })
final class ServeCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(index = "0", paramLabel = "DIR", description = "The store's directory.")
  private Path directory = Path.of("");

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The TCP port; 0 picks a free one. Default: 6380.")
  private @Nullable Integer port;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "Default: 127.0.0.1. Any but a loopback address needs a password.")
  private @Nullable String address;

  @Option(names = "--socket", paramLabel = "PATH", description = "Listen on a Unix socket too.")
  private @Nullable Path socket;

  @Option(names = "--no-tcp", description = "Listen on the Unix socket alone.")
  private boolean noTcp;

  @Option(
      names = "--durability",
      paramLabel = "sync|async",
      description =
          "Answer a write once it is on disk (sync, the default), or once the operating system has"
              + " it, which survives kill -9 but not a power cut.")
  private Durability durability = Durability.SYNC;

  @Option(
      names = "--password-file",
      paramLabel = "F",
      description =
          "A file whose first line is the password. Default: the variable TRIDEX_PASSWORD.")
  private @Nullable Path passwordFile;

  @Option(names = "--tls-cert", paramLabel = "F", description = "Speak TLS, with this PEM chain.")
  private @Nullable Path certificates;

  @Option(names = "--tls-key", paramLabel = "F", description = "Its key, as PKCS #8 in PEM.")
  private @Nullable Path privateKey;

  @Option(
      names = "--backup-dir",
      paramLabel = "DIR",
      description = "Allow TD.BACKUP, which copies the store to a new subdirectory here.")
  private @Nullable Path backupDirectory;

  ServeCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    ServerOptions options = secured(placed());
    try (Store store = Store.open(directory, Options.defaults().durability(durability));
        Server server = Server.start(store, options)) {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, store), "tridex-stop"));
      terminal.say(
          "Serving %s on %s, with %s durability."
              .formatted(directory, server, durability.name().toLowerCase(Locale.ROOT)));
      new CountDownLatch(1).await();
    }
    return 0;
  }

  /**
   * Returns a client's flags for the server that these arguments started in a working directory.
   * Returns null if it serves another store, or on a port that the arguments do not tell.
   */
  @Nullable List<String> flagsToReach(Path store, Path start) throws IOException {
    if (!Files.isSameFile(start.resolve(directory), store)
        || (socket == null && Objects.equals(port, 0))) {
      return null;
    }
    List<String> flags = new ArrayList<>();
    if (socket != null) {
      flags.addAll(List.of("--socket", start.resolve(socket).toString()));
    } else {
      flags.addAll(List.of("--port", port == null ? "6380" : port.toString()));
      if (address != null && !address.matches("[0.:]+")) {
        flags.addAll(List.of("--host", address));
      }
      if (certificates != null) {
        flags.addAll(List.of("--tls-ca", start.resolve(certificates).toString()));
      }
    }
    if (passwordFile != null) {
      flags.addAll(List.of("--password-file", start.resolve(passwordFile).toString()));
    }
    return flags;
  }

  /** Only halting can set the exit code now, which would else be that of the signal. */
  private void stop(Server server, Store store) {
    int exitCode = 0;
    try (store) {
      server.close();
    } catch (RuntimeException e) {
      exitCode = new Errors(terminal).failed(e);
    }
    Runtime.getRuntime().halt(exitCode);
  }

  private ServerOptions placed() {
    if (noTcp && (socket == null || port != null || address != null || certificates != null)) {
      throw Failure.usage("--no-tcp needs --socket, and takes no --port, --bind or TLS");
    } else if (port != null && (port < 0 || port > 65535)) {
      throw Failure.usage("--port must be from 0 to 65535, not " + port);
    } else if (backupDirectory != null
        && absolute(backupDirectory).startsWith(absolute(directory))) {
      throw Failure.usage("--backup-dir must be outside the store's directory " + directory);
    }
    ServerOptions options = noTcp ? ServerOptions.defaults().noTcp() : ServerOptions.defaults();
    options = port == null ? options : options.port(port);
    options = address == null ? options : options.bind(address);
    options = socket == null ? options : options.socket(socket);
    return backupDirectory == null ? options : options.backupDirectory(backupDirectory);
  }

  private ServerOptions secured(ServerOptions plain) {
    ServerOptions options = plain;
    if (certificates != null && privateKey != null) {
      options = options.tls(certificates, privateKey);
    } else if (certificates != null || privateKey != null) {
      throw Failure.usage("--tls-cert and --tls-key go together");
    }
    String password = PasswordFile.read(passwordFile);
    if (password != null && password.isEmpty()) {
      // Serving without one instead would hide a secret that failed to arrive.
      throw new Failure(
          "The password in "
              + (passwordFile == null ? PasswordFile.VARIABLE : passwordFile)
              + " is empty");
    } else if (password == null && address != null && !isLoopback(address)) {
      throw Failure.usage(
          "Other machines can reach %s, so it needs a password: --password-file or TRIDEX_PASSWORD"
              .formatted(address));
    }
    return password == null ? options : options.password(password);
  }

  private static boolean isLoopback(String address) {
    try {
      return InetAddress.getByName(address).isLoopbackAddress();
    } catch (UnknownHostException e) {
      throw new Failure("Cannot listen on " + address + ": unknown host");
    }
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
