package io.tridex.server.internal.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A session's transaction: MULTI, the commands that it queues, WATCH and EXEC. */
final class Multi {
  private static final Reply QUEUED = Reply.status("QUEUED");

  private final Watch watch = new Watch();

  private final Store store;
  private final WaitingLines lines;
  private final long mostBytes;
  private List<Request> queued = List.of();
  private long queuedWeight;
  private boolean open;
  private boolean atomic;
  private boolean doomed;
  private boolean executing;

  Multi(Store store, WaitingLines lines, long mostBytes) {
    this.store = store;
    this.lines = lines;
    this.mostBytes = mostBytes;
  }

  boolean isOpen() {
    return open;
  }

  boolean isExecuting() {
    return executing;
  }

  long weight() {
    return queuedWeight + watch.weight();
  }

  Reply begin(Request request) {
    if (request.size() > 2 || (request.size() == 2 && !request.keyword(1).equals("atomic"))) {
      return refuse(CommandException.wrongArity("multi"));
    } else if (open) {
      throw new CommandException("ERR MULTI calls can not be nested");
    }
    open = true;
    atomic = request.size() == 2;
    queued = new ArrayList<>();
    return Reply.OK;
  }

  Reply queue(Command command, Request request) {
    if (command.kind() == Command.Kind.UPKEEP) {
      return refuse(new CommandException("ERR Command not allowed inside a transaction"));
    } else if (weight() + request.weight() > mostBytes) {
      return refuse(tooLarge("the commands of this transaction"));
    } else if (!doomed) {
      queued.add(request);
      queuedWeight += request.weight();
    }
    return QUEUED;
  }

  /** Returns the error for a request that is not run, and dooms an open transaction. */
  Reply refuse(Throwable reason) {
    doom();
    return CommandException.replyTo(reason);
  }

  /** Makes the EXEC of an open transaction fail. */
  private void doom() {
    doomed = open;
    queued = List.of();
    queuedWeight = 0;
  }

  /** Runs the queued requests as one commit, each through {@code runner}. */
  Reply execute(Session session, Handler runner) {
    if (!open) {
      throw new CommandException("ERR EXEC without MULTI");
    }
    List<Request> requests = queued;
    try {
      lines.serve(); // They came before any pop of this transaction.
      if (doomed) {
        return Reply.error("EXECABORT Transaction discarded because of previous errors.");
      } else if (!watch.holds()) {
        return Reply.NULL_ARRAY;
      }
    } finally {
      end();
    }
    List<Reply> replies = new ArrayList<>(requests.size());
    int protocolVersion = session.protocolVersion();
    executing = true;
    try {
      return store.transaction(() -> runAll(session, runner, requests, replies));
    } catch (RuntimeException | Error e) {
      replies.forEach(Reply::release);
      session.setProtocolVersion(protocolVersion); // The reply that switches is never sent.
      return abort(e);
    } finally {
      executing = false;
    }
  }

  private Reply runAll(
      Session session, Handler runner, List<Request> requests, List<Reply> replies) {
    long weight = 0;
    for (Request request : requests) {
      Command command = requireNonNull(request.command());
      Reply reply = runner.run(session, request);
      replies.add(reply);
      if (command.kind() == Command.Kind.WRITE && CommandException.mayHideWrite(reply)) {
        throw new CommandException("ERR the server's heap is too small for this transaction");
      } else if (atomic && reply instanceof Reply.Line line && line.type() == '-') {
        throw new CommandException(
            "ERR command " + replies.size() + " failed: " + new String(line.text(), ISO_8859_1));
      }
      weight += reply.weight();
      if (weight > mostBytes) {
        throw tooLarge("the replies of this transaction");
      }
    }
    return Reply.array(replies);
  }

  Reply abort(Throwable reason) {
    end();
    String text = String.valueOf(reason.getMessage()).replaceFirst("^ERR ", "");
    return Reply.error("EXECABORT Transaction discarded because of: " + text);
  }

  Reply discard() {
    if (!open) {
      throw new CommandException("ERR DISCARD without MULTI");
    }
    end();
    return Reply.OK;
  }

  <K> Reply watch(Table<K, byte[]> table, Request request, int from, IntFunction<K> keyAt) {
    if (open) {
      throw new CommandException("ERR WATCH inside MULTI is not allowed");
    } else if (weight() + request.weight() + (long) Watch.OVERHEAD * request.size() > mostBytes) {
      throw tooLarge("the watched keys");
    }
    List<K> keys = IntStream.range(from, request.size()).mapToObj(keyAt).toList();
    // A bad key or a dropped table must fail the command before any key is watched.
    keys.forEach(table::containsKey);
    for (int i = 0; i < keys.size(); i++) {
      watch.add(table, keys.get(i), request.bytes(from + i));
    }
    return Reply.OK;
  }

  Reply unwatch() {
    watch.clear();
    return Reply.OK;
  }

  void end() {
    open = false;
    doom();
    watch.clear();
  }

  private CommandException tooLarge(String what) {
    return new CommandException("ERR " + what + " exceed the limit of " + mostBytes + " bytes");
  }
}
