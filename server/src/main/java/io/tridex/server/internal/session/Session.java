package io.tridex.server.internal.session;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tridex.Table;
import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Lane;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import java.util.Arrays;
import java.util.function.Supplier;

/** One client's state, and what follows from it for the next request. One thread at a time. */
public final class Session {
  /** A read of more keys than this would hold an event loop up. */
  private static final int MOST_QUICK_WORDS = 1024;

  private static final byte[] ONLY_USER = "default".getBytes(US_ASCII);

  final Multi multi;

  private final Identity identity;
  private final Password password;
  private final KeyReads reads;
  private final Sessions sessions;
  private int protocolVersion = 2;
  private boolean authenticated;
  private boolean quit;

  Session(Identity identity, Password password, KeyReads reads, Multi multi, Sessions sessions) {
    this.identity = identity;
    this.password = password;
    this.reads = reads;
    this.multi = multi;
    this.sessions = sessions;
    this.authenticated = !password.isSet();
  }

  public Identity identity() {
    return identity;
  }

  public int protocolVersion() {
    return protocolVersion;
  }

  public void setProtocolVersion(int version) {
    protocolVersion = version;
  }

  public boolean serverHasPassword() {
    return password.isSet();
  }

  public boolean isAuthenticated() {
    return authenticated;
  }

  /** Lets the client in if the user and the password are right, and else changes nothing. */
  public void authenticate(byte[] user, byte[] attempt) {
    if (!password.accepts(attempt) || !Arrays.equals(user, ONLY_USER)) {
      throw new CommandException("WRONGPASS invalid username-password pair or user is disabled.");
    }
    authenticated = true;
  }

  /** Does the same for a client that names no user. */
  public void authenticate(byte[] attempt) {
    authenticate(ONLY_USER, attempt);
  }

  /** Makes the present request the last that is served. */
  public void quit() {
    quit = true;
  }

  public boolean hasQuit() {
    return quit;
  }

  /** Forgets the transaction, the name, the protocol version and the password that was given. */
  public void reset() {
    multi.end();
    identity.setName("");
    protocolVersion = 2;
    authenticated = !password.isSet();
  }

  /** Returns the heap that queued commands and watched keys hold. */
  public long weight() {
    return multi.weight();
  }

  /** Returns where a request must run if it comes next. */
  public Lane laneOf(Request request) {
    Command command = request.command();
    if (command == null || !authenticated || queues(command)) {
      return Lane.QUICK;
    }
    Lane lane = command.kind().lane();
    return lane == Lane.QUICK && request.size() > MOST_QUICK_WORDS ? Lane.SLOW : lane;
  }

  /** Returns whether the reply to a request that comes next can depend on uncommitted writes. */
  public boolean readsStore(Request request) {
    Command command = request.command();
    return command != null
        && (command.kind() == Command.Kind.COMMIT
            || (!multi.isOpen()
                && (command.kind() == Command.Kind.READ || command.kind() == Command.Kind.WRITE)));
  }

  /** Returns whether a command that comes next must wait for EXEC. */
  public boolean queues(Command command) {
    return multi.isOpen() && command.kind().isQueued();
  }

  /** Keeps a request for EXEC, or refuses it. */
  public Reply queue(Command command, Request request) {
    return multi.queue(command, request);
  }

  /** Answers a request without running it, which dooms an open MULTI. */
  public Reply refuse(Request request, Throwable reason) {
    Command command = request.command();
    return command != null && command.kind() == Command.Kind.COMMIT
        ? multi.abort(reason)
        : multi.refuse(reason);
  }

  /**
   * Runs a handler. Watched keys that the request names are compared first, on the same state.
   *
   * @param inTransaction whether this thread has a transaction open
   */
  public Reply run(Handler handler, Request request, boolean inTransaction) {
    reads.inTransaction(inTransaction);
    if (!multi.watch.namesWatchedKey(request)) {
      return handler.run(this, request);
    }
    return consistently(
        () -> {
          multi.watch.compare(request.from(1), keys());
          return handler.run(this, request);
        });
  }

  /** Returns the plain keys, to read. A write here would pass by those who watch the key. */
  public Table<byte[], byte[]> keys() {
    return reads.keys();
  }

  /** Runs several reads of {@link #keys} on one state. */
  public Reply consistently(Supplier<Reply> work) {
    return reads.consistently(work);
  }

  /** Ends the session. */
  public void close() {
    sessions.remove(identity);
    multi.end();
  }
}
