package io.tridex.server.internal.tables;

import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.View;
import io.tridex.server.internal.command.LargeArrays;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import io.tridex.server.internal.session.Wait;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One TD.POP: it takes the first records of a query, each once. It runs in a transaction. */
final class Pop implements Wait.Taker {
  private static final Set<String> OPTIONS = Set.of("rev", "limit", "block");

  private final Store store;
  private final RawTable table;
  private final Request request;
  private final Query query;
  private final Entries entries;
  private final long limit;
  private final String topic;

  private Pop(Store store, RawTable table, Request request) {
    this.store = store;
    this.table = table;
    this.request = request;
    this.query = new Query(request, 3, OPTIONS);
    this.limit = query.number("limit", 1);
    this.entries = query.in(table);
    this.topic = query.has("block") ? query.topic() : "";
  }

  static Reply run(Store store, Session session, RawTable table, Request request) {
    Pop pop = new Pop(store, table, request);
    long millis = pop.query.number("block", 0);
    session.yieldToWaiters();
    return pop.query.has("block") && pop.limit > 0
        ? session.takeOrWait(table, pop, millis, request)
        : pop.take();
  }

  @Override
  public String topic() {
    return topic;
  }

  @Override
  public boolean canTake() {
    return !entries.isEmpty();
  }

  @Override
  public Reply take() {
    // An iterator reads ahead, so it is told the limit, which only repeats make too few.
    Set<ByteBuffer> seen = new HashSet<>();
    Entries first = entries.window(0, limit);
    Reply held = hold(first, seen);
    if (held != null && seen.size() < limit && seen.size() < first.count()) {
      seen.clear();
      held = hold(entries, seen);
    }
    if (held == null) {
      return takeMany();
    }
    store.transaction(() -> entries.removeFirst(seen.size()));
    return held;
  }

  /** Returns the reply for the first records, or null if it is too large to hold. */
  private @Nullable Reply hold(Entries source, Set<ByteBuffer> seen) {
    Stream<Map.Entry<Object, byte[]>> distinct =
        source.stream(null)
            .filter(
                entry ->
                    seen.add(ByteBuffer.wrap(WireKeys.bytes(table.keyType(), entry.getKey()))));
    return LargeArrays.held(WireKeys.flat(table, distinct.limit(limit), false));
  }

  /** The reply is read later, from the moment before the removal. */
  private Reply takeMany() {
    return LargeArrays.streamed(
        store,
        request,
        snapshot -> 2 * store.transaction(() -> entries.removeFirst(limit)),
        snapshot -> WireKeys.flat(table, distinct(snapshot.table(table)), false));
  }

  /** It keeps one bit for each record of the table, where a set would keep the keys. */
  private Stream<Map.Entry<Object, byte[]>> distinct(RawTable before) {
    View<Object, byte[]> inserted = before.inserted();
    Map<Long, BitSet> seen = new HashMap<>();
    return query.in(before).stream(null)
        .filter(
            entry -> {
              long rank = inserted.rankOf(entry.getKey());
              BitSet block = seen.computeIfAbsent(rank >> 12, number -> new BitSet());
              int bit = (int) rank & 0xfff;
              boolean fresh = !block.get(bit);
              block.set(bit);
              return fresh;
            });
  }
}
