package io.tridex.cli.internal.remote;

import io.tridex.cli.internal.access.Location;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.text.Failure;
import org.jspecify.annotations.Nullable;

/** A store that a running server holds. */
public final class ServerLocation implements Location {
  private final Endpoint endpoint;
  private final @Nullable String password;

  ServerLocation(Endpoint endpoint, @Nullable String password) {
    this.endpoint = endpoint;
    this.password = password;
  }

  /** Waits for the server to make a backup, and returns its path on the server's machine. */
  public String backup() {
    try (Conversation server = new Conversation(endpoint, password)) {
      return server.call("TD.BACKUP").text();
    } catch (ErrorReply e) {
      throw new Failure("The server refused: " + e.line());
    }
  }

  @Override
  public boolean exists() {
    read().close();
    return true;
  }

  @Override
  public Tables read() {
    Conversation server = new Conversation(endpoint, password);
    if (server.call("COMMAND", "INFO", "TD.ADD").elements().get(0).isNull()) {
      server.close();
      throw new Failure(
          "The server at %s is of release 1.0.0, through which only backup works; upgrade it, or stop it and name its directory"
              .formatted(endpoint));
    }
    return new ServerTables(server);
  }

  @Override
  public Tables change() {
    return read();
  }

  @Override
  public Tables create() {
    return read();
  }

  @Override
  public String toString() {
    return "the server at " + endpoint;
  }
}
