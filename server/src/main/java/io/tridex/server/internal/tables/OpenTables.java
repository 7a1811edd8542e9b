package io.tridex.server.internal.tables;

import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.error.SchemaException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Tables by name, kept open because opening one costs more than most commands. */
final class OpenTables {
  /** Carries out a request whose first argument names a table. */
  interface TableHandler {
    Reply run(Session session, RawTable table, Request request);
  }

  /** Tables that the application has dropped are never asked for again, and must not pile up. */
  private static final int MOST_OPEN = 4096;

  private final Store store;
  private final Map<String, RawTable> open = new ConcurrentHashMap<>();

  OpenTables(Store store) {
    this.store = store;
  }

  Reply run(TableHandler handler, Session session, Request request) {
    String name = request.text(1);
    RawTable known = open.get(name);
    if (known != null) {
      try {
        return handler.run(session, known, request);
      } catch (SchemaException | IllegalArgumentException e) {
        // The name may stand for another table by now. A failed command has changed nothing.
        open.remove(name, known);
      }
    }
    RawTable table = store.rawTable(name);
    if (open.size() >= MOST_OPEN) {
      open.clear();
    }
    open.put(name, table);
    return handler.run(session, table, request);
  }
}
