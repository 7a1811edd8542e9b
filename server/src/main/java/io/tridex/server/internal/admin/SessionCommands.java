package io.tridex.server.internal.admin;

import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Fields;
import io.tridex.server.internal.resp.Integers;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;

/** Beginning, checking and ending a session. */
final class SessionCommands {
  private static final Reply PONG = Reply.status("PONG");

  private SessionCommands() {}

  static Reply ping(Session session, Request request) {
    if (request.size() > 2) {
      throw CommandException.wrongArity("ping");
    }
    return request.size() == 1 ? PONG : echo(session, request);
  }

  static Reply echo(Session session, Request request) {
    return Reply.of(request.bytes(1));
  }

  static Reply hello(Session session, Request request) {
    int version = request.size() == 1 ? session.protocolVersion() : version(request.bytes(1));
    int credentials = 0;
    String name = session.identity().name();
    int at = 2;
    while (at < request.size()) {
      String option = request.keyword(at);
      if (option.equals("auth") && at + 2 < request.size()) {
        credentials = at + 1;
        at += 3;
      } else if (option.equals("setname") && at + 1 < request.size()) {
        name = ClientCommands.name(request, at + 1);
        at += 2;
      } else {
        throw new CommandException("ERR Syntax error in HELLO option '" + request.quoted(at) + "'");
      }
    }
    if (credentials > 0) {
      session.authenticate(request.bytes(credentials), request.bytes(credentials + 1));
    } else if (!session.isAuthenticated()) {
      throw new CommandException(
          "NOAUTH HELLO must be called with the client already authenticated, otherwise the HELLO"
              + " AUTH <user> <pass> option can be used to authenticate the client and select the"
              + " RESP protocol version at the same time");
    }
    session.identity().setName(name);
    session.setProtocolVersion(version);
    return new Reply.Switch(
        version,
        new Fields()
            .with("server", "tridex")
            .with("version", ServerCommands.REDIS_VERSION)
            .with("proto", Reply.of(version))
            .with("id", Reply.of(session.identity().id()))
            .with("mode", "standalone")
            .with("role", "master")
            .with("modules", Reply.array())
            .reply());
  }

  static Reply auth(Session session, Request request) {
    if (request.size() > 3) {
      throw CommandException.syntax();
    } else if (request.size() == 2 && !session.serverHasPassword()) {
      throw new CommandException(
          "ERR AUTH <password> called without any password configured for the default user. Are"
              + " you sure your configuration is correct?");
    } else if (request.size() == 2) {
      session.authenticate(request.bytes(1));
    } else {
      session.authenticate(request.bytes(1), request.bytes(2));
    }
    return Reply.OK;
  }

  static Reply select(Session session, Request request) {
    request.checkDatabase(1);
    return Reply.OK;
  }

  static Reply quit(Session session, Request request) {
    session.quit();
    return Reply.OK;
  }

  static Reply reset(Session session, Request request) {
    session.reset();
    return new Reply.Switch(2, Reply.status("RESET"));
  }

  private static int version(byte[] word) {
    long version =
        Integers.parse(word, 0, word.length)
            .orElseThrow(
                () ->
                    new CommandException("ERR Protocol version is not an integer or out of range"));
    if (version != 2 && version != 3) {
      throw new CommandException("NOPROTO unsupported protocol version");
    }
    return (int) version;
  }
}
