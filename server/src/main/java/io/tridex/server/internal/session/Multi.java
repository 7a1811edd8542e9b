package io.tridex.server.internal.session;

import static java.util.Objects.requireNonNull;

import io.tridex.Store;
import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import java.util.ArrayList;
import java.util.List;

/** A session's transaction: MULTI, the commands that it queues, WATCH and EXEC. */
final class Multi {
  private static final Reply QUEUED = Reply.status("QUEUED");

  final Watch watch = new Watch();

  private final Store store;
  private final KeyReads reads;
  private final Watches watches;
  private final long mostBytes;
  private List<Request> queued = List.of();
  private long queuedWeight;
  private boolean open;
  private boolean doomed;

  Multi(Store store, KeyReads reads, Watches watches, long mostBytes) {
    this.store = store;
    this.reads = reads;
    this.watches = watches;
    this.mostBytes = mostBytes;
  }

  boolean isOpen() {
    return open;
  }

  long weight() {
    return queuedWeight + watch.weight();
  }

  Reply begin() {
    if (open) {
      throw new CommandException("ERR MULTI calls can not be nested");
    }
    open = true;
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
      if (doomed) {
        return Reply.error("EXECABORT Transaction discarded because of previous errors.");
      } else if (!watch.holds(reads.keys())) {
        return Reply.NULL_ARRAY;
      }
    } finally {
      end();
    }
    List<Reply> replies = new ArrayList<>(requests.size());
    try {
      return store.transaction(() -> runAll(session, runner, requests, replies));
    } catch (RuntimeException | Error e) {
      replies.forEach(Reply::release);
      return abort(e);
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

  Reply watch(Request request) {
    if (open) {
      throw new CommandException("ERR WATCH inside MULTI is not allowed");
    } else if (weight() + request.weight() + (long) Watch.OVERHEAD * request.size() > mostBytes) {
      throw tooLarge("the watched keys");
    }
    return reads.consistently(
        () -> {
          request.from(1).forEach(key -> watch.add(key, reads.keys(), watches));
          return Reply.OK;
        });
  }

  Reply unwatch() {
    watch.clear(watches);
    return Reply.OK;
  }

  void end() {
    open = false;
    doom();
    watch.clear(watches);
  }

  private CommandException tooLarge(String what) {
    return new CommandException("ERR " + what + " exceed the limit of " + mostBytes + " bytes");
  }
}
