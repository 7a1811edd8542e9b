package io.tridex.server.internal.session;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tridex.RawTable;
import io.tridex.Table;
import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Lane;
import io.tridex.server.internal.command.Meter;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One client's state, and what follows from it for the next request. One thread at a time. */
public final class Session {
  /** A read of more keys than this would hold an event loop up. */
  private static final int MOST_QUICK_WORDS = 1024;

  private static final byte[] ONLY_USER = "default".getBytes(US_ASCII);

  final Multi multi;

  private final Meter meter = new Meter();
  private final Identity identity;
  private final Password password;
  private final KeyReads reads;
  private final Sessions sessions;
  private final WaitingLines lines;
  private @Nullable Wait wait;

  /** Set by the event loop, whichever thread has the session. */
  private volatile boolean leaving;

  private int protocolVersion = 2;
  private boolean authenticated;
  private boolean quit;

  Session(
      Identity identity,
      Password password,
      KeyReads reads,
      Multi multi,
      Sessions sessions,
      WaitingLines lines) {
    this.identity = identity;
    this.password = password;
    this.reads = reads;
    this.multi = multi;
    this.sessions = sessions;
    this.lines = lines;
    this.authenticated = !password.isSet();
  }

  public Identity identity() {
    return identity;
  }

  public Meter meter() {
    return meter;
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

  /** Returns the heap that queued commands, watched keys and a waiting command hold. */
  public long weight() {
    return multi.weight() + (wait == null ? 0 : wait.weight);
  }

  /** Returns where a request must run if it comes next. */
  public Lane laneOf(Request request) {
    Command command = request.command();
    if (command == null || !authenticated || queues(command)) {
      return Lane.QUICK;
    }
    Lane lane = command.kind().lane();
    return lane == Lane.QUICK && (request.size() > MOST_QUICK_WORDS || request.mayCombine())
        ? Lane.SLOW
        : lane;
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
   * Runs a handler.
   *
   * @param inTransaction whether this thread has a transaction open
   */
  public Reply run(Handler handler, Request request, boolean inTransaction) {
    reads.inTransaction(inTransaction);
    return handler.run(this, request);
  }

  /** Watches the keys that a request has from a place on, for the next EXEC. */
  public <K> Reply watch(Table<K, byte[]> table, Request request, int from, IntFunction<K> keyAt) {
    return multi.watch(table, request, from, keyAt);
  }

  /** Lets those that wait for records have them, before a command of this session takes any. */
  public void yieldToWaiters() {
    if (!multi.isExecuting()) {
      lines.serve();
    }
  }

  /**
   * Takes records now, or else has the session wait for them. It does not wait inside EXEC, and a
   * client that is leaving gets none. The reply is void if {@link #waiting} then gives a wait.
   *
   * @param millis how long it may wait, or 0 for ever
   */
  public Reply takeOrWait(RawTable table, Wait.Taker taker, long millis, Request request) {
    boolean alone = !multi.isExecuting();
    if (alone && leaving) {
      return Reply.NULL_ARRAY;
    } else if (taker.canTake()) {
      return taker.take();
    } else if (alone) {
      // Its words are held as they came, as its topic, and as keys.
      wait = new Wait(table, taker, millis, 4 * request.weight(), this, lines);
      lines.join(wait);
    }
    return Reply.NULL_ARRAY;
  }

  /** Returns the wait that stands before the next request, or null. */
  public @Nullable Wait waiting() {
    return wait;
  }

  /** Forgets a wait that has its answer. */
  public void endWait() {
    wait = null;
  }

  /** Notes that the client may read no more replies. Any thread may call it. */
  public void leave() {
    leaving = true;
  }

  public boolean isLeaving() {
    return leaving;
  }

  /** Returns the plain keys, which are read-only inside {@link #consistently}. */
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
