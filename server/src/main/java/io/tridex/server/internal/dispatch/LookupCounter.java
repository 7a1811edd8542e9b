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
    add(table, (session, request, reply) -> value(reply), "get getset getdel getex td.get");
    add(table, (session, request, reply) -> oldValue(request, 3, reply), "set");
    add(table, (session, request, reply) -> oldValue(request, 4, reply), "td.put");
    add(table, this::presence, "exists touch");
    add(table, this::type, "type");
    add(table, this::expiry, "ttl pttl expiretime pexpiretime td.pttl");
    add(table, this::firstKey, "strlen getrange copy");
    for (String name : List.of("mget", "td.mget")) {
      table.wrap(name, handler -> (session, request) -> values(handler.run(session, request)));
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

  private void value(Reply reply) {
    counts.countLookup(!(reply instanceof Reply.Null));
  }

  /** For a write that reads only if GET is among its options. */
  private void oldValue(Request request, int firstOption, Reply reply) {
    for (int i = firstOption; i < request.size(); i++) {
      if (request.bytes(i).length == 3 && request.keyword(i).equals("get")) {
        value(reply);
        return;
      }
    }
  }

  /** Values that are streamed are counted as they go out. */
  private Reply values(Reply reply) {
    if (!(reply instanceof Reply.Streamed all)) {
      ((Reply.Aggregate) reply).elements().forEach(this::value);
      return reply;
    }
    try {
      return new Reply.Streamed(
          all.count(), () -> all.source().get().peek(this::value), all.onRelease(), all.weight());
    } catch (Error e) {
      all.release();
      throw e;
    }
  }

  private void presence(Session session, Request request, Reply reply) {
    long found = ((Reply.Int) reply).value();
    counts.countLookups(found, request.size() - 1 - found);
  }

  private void type(Session session, Request request, Reply reply) {
    counts.countLookup(!Arrays.equals(((Reply.Line) reply).text(), noType));
  }

  private void expiry(Session session, Request request, Reply reply) {
    counts.countLookup(((Reply.Int) reply).value() != NO_KEY);
  }

  /** For replies that are empty or zero if the key is absent, and also for other reasons. */
  private void firstKey(Session session, Request request, Reply reply) {
    boolean nothing =
        reply instanceof Reply.Bulk part
            ? part.bytes().length == 0
            : ((Reply.Int) reply).value() == 0;
    counts.countLookup(!nothing || session.keys().containsKey(request.bytes(1)));
  }
}
