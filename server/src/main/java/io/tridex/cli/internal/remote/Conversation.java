package io.tridex.cli.internal.remote;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.PasswordFile;
import io.tridex.cli.internal.text.Visible;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a Tridex server, made when it is first needed. Only the greeting has a time
 * limit, since a count or the building of an index takes as long as the table asks.
 */
final class Conversation implements AutoCloseable {
  private static final int GREETING_SECONDS = 5;

  /** The connection ended while it was in use. */
  static final class Lost extends Failure {
    private static final long serialVersionUID = 1L;

    Lost(String message) {
      super(message);
    }
  }

  private interface Step<R> {
    R take(RespStream stream) throws IOException;
  }

  private final Endpoint endpoint;
  private final @Nullable String password;
  private @Nullable RespStream stream;

  /** The timer's thread closes it to end a greeting that takes too long. */
  private volatile @Nullable Closeable socket;

  /** The elements of the last array that have not been read. */
  private long unread;

  Conversation(Endpoint endpoint, @Nullable String password) {
    this.endpoint = endpoint;
    this.password = password;
  }

  Answer call(Object... words) {
    send(List.of(words));
    return read();
  }

  /** Sends a request, at the latest when a reply is next read. */
  void send(List<?> words) {
    if (unread > 0) {
      // The rest may be a whole table, and a new connection is cheaper than that.
      close();
    }
    talk(
        to -> {
          to.send(words);
          return to;
        });
  }

  /** Reads the next reply, or the next element after {@link #beginArray}. */
  Answer read() {
    unread = Math.max(0, unread - 1);
    return talk(
        from -> {
          from.flush();
          return from.read();
        });
  }

  /** Reads the start of an array of any size, whose elements need not all be read. */
  long beginArray() {
    unread =
        talk(
            from -> {
              from.flush();
              return from.readLength();
            });
    return unread;
  }

  /** Hangs up, which also discards an open transaction. The next request connects again. */
  @Override
  public void close() {
    closeSocket();
    stream = null;
    unread = 0;
  }

  private <R> R talk(Step<R> step) {
    if (stream == null) {
      stream = connect();
    }
    try {
      return step.take(stream);
    } catch (IOException e) {
      close();
      throw new Lost("Lost the server at %s: %s".formatted(endpoint, reason(e)));
    }
  }

  private RespStream connect() {
    AtomicBoolean settled = new AtomicBoolean();
    Timer timer = new Timer("tridex-greeting", true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            if (!settled.getAndSet(true)) {
              closeSocket();
            }
          }
        },
        TimeUnit.SECONDS.toMillis(GREETING_SECONDS));
    boolean reached = false;
    try {
      RespStream opened = new RespStream(endpoint.connect(fresh -> socket = fresh));
      reached = true;
      greet(opened);
      settled.set(true);
      return opened;
    } catch (IOException e) {
      close();
      String problem = settled.get() ? "no answer in " + GREETING_SECONDS + " seconds" : reason(e);
      String advice =
          reached || e instanceof ProtocolException
              ? endpoint.advice()
              : ". Is 'tridex serve' running there?";
      throw new Failure("Cannot talk to a server at " + endpoint + ": " + problem + advice);
    } catch (Failure e) {
      close();
      throw e;
    } finally {
      timer.cancel();
    }
  }

  /** The password goes only to what speaks the protocol and asks for it. */
  private void greet(RespStream server) throws IOException {
    Answer hello;
    try {
      hello = ask(server, "HELLO", "2");
    } catch (ErrorReply e) {
      if (!e.hasCode("NOAUTH")) {
        throw new Failure("The server at %s refused: %s".formatted(endpoint, e.line()));
      }
      hello = logIn(server);
    }
    String name = hello.field("server").text();
    if (!name.equals("tridex")) {
      throw new Failure(
          "What answers at %s is %s, not a Tridex server".formatted(endpoint, Visible.quote(name)));
    }
  }

  private Answer logIn(RespStream server) throws IOException {
    if (password == null || password.isEmpty()) {
      throw new Failure(
          "The server at %s wants its password; add --password-file FILE or set %s"
              .formatted(endpoint, PasswordFile.VARIABLE));
    }
    try {
      return ask(server, "HELLO", "2", "AUTH", "default", password);
    } catch (ErrorReply e) {
      throw e.hasCode("WRONGPASS")
          ? new Failure("The password is wrong for the server at " + endpoint)
          : e;
    }
  }

  private static Answer ask(RespStream server, String... words) throws IOException {
    server.send(List.of(words));
    server.flush();
    return server.read();
  }

  private static String reason(IOException e) {
    return e instanceof EOFException || e.getMessage() == null
        ? "it closed the connection"
        : e.getMessage();
  }

  private void closeSocket() {
    Closeable open = socket;
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException e) {
      // Nothing more is expected of this connection.
    }
  }
}
