package io.tridex.server.internal.keys;

import io.tridex.Scan;
import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Glob;
import io.tridex.server.internal.command.LargeArrays;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Walking over the plain keys. */
final class SearchCommands {
  private static final int SCAN_STEP = 64;

  /** COUNT is a hint: a step of SCAN ends once it has looked at this much. */
  private static final int MOST_SCANNED_BYTES = 4 << 20;

  private final Store store;
  private final Table<byte[], byte[]> plainKeys;

  SearchCommands(Store store, Table<byte[], byte[]> plainKeys) {
    this.store = store;
    this.plainKeys = plainKeys;
  }

  Reply keys(Session session, Request request) {
    Glob glob = new Glob(request.bytes(1));
    Function<Snapshot, Stream<Reply>> matches =
        snapshot ->
            snapshot.table(plainKeys).inserted().stream()
                .map(Map.Entry::getKey)
                .filter(glob::matches)
                .map(Reply::of);
    return LargeArrays.streamed(
        store,
        request,
        snapshot ->
            glob.matchesAll() ? snapshot.table(plainKeys).size() : matches.apply(snapshot).count(),
        matches);
  }

  Reply scan(Session session, Request request) {
    long cursor = cursor(request);
    long count = 10;
    Glob glob = Glob.ANY;
    boolean strings = true;
    for (int i = 2; i < request.size(); i += 2) {
      switch (request.keyword(i)) {
        case "count" -> count = request.integer(i + 1);
        case "match" -> glob = new Glob(request.bytes(i + 1));
        case "type" -> strings = request.keyword(i + 1).equals("string");
        default -> throw CommandException.syntax();
      }
      if (count < 1) {
        throw CommandException.syntax();
      }
    }
    // No cursor from 2^63 on is ever handed out; it lies past the end.
    return strings && cursor >= 0 ? step(session, cursor, count, glob) : page(0, List.of());
  }

  private static Reply step(Session session, long start, long count, Glob glob) {
    List<Reply> found = new ArrayList<>();
    long cursor = start;
    long left = count;
    long bytes = 0;
    do {
      Scan<byte[]> scan = session.keys().scan(cursor, (int) Math.min(left, SCAN_STEP));
      for (byte[] key : scan.keys()) {
        bytes += Reply.OVERHEAD + key.length;
        if (glob.matches(key)) {
          found.add(Reply.of(key));
        }
      }
      left -= SCAN_STEP;
      cursor = scan.next();
    } while (cursor != 0 && left > 0 && bytes < MOST_SCANNED_BYTES);
    return page(cursor, found);
  }

  private static Reply page(long cursor, List<Reply> keys) {
    return Reply.array(Reply.of(Long.toString(cursor)), Reply.array(keys));
  }

  private static long cursor(Request request) {
    try {
      return Long.parseUnsignedLong(request.keyword(1));
    } catch (NumberFormatException e) {
      throw new CommandException("ERR invalid cursor");
    }
  }
}
