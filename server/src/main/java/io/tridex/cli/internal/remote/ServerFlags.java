package io.tridex.cli.internal.remote;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.PasswordFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name a running server. */
public final class ServerFlags {
  @Option(names = "--port", paramLabel = "N", description = "Go through the server on this port.")
  private @Nullable Integer port;

  @Option(names = "--host", paramLabel = "HOST", description = "Its address. Default: 127.0.0.1.")
  private @Nullable String host;

  @Option(
      names = "--socket",
      paramLabel = "PATH",
      description = "Go through the server on this Unix socket.")
  private @Nullable Path socket;

  @Option(
      names = "--password-file",
      paramLabel = "F",
      description = "A file with its password. Default: the variable TRIDEX_PASSWORD.")
  private @Nullable Path passwordFile;

  @Option(names = "--tls", description = "Speak TLS, and trust the authorities that Java trusts.")
  private boolean tls;

  @Option(
      names = "--tls-ca",
      paramLabel = "F",
      description = "Speak TLS, and trust only this PEM authority or self-signed certificate.")
  private @Nullable Path authorities;

  /** Returns whether an argument stands in place of a directory. */
  public static boolean namesServer(String argument) {
    return argument.matches("(?s)--(port|host|socket)(=.*)?");
  }

  /** Returns the server, or null if none of the flags is given. */
  public @Nullable ServerLocation location() {
    boolean secure = tls || authorities != null;
    Endpoint endpoint;
    if (port == null && host == null && socket == null && passwordFile == null && !secure) {
      return null;
    } else if (socket != null && port == null && host == null) {
      if (secure) {
        throw Failure.usage("TLS is for --port; a Unix socket does not speak it");
      }
      endpoint = new Endpoint.Unix(socket);
    } else if (socket != null || port == null || port < 1 || port > 0xffff) {
      throw Failure.usage("Name the server with either --port, from 1 to 65535, or --socket");
    } else {
      endpoint =
          new Endpoint.Tcp(
              host == null ? "127.0.0.1" : host, port, secure ? new Tls(authorities) : null);
    }
    return new ServerLocation(endpoint, PasswordFile.read(passwordFile));
  }
}
