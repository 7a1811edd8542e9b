package io.tridex.server.internal.tables;

import io.tridex.Page;
import io.tridex.RawTable;
import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.View;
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
import java.util.stream.Stream;

/** Runs of records, in the order of an index. */
final class RangeCommands {
  private static final int DEFAULT_PAGE = 100;
  private static final int MOST_PAGE_BYTES = 8 << 20;

  /** A page is read in steps of about this much, since the sizes of its records are not known. */
  private static final int STEP_BYTES = 256 << 10;

  private static final int MOST_STEP_RECORDS = 16;

  private final Store store;

  RangeCommands(Store store) {
    this.store = store;
  }

  Reply range(Session session, RawTable table, Request request) {
    Range range = new Range(request, 3, Set.of("rev", "skip", "limit"));
    long skip = range.number("skip", 0);
    long limit = range.number("limit", Long.MAX_VALUE);
    return records(table, request, state -> range.in(state).skip(skip).limit(limit));
  }

  Reply pop(Session session, RawTable table, Request request) {
    Range range = new Range(request, 3, Set.of("rev", "limit"));
    long limit = range.number("limit", 1);
    Reply records = records(table, request, state -> range.in(state).limit(limit));
    try {
      range.in(table).limit(limit).removeAll();
    } catch (RuntimeException | Error e) {
      records.release();
      throw e;
    }
    return records;
  }

  Reply count(Session session, RawTable table, Request request) {
    return Reply.of(new Range(request, 3, Set.of()).in(table).count());
  }

  Reply rank(Session session, RawTable table, Request request) {
    View<Object, byte[]> view = new Range(request, 4, Set.of("rev")).in(table);
    long rank = view.rankOf(RecordCommands.key(table, request, 3));
    return rank < 0 ? Reply.NULL : Reply.of(rank);
  }

  Reply page(Session session, RawTable table, Request request) {
    Range range = new Range(request, 3, Set.of("rev", "after", "limit"));
    long limit = range.number("limit", DEFAULT_PAGE);
    if (limit == 0) {
      throw new CommandException("ERR value is out of range, must be positive");
    }
    try (Snapshot snapshot = store.snapshot()) {
      View<Object, byte[]> view = range.in(snapshot.table(table));
      List<Reply> elements = new ArrayList<>();
      String cursor = range.text("after");
      long bytes = 0;
      long step = 1;
      do {
        Page<Object, byte[]> page =
            view.page(cursor, (int) Math.min(step, limit - elements.size() / 2));
        List<Reply> more = flat(table, page.entries().stream()).toList();
        elements.addAll(more);
        bytes += more.stream().mapToLong(Reply::weight).sum();
        cursor = page.next();
        step = Math.min(MOST_STEP_RECORDS, 1 + STEP_BYTES * (elements.size() / 2L) / (bytes + 1));
      } while (cursor != null && elements.size() / 2 < limit && bytes < MOST_PAGE_BYTES);
      return Reply.array(Reply.of(cursor), Reply.array(elements));
    }
  }

  private Reply records(
      RawTable table, Request request, Function<RawTable, View<Object, byte[]>> view) {
    return LargeArrays.heldOr(
        flat(table, view.apply(table).stream()),
        () ->
            LargeArrays.streamed(
                store,
                request,
                snapshot -> 2 * view.apply(snapshot.table(table)).count(),
                snapshot -> flat(table, view.apply(snapshot.table(table)).stream())));
  }

  private static Stream<Reply> flat(RawTable table, Stream<Map.Entry<Object, byte[]>> entries) {
    return entries.mapMulti(
        (entry, out) -> {
          out.accept(WireKeys.format(table.keyType(), entry.getKey()));
          out.accept(Reply.of(entry.getValue()));
        });
  }
}
