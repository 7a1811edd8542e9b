package io.tridex.server.internal.dispatch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.tridex.server.internal.admin.AdminCommandSet;
import io.tridex.server.internal.admin.SlowLog;
import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandCounts;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Meter;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.keys.KeyCommandSet;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.MultiCommandSet;
import io.tridex.server.internal.session.Session;
import io.tridex.server.internal.tables.TableCommandSet;
import org.jspecify.annotations.Nullable;

/**
 * The one way from a request to its handler, for all clients of a server. Safe for any number of
 * threads, each with a session of its own.
 */
public final class Dispatcher {
  private final CommandTable table = new CommandTable();
  private final CommandCounts counts;
  private final SlowLog slowLog;

  public Dispatcher(
      KeyCommandSet keys, AdminCommandSet admin, TableCommandSet tables, CommandCounts counts) {
    this.counts = counts;
    this.slowLog = admin.slowLog();
    HelpCommands help = new HelpCommands(table);
    // COMMAND lists them in this order.
    keys.addTo(table);
    new MultiCommandSet(this::runQueued).addTo(table);
    admin.addTo(table, help::subcommands);
    help.addToTable();
    tables.addTo(table);
    new LookupCounter(counts).addTo(table);
    table.all().forEach(counts::add);
  }

  /** Makes a request of a client's words. Its command is looked up here, and only once. */
  public Request request(byte[][] words) {
    return new Request(words, table.find(words[0], words.length > 1 ? words[1] : null));
  }

  /**
   * Checks a request, and runs or queues it. A failure becomes the reply. If this throws all the
   * same, the session is unfit for more. Call {@link #endBurst} before doing other work.
   *
   * @param inTransaction whether this thread has a transaction open, as the write lane needs
   */
  public Reply execute(Session session, Request request, boolean inTransaction) {
    Command command = request.command();
    Reply reply;
    if (command == null) {
      reply = session.refuse(request, table.unknown(request));
    } else if (!command.accepts(request.size())) {
      reply = session.refuse(request, CommandException.wrongArity(command.name()));
    } else if (!session.isAuthenticated() && command.kind().needsPassword()) {
      reply = session.refuse(request, new CommandException("NOAUTH Authentication required."));
    } else if (session.queues(command)) {
      reply = session.queue(command, request);
    } else {
      return run(session, command, request, inTransaction);
    }
    session.meter().lap();
    return noteIfError(command, reply, false);
  }

  /** Ends the requests that a session has run in a row, so that all can see their counts. */
  public void endBurst(Session session) {
    try {
      session.meter().endBurst(counts);
    } catch (OutOfMemoryError e) {
      // The replies matter more, and the next burst makes up for it.
    }
  }

  /** Runs a request inside the transaction of EXEC. It was checked before it was queued. */
  private Reply runQueued(Session session, Request request) {
    return run(session, requireNonNull(request.command()), request, true);
  }

  private Reply run(Session session, Command command, Request request, boolean inTransaction) {
    Meter meter = session.meter();
    long start = meter.now();
    Reply reply = attempt(session, command, request, inTransaction);
    long nanos = meter.lap() - start;
    try {
      meter.countCall(counts.of(command), nanos);
      slowLog.noteIfSlow(session, command, request, nanos);
    } catch (OutOfMemoryError e) {
      // The command has run, so its reply matters more than its count.
    }
    return noteIfError(command, reply, true);
  }

  private Reply attempt(Session session, Command command, Request request, boolean inTransaction) {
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

  private Reply noteIfError(@Nullable Command command, Reply reply, boolean ran) {
    if (!(reply instanceof Reply.Line error) || error.type() != '-') {
      return reply;
    }
    try {
      counts.countError(error);
      if (command == null) {
        return error;
      }
      (ran ? counts.of(command).failed() : counts.of(command).rejected()).increment();
      return withUsage(command, error);
    } catch (OutOfMemoryError e) {
      return error;
    }
  }

  /** Only where the syntax is our own: programs match the exact texts of Redis's commands. */
  private static Reply withUsage(Command command, Reply.Line error) {
    String text = new String(error.text(), ISO_8859_1);
    boolean ours = command.name().startsWith("td.") || command.name().equals("multi");
    boolean misused =
        text.startsWith("ERR syntax error") || text.startsWith("ERR wrong number of arguments");
    return ours && misused ? Reply.error(text + ". Usage: " + command.usage()) : error;
  }
}
