package io.tridex.server.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.tridex.server.internal.admin.AdminCommandSet;
import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandCounts;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.keys.KeyCommandSet;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.MultiCommandSet;
import io.tridex.server.internal.session.Session;
import io.tridex.server.internal.tables.TableCommandSet;

/**
 * The one way from a request to its handler, for all clients of a server. Safe for any number of
 * threads, each with a session of its own.
 */
public final class Dispatcher {
  private final CommandTable table = new CommandTable();
  private final CommandCounts counts;

  public Dispatcher(
      KeyCommandSet keys, AdminCommandSet admin, TableCommandSet tables, CommandCounts counts) {
    this.counts = counts;
    HelpCommands help = new HelpCommands(table);
    // COMMAND lists them in this order.
    keys.addTo(table);
    new MultiCommandSet(this::runQueued).addTo(table);
    admin.addTo(table, help::subcommands);
    help.addToTable();
    tables.addTo(table);
  }

  /** Makes a request of a client's words. Its command is looked up here, and only once. */
  public Request request(byte[][] words) {
    return new Request(
        words, table.find(Request.keyword(words[0]), words.length > 1 ? words[1] : null));
  }

  /**
   * Checks a request, and runs or queues it. A failure becomes the reply. If this throws all the
   * same, the session is unfit for more.
   *
   * @param inTransaction whether this thread has a transaction open, as the write lane needs
   */
  public Reply execute(Session session, Request request, boolean inTransaction) {
    Command command = request.command();
    if (command == null) {
      return session.refuse(request, table.unknown(request));
    } else if (!command.accepts(request.size())) {
      return session.refuse(request, CommandException.wrongArity(command.name()));
    } else if (!session.isAuthenticated() && command.kind().needsPassword()) {
      return session.refuse(request, new CommandException("NOAUTH Authentication required."));
    } else if (session.queues(command)) {
      return session.queue(command, request);
    }
    return run(session, command, request, inTransaction);
  }

  /** Runs a request inside the transaction of EXEC. It was checked before it was queued. */
  private Reply runQueued(Session session, Request request) {
    return run(session, requireNonNull(request.command()), request, true);
  }

  private Reply run(Session session, Command command, Request request, boolean inTransaction) {
    counts.count();
    try {
      return session.run(table.handlerOf(command), request, inTransaction);
    } catch (RuntimeException e) {
      return CommandException.replyTo(e);
    } catch (Error e) {
      if (command.kind() == Command.Kind.CONTROL) {
        // The commands that follow a failed MULTI in a pipeline would run one by one.
        throw e;
      }
      return CommandException.replyTo(e);
    }
  }
}
