package io.tridex.server.internal.net;

import io.netty.buffer.ByteBuf;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.dispatch.Dispatcher;
import io.tridex.server.internal.resp.ProtocolException;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.resp.RequestParser;
import io.tridex.server.internal.session.Session;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * What a client has sent and the server has not yet run. Bytes are parsed only when their turn is
 * near, so the limits before AUTH never hit a request that follows it in a pipeline.
 */
final class Inbox {
  private static final int MOST_PARSED_BYTES = 256 << 10;

  private final RequestParser parser;
  private final Session session;
  private final Dispatcher dispatcher;

  /** Lent to another thread, with the session, for the length of a turn. */
  private final Queue<Request> parsed = new ArrayDeque<>();

  private boolean shut;
  private @Nullable Reply complaint;
  private boolean sawHttp;

  Inbox(Session session, Dispatcher dispatcher, long maxRequestBytes) {
    this.session = session;
    this.dispatcher = dispatcher;
    this.parser = new RequestParser(maxRequestBytes);
  }

  void add(ByteBuf bytes) {
    if (!shut) {
      parser.feed(bytes);
    }
  }

  /** Returns the next request without taking it, or null if no whole one has come. */
  @Nullable Request peek() {
    if (session.hasQuit()) {
      clear();
    }
    return parsed.isEmpty() ? parse() : parsed.peek();
  }

  Request take() {
    return parsed.remove();
  }

  /** Parses ahead, and returns the queue for a turn to take from. */
  Queue<Request> lend() {
    long bytes = parsedWeight();
    while (bytes < MOST_PARSED_BYTES) {
      Request request = parse();
      if (request == null) {
        break;
      }
      bytes += request.weight();
    }
    return parsed;
  }

  /** Ignores all further bytes. Those that have come are still served. */
  void shut() {
    shut = true;
  }

  boolean isShut() {
    return shut;
  }

  boolean sawHttp() {
    return sawHttp;
  }

  /** Returns, once, the protocol error that follows the last good request. */
  @Nullable Reply takeComplaint() {
    Reply reply = complaint;
    complaint = null;
    return reply;
  }

  void clear() {
    shut = true;
    complaint = null;
    parser.clear();
    parsed.clear();
  }

  int unparsedBytes() {
    return parser.unread();
  }

  long unparsedWeight() {
    return parser.weight();
  }

  long parsedWeight() {
    long bytes = 0;
    for (Request request : parsed) {
      bytes += request.weight();
    }
    return bytes;
  }

  private @Nullable Request parse() {
    try {
      byte[][] words = parser.next(session.isAuthenticated());
      if (words == null) {
        return null;
      }
      Request request = dispatcher.request(words);
      if (request.isHttp()) {
        sawHttp = true;
        clear();
        return null;
      }
      parsed.add(request);
      return request;
    } catch (ProtocolException e) {
      shut = true;
      complaint = e.reply();
      parser.clear();
      return null;
    }
  }
}
