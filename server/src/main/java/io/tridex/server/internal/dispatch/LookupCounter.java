package io.tridex.server.internal.dispatch;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tridex.server.internal.command.CommandCounts;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.util.Arrays;
import java.util.List;

/**
 * Counts the hits and misses of the commands that read by key. It tells them from the replies, so
 * that no handler has to, and the lookups that a write makes for itself stay out, as in Redis.
 */
final class LookupCounter {
  /** Counts the lookups behind a command's reply. */
  private interface Rule {
    void count(Session session, Request request, Reply reply);
  }

  /** What TTL and its kin give for an absent key. */
  private static final int NO_KEY = -2;

  private final CommandCounts counts;
  private final byte[] noType = "none".getBytes(US_ASCII);

  LookupCounter(CommandCounts counts) {
    this.counts = counts;
  }

  void addTo(CommandTable table) {
    add(
        table,
        (session, request, reply) -> value(session, reply),
        "get getset getdel getex td.get");
    add(table, (session, request, reply) -> oldValue(session, request, 3, reply), "set");
    add(table, (session, request, reply) -> oldValue(session, request, 4, reply), "td.put");
    add(table, LookupCounter::presence, "exists touch");
    add(table, this::type, "type");
    add(table, LookupCounter::expiry, "ttl pttl expiretime pexpiretime td.pttl");
    add(table, LookupCounter::firstKey, "strlen getrange copy");
    for (String name : List.of("mget", "td.mget")) {
      table.wrap(
          name, handler -> (session, request) -> values(session, handler.run(session, request)));
    }
  }

  private static void add(CommandTable table, Rule rule, String names) {
    for (String name : names.split(" ", -1)) {
      table.wrap(
          name,
          handler ->
              (session, request) -> {
                Reply reply = handler.run(session, request);
                rule.count(session, request, reply);
                return reply;
              });
    }
  }

  private static void count(Session session, boolean found) {
    session.meter().countLookups(found ? 1 : 0, found ? 0 : 1);
  }

  private static void value(Session session, Reply reply) {
    count(session, !(reply instanceof Reply.Null));
  }

  /** For a write that reads only if GET is among its options. */
  private static void oldValue(Session session, Request request, int firstOption, Reply reply) {
    for (int i = firstOption; i < request.size(); i++) {
      if (request.bytes(i).length == 3 && request.keyword(i).equals("get")) {
        value(session, reply);
        return;
      }
    }
  }

  private Reply values(Session session, Reply reply) {
    if (!(reply instanceof Reply.Streamed all)) {
      for (Reply element : ((Reply.Aggregate) reply).elements()) {
        value(session, element);
      }
      return reply;
    }
    try {
      return new Reply.Streamed(
          all.count(),
          () -> all.source().get().peek(this::streamed),
          all.onRelease(),
          all.weight());
    } catch (Error e) {
      all.release();
      throw e;
    }
  }

  /** Counts a value as it goes out, which is after the burst of its request. */
  private void streamed(Reply value) {
    long absent = value instanceof Reply.Null ? 1 : 0;
    counts.countLookups(1 - absent, absent);
  }

  private static void presence(Session session, Request request, Reply reply) {
    long found = ((Reply.Int) reply).value();
    session.meter().countLookups(found, request.size() - 1 - found);
  }

  private void type(Session session, Request request, Reply reply) {
    count(session, !Arrays.equals(((Reply.Line) reply).text(), noType));
  }

  private static void expiry(Session session, Request request, Reply reply) {
    count(session, ((Reply.Int) reply).value() != NO_KEY);
  }

  /** For replies that are empty or zero if the key is absent, and also for other reasons. */
  private static void firstKey(Session session, Request request, Reply reply) {
    boolean nothing =
        reply instanceof Reply.Bulk part
            ? part.bytes().length == 0
            : ((Reply.Int) reply).value() == 0;
    count(session, !nothing || session.keys().containsKey(request.bytes(1)));
  }
}
