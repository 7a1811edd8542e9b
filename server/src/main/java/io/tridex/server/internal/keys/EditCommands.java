package io.tridex.server.internal.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Plain values as runs of bytes and as counters. */
final class EditCommands {
  private static final byte[] EMPTY = {};
  private static final byte[] ZERO = {'0'};

  private final long maxValueBytes;

  EditCommands(long maxValueBytes) {

    this.maxValueBytes = maxValueBytes;
  }

  Reply length(Session session, Request request) {
    return Reply.of(orEmpty(session.keys().get(request.bytes(1))).length);
  }

  Reply getRange(Session session, Request request) {
    long start = request.integer(2);
    long end = request.integer(3);
    byte[] value = orEmpty(session.keys().get(request.bytes(1)));
    long from = start < 0 ? Math.max(0, value.length + start) : start;
    long last = Math.min(value.length - 1, end < 0 ? Math.max(0, value.length + end) : end);
    boolean empty = from > last || (start < 0 && end < start);
    return Reply.of(empty ? EMPTY : Arrays.copyOfRange(value, (int) from, (int) last + 1));
  }

  Reply append(Session session, Request request) {
    byte[] value =
        edit(session, request, old -> overlay(orEmpty(old), orEmpty(old).length, request.bytes(2)));
    return Reply.of(value.length);
  }

  Reply setRange(Session session, Request request) {
    long offset = request.integer(2);
    byte[] part = request.bytes(3);
    if (offset < 0) {
      throw new CommandException("ERR offset is out of range");
    } else if (part.length == 0) {
      return length(session, request);
    }
    byte[] value = edit(session, request, old -> overlay(orEmpty(old), offset, part));
    return Reply.of(value.length);
  }

  Reply increment(Session session, Request request) {
    return add(session, request, request.size() == 2 ? 1 : request.integer(2));
  }

  Reply decrement(Session session, Request request) {
    long amount = request.size() == 2 ? 1 : request.integer(2);
    if (amount == Long.MIN_VALUE) {
      throw new CommandException("ERR decrement would overflow");
    }
    return add(session, request, -amount);
  }

  Reply incrementByFloat(Session session, Request request) {
    return Reply.of(
        edit(session, request, old -> LongDouble.add(old == null ? ZERO : old, request.bytes(2))));
  }

  /** Replaces the value, or null for none, by a function of it. Keeps the expiry. */
  private static byte[] edit(
      Session session, Request request, UnaryOperator<byte @Nullable []> function) {
    return requireNonNull(
        session.keys().compute(request.bytes(1), (key, old) -> function.apply(old)));
  }

  private static Reply add(Session session, Request request, long amount) {
    byte[] sum =
        edit(
            session,
            request,
            old -> {
              try {
                long value = Math.addExact(old == null ? 0 : Request.integer(old), amount);
                return Long.toString(value).getBytes(US_ASCII);
              } catch (ArithmeticException e) {
                throw new CommandException("ERR increment or decrement would overflow");
              }
            });
    return Reply.of(Request.integer(sum));
  }

  private byte[] overlay(byte[] old, long offset, byte[] part) {
    if (offset > maxValueBytes - part.length) {
      throw new CommandException("ERR string exceeds maximum allowed size (proto-max-bulk-len)");
    }
    byte[] value = Arrays.copyOf(old, Math.max(old.length, (int) offset + part.length));
    System.arraycopy(part, 0, value, (int) offset, part.length);
    return value;
  }

  private static byte[] orEmpty(byte @Nullable [] value) {
    return value == null ? EMPTY : value;
  }
}
