package io.tridex.server.internal.tables;

import io.tridex.RawTable;
import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.LargeArrays;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reading runs of records, in the order of an index. */
final class RangeCommands {
  private static final int DEFAULT_PAGE = 100;
  private static final int MOST_PAGE_BYTES = 8 << 20;
  private static final Set<String> OF_RANGE = Set.of("rev", "skip", "limit", "keysonly");
  private static final Set<String> OF_PAGE = Set.of("rev", "after", "limit", "keysonly");
  private static final Set<String> OF_WINDOW = Set.of("rev", "skip", "limit");

  private final Store store;

  RangeCommands(Store store) {
    this.store = store;
  }

  Reply range(Session session, RawTable table, Request request) {
    Query query = new Query(request, 3, OF_RANGE);
    boolean keysOnly = query.has("keysonly");
    Function<RawTable, Stream<Reply>> elements =
        state -> WireKeys.flat(table, query.window(state).stream(null), keysOnly);
    Supplier<Reply> streamed =
        () ->
            LargeArrays.streamed(
                store,
                request,
                snapshot -> (keysOnly ? 1 : 2) * query.window(snapshot.table(table)).count(),
                snapshot -> elements.apply(snapshot.table(table)));
    return read(query, table, state -> LargeArrays.heldOr(elements.apply(state), streamed));
  }

  Reply count(Session session, RawTable table, Request request) {
    Query query = new Query(request, 3, OF_WINDOW);
    return read(query, table, state -> Reply.of(query.window(state).count()));
  }

  Reply sum(Session session, RawTable table, Request request) {
    Query query = new Query(request, 3, OF_WINDOW);
    if (!query.hasWeights(table)) {
      throw new CommandException(
          "ERR neither the first index nor one after AND keeps sums; make one with TD.INDEX ... SUM field");
    }
    try {
      return read(query, table, state -> Reply.of(query.window(state).sum()));
    } catch (ArithmeticException e) {
      throw new CommandException("ERR the sum does not fit 64 bits");
    }
  }

  Reply explain(Session session, RawTable table, Request request) {
    Query query = new Query(request, 3, OF_WINDOW);
    return read(query, table, state -> Reply.verbatim(query.window(state).explain()));
  }

  Reply rank(Session session, RawTable table, Request request) {
    Query query = new Query(request, 4, Set.of("rev"));
    return read(
        query,
        table,
        state -> {
          long rank = query.in(state).rankOf(RecordCommands.key(table, request, 3));
          return rank < 0 ? Reply.NULL : Reply.of(rank);
        });
  }

  Reply page(Session session, RawTable table, Request request) {
    Query query = new Query(request, 3, OF_PAGE);
    long limit = query.number("limit", DEFAULT_PAGE);
    if (limit == 0) {
      throw new CommandException("ERR value is out of range, must be positive");
    }
    String after = query.text("after");
    try (Snapshot snapshot = store.snapshot()) {
      Entries entries = query.in(snapshot.table(table));
      List<Map.Entry<Object, byte[]>> page = new ArrayList<>();
      long bytes = 0;
      // The sizes of the records are not known beforehand, so they tell how many make a page.
      try (Stream<Map.Entry<Object, byte[]>> all = entries.stream(after)) {
        for (var next = all.iterator();
            page.size() < limit && bytes < MOST_PAGE_BYTES && next.hasNext(); ) {
          Map.Entry<Object, byte[]> entry = next.next();
          page.add(entry);
          bytes +=
              WireKeys.format(table.keyType(), entry.getKey()).weight()
                  + Reply.OVERHEAD
                  + entry.getValue().length;
        }
      }
      return Reply.array(
          page.isEmpty() ? Reply.NULL : Reply.of(entries.cursorAfter(after, page.size())),
          Reply.array(WireKeys.flat(table, page.stream(), query.has("keysonly")).toList()));
    }
  }

  /** Reads from one state. A single view does so by itself. */
  private Reply read(Query query, RawTable table, Function<RawTable, Reply> reading) {
    if (!query.hasParts()) {
      return reading.apply(table);
    }
    try (Snapshot snapshot = store.snapshot()) {
      return reading.apply(snapshot.table(table));
    }
  }
}
