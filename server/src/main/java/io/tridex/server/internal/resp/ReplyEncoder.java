package io.tridex.server.internal.resp;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Queues one connection's replies and turns them into bytes, a chunk at a time. */
public final class ReplyEncoder {
  /** The size of the array that {@link #encode} fills. */
  public static final int CHUNK_BYTES = 64 << 10;

  /** Past this point a chunk may lack room for a line, which is never split. */
  private static final int NEARLY_FULL = CHUNK_BYTES - Reply.MAX_LINE_BYTES - 8;

  private static final int VERBATIM_PREFIX = "txt:".length();

  /** A stream's batch of records, and the pages that its snapshot keeps, roughly. */
  private static final int OPEN_STREAM_WEIGHT = 1 << 20;

  /** An array that has been begun. {@code onEnd} is null unless it is streamed. */
  private record Open(Iterator<Reply> rest, @Nullable Runnable onEnd) {}

  /** The first reply stays here until its last byte is encoded. */
  private final Deque<Reply> queue = new ArrayDeque<>();

  private final Deque<Open> open = new ArrayDeque<>(2);
  private boolean begun;
  private byte @Nullable [] body;
  private int bodyAt;
  private long weight;
  private int version = 2;

  public void add(Reply reply) {
    queue.add(reply);
    weight += reply.weight();
  }

  public boolean isEmpty() {
    return queue.isEmpty();
  }

  /** Returns about how much heap the waiting replies hold. */
  public long weight() {
    return weight + (isStreaming() ? OPEN_STREAM_WEIGHT + (body == null ? 0 : body.length) : 0);
  }

  /** Returns whether the next bytes come from a stream, and so may take long to make. */
  public boolean isStreaming() {
    Open innermost = open.peek();
    return innermost != null && innermost.onEnd != null;
  }

  /** Fills a chunk and returns its length. Stops at a stream unless it may read from one. */
  public int encode(byte[] chunk, boolean mayStream) {
    int at = 0;
    while (at < NEARLY_FULL && !queue.isEmpty() && (mayStream || !isStreaming())) {
      if (body != null) {
        at = continueBody(body, chunk, at);
      } else if (!begun) {
        begun = true;
        at = begin(queue.element(), chunk, at);
      } else if (open.element().rest.hasNext()) {
        at = begin(open.element().rest.next(), chunk, at);
      } else {
        end(open.pop());
      }
      if (body == null && open.isEmpty()) {
        weight -= queue.remove().weight();
        begun = false;
      }
    }
    return at;
  }

  /** Drops all that waits. */
  public void release() {
    open.forEach(ReplyEncoder::end);
    open.clear();
    queue.forEach(Reply::release);
    queue.clear();
    body = null;
    weight = 0;
  }

  private static void end(Open array) {
    if (array.onEnd != null) {
      array.onEnd.run();
    }
  }

  private int begin(Reply reply, byte[] chunk, int at) {
    if (reply instanceof Reply.Line line) {
      chunk[at] = (byte) line.type();
      System.arraycopy(line.text(), 0, chunk, at + 1, line.text().length);
      return endLine(chunk, at + 1 + line.text().length);
    } else if (reply instanceof Reply.Bulk bulk) {
      body = bulk.bytes();
      bodyAt = bulk.verbatim() && version == 2 ? VERBATIM_PREFIX : 0;
      return header(bulk.verbatim() && version == 3 ? '=' : '$', body.length - bodyAt, chunk, at);
    } else if (reply instanceof Reply.Int number) {
      return header(':', number.value(), chunk, at);
    } else if (reply instanceof Reply.Null absent) {
      chunk[at] = '_';
      return version == 3 ? endLine(chunk, at + 1) : header(absent.type(), -1, chunk, at);
    } else if (reply instanceof Reply.Aggregate aggregate) {
      List<Reply> elements = aggregate.elements();
      open.push(new Open(elements.iterator(), null));
      return aggregate.map() && version == 3
          ? header('%', elements.size() / 2, chunk, at)
          : header('*', elements.size(), chunk, at);
    } else if (reply instanceof Reply.Streamed streamed) {
      LazyElements lazy = new LazyElements(streamed);
      open.push(new Open(lazy, lazy::close));
      return header('*', streamed.count(), chunk, at);
    }
    Reply.Switch change = (Reply.Switch) reply;
    version = change.version();
    return begin(change.first(), chunk, at);
  }

  private int continueBody(byte[] bytes, byte[] chunk, int at) {
    int length = Math.min(bytes.length - bodyAt, CHUNK_BYTES - 2 - at);
    System.arraycopy(bytes, bodyAt, chunk, at, length);
    bodyAt += length;
    if (bodyAt < bytes.length) {
      return at + length;
    }
    body = null;
    return endLine(chunk, at + length);
  }

  private static int header(char type, long number, byte[] chunk, int start) {
    int at = start;
    chunk[at++] = (byte) type;
    if (number < 0) {
      chunk[at++] = '-';
    }
    for (long rest = number / 10; rest != 0; rest /= 10) {
      at++;
    }
    int digit = at;
    long rest = number;
    do {
      chunk[digit--] = (byte) ('0' + Math.abs(rest % 10));
      rest /= 10;
    } while (rest != 0);
    return endLine(chunk, at + 1);
  }

  private static int endLine(byte[] chunk, int at) {
    chunk[at] = '\r';
    chunk[at + 1] = '\n';
    return at + 2;
  }

  /** Opens a stream at its first use, which is on a thread that may wait for it. */
  private static final class LazyElements implements Iterator<Reply> {
    private final Reply.Streamed reply;
    private Stream<Reply> stream = Stream.empty();
    private @Nullable Iterator<Reply> elements;
    private long taken;

    LazyElements(Reply.Streamed reply) {
      this.reply = reply;
    }

    @Override
    public boolean hasNext() {
      return taken < reply.count();
    }

    @Override
    public Reply next() {
      if (elements == null) {
        stream = reply.source().get();
        elements = stream.iterator();
      }
      taken++;
      return elements.next();
    }

    void close() {
      stream.close();
      reply.release();
    }
  }
}
