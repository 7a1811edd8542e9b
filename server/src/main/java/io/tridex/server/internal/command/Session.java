package io.tridex.server.internal.command;

import io.tridex.Snapshot;
import io.tridex.Table;
import io.tridex.server.internal.resp.Reply;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One client's state, and the way from its requests to their handlers. One thread at a time. */
public final class Session {
  /** A read of more keys than this would hold an event loop up. */
  private static final int MOST_QUICK_WORDS = 1024;

  final Service service;
  final long id;

  /** Boxed once, so that a session that has only begun can end while the heap is full. */
  final Long key;

  final Identity identity;
  final Multi multi = new Multi(this);
  final Keyspace keyspace;
  int version = 2;
  boolean authenticated;
  boolean quit;

  private boolean inTransaction;
  private @Nullable Table<byte[], byte[]> frozenKeys;

  Session(Service service, long id, String address) {
    this.service = service;
    this.id = id;
    this.key = id;
    this.identity = new Identity(id, address);
    this.keyspace = new Keyspace(service);
    this.authenticated = !service.hasPassword();
  }

  public boolean isAuthenticated() {
    return authenticated;
  }

  public boolean hasQuit() {
    return quit;
  }

  /** Returns the heap that queued commands and watched keys hold. */
  public long weight() {
    return multi.weight();
  }

  /** Returns where a request must run if it comes next. */
  public Lane laneOf(Request request) {
    Command command = request.command;
    if (command == null || !authenticated || (multi.isOpen() && command.kind().isQueued())) {
      return Lane.QUICK;
    }
    Lane lane = command.kind().lane;
    return lane == Lane.QUICK && request.size() > MOST_QUICK_WORDS ? Lane.SLOW : lane;
  }

  /** Returns whether the reply to a request that comes next can depend on uncommitted writes. */
  public boolean readsStore(Request request) {
    Command command = request.command;
    return command != null
        && (command.kind() == Command.Kind.COMMIT
            || (!multi.isOpen()
                && (command.kind() == Command.Kind.READ || command.kind() == Command.Kind.WRITE)));
  }

  /**
   * Checks a request, and runs or queues it. A failure becomes the reply. If this throws all the
   * same, the session is unfit for more.
   *
   * @param inTransaction whether this thread has a transaction open, as {@link Lane#WRITE} needs
   */
  public Reply execute(Request request, boolean inTransaction) {
    this.inTransaction = inTransaction;
    Command command = request.command;
    if (command == null) {
      return refuse(request, CommandTable.unknown(request));
    } else if (!command.accepts(request.size())) {
      return refuse(request, CommandException.wrongArity(command.name()));
    } else if (!authenticated && command.kind().needsPassword()) {
      return refuse(request, new CommandException("NOAUTH Authentication required."));
    } else if (multi.isOpen() && command.kind().isQueued()) {
      return multi.queue(command, request);
    }
    return run(command, request);
  }

  /** Answers a request without running it, which dooms an open MULTI. */
  public Reply refuse(Request request, Throwable reason) {
    if (request.command != null && request.command.kind() == Command.Kind.COMMIT) {
      return multi.abort(reason);
    }
    multi.doom();
    return CommandException.replyTo(reason);
  }

  /** Ends the session. */
  public void close() {
    service.sessions.remove(key);
    multi.end();
  }

  Reply run(Command command, Request request) {
    service.commands.increment();
    try {
      if (!multi.watch.namesWatchedKey(request)) {
        return command.handler().run(this, request);
      }
      return consistently(
          () -> {
            multi.watch.compare(request.from(1), keys());
            return command.handler().run(this, request);
          });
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

  /** Returns the plain keys, to read. Writes go through {@link #keyspace}. */
  Table<byte[], byte[]> keys() {
    return frozenKeys == null ? service.plainKeys : frozenKeys;
  }

  /** Runs several reads of {@link #keys} on one state. */
  Reply consistently(Supplier<Reply> reads) {
    if (inTransaction || frozenKeys != null) {
      return reads.get();
    }
    try (Snapshot snapshot = service.store.snapshot()) {
      frozenKeys = snapshot.table(service.plainKeys);
      return reads.get();
    } finally {
      frozenKeys = null;
    }
  }

  /** Runs several writes, which are all undone if one throws. */
  Reply atomically(Supplier<Reply> writes) {
    return service.store.transaction(writes);
  }
}
