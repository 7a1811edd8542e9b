package io.tridex.server.internal.admin;

import static java.util.stream.Collectors.joining;

import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Identity;
import io.tridex.server.internal.session.Session;
import io.tridex.server.internal.session.Sessions;

/** The subcommands of CLIENT. */
final class ClientCommands {
  private static final int MOST_LABEL_BYTES = 256;

  private final Sessions sessions;

  ClientCommands(Sessions sessions) {
    this.sessions = sessions;
  }

  Reply id(Session session, Request request) {
    return Reply.of(session.identity().id());
  }

  Reply getName(Session session, Request request) {
    String name = session.identity().name();
    return name.isEmpty() ? Reply.NULL : Reply.of(name);
  }

  Reply setName(Session session, Request request) {
    session.identity().setName(name(request, 2));
    return Reply.OK;
  }

  Reply setInfo(Session session, Request request) {
    switch (request.keyword(2)) {
      case "lib-name" -> session.identity().setLibrary(label(request, 3, "lib-name"));
      case "lib-ver" -> session.identity().setLibraryVersion(label(request, 3, "lib-ver"));
      default -> throw new CommandException("ERR Unrecognized option '" + request.quoted(2) + "'");
    }
    return Reply.OK;
  }

  Reply info(Session session, Request request) {
    return Reply.verbatim(session.identity().line());
  }

  Reply list(Session session, Request request) {
    return Reply.verbatim(sessions.identities().stream().map(Identity::line).collect(joining()));
  }

  static String name(Request request, int index) {
    return label(request, index, "Client names");
  }

  /** A label must not be able to forge a field or a line of CLIENT LIST. */
  private static String label(Request request, int index, String what) {
    byte[] label = request.bytes(index);
    for (byte character : label) {
      if (character < '!' || character > '~') {
        throw new CommandException(
            "ERR " + what + " cannot contain spaces, newlines or special characters.");
      }
    }
    if (label.length > MOST_LABEL_BYTES) {
      throw new CommandException(
          "ERR " + what + " cannot be longer than " + MOST_LABEL_BYTES + " bytes.");
    }
    return request.text(index);
  }
}
