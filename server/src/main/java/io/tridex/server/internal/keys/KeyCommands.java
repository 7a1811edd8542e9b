package io.tridex.server.internal.keys;

import static java.util.Objects.requireNonNull;

import io.tridex.Store;
import io.tridex.Table;
import io.tridex.View;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Deadline;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** Plain keys, whatever their values. */
final class KeyCommands {
  private final Store store;

  KeyCommands(Store store) {
    this.store = store;
  }

  Reply delete(Session session, Request request) {
    if (request.size() == 2) {
      return Reply.of(session.keys().remove(request.bytes(1)));
    }
    return store.transaction(
        () -> Reply.of(request.from(1).stream().filter(session.keys()::remove).count()));
  }

  Reply exists(Session session, Request request) {
    if (request.size() == 2) {
      return Reply.of(session.keys().containsKey(request.bytes(1)));
    }
    return session.consistently(
        () -> Reply.of(request.from(1).stream().filter(session.keys()::containsKey).count()));
  }

  Reply type(Session session, Request request) {
    return Reply.status(session.keys().containsKey(request.bytes(1)) ? "string" : "none");
  }

  Reply rename(Session session, Request request) {
    byte[] from = existing(session, request.bytes(1));
    byte[] to = request.bytes(2);
    if (!Arrays.equals(from, to)) {
      store.transaction(() -> rename(session.keys(), from, to));
    }
    return Reply.OK;
  }

  /**
   * Not rekey(): a key that is overwritten must keep its place, or a running SCAN could miss it.
   */
  private void rename(Table<byte[], byte[]> keys, byte[] from, byte[] to) {
    Deadline.put(
        store, keys, to, requireNonNull(keys.get(from)), Deadline.at(keys.expiresAt(from)));
    keys.remove(from);
  }

  Reply renameIfAbsent(Session session, Request request) {
    existing(session, request.bytes(1));
    boolean absent = !session.keys().containsKey(request.bytes(2));
    if (absent) {
      rename(session, request);
    }
    return Reply.of(absent);
  }

  Reply copy(Session session, Request request) {
    boolean replace = false;
    int at = 3;
    while (at < request.size()) {
      switch (request.keyword(at++)) {
        case "replace" -> replace = true;
        case "db" -> request.checkDatabase(at++);
        default -> throw CommandException.syntax();
      }
    }
    byte[] from = request.bytes(1);
    byte[] to = request.bytes(2);
    if (Arrays.equals(from, to)) {
      throw new CommandException("ERR source and destination objects are the same");
    }
    byte[] value = session.keys().get(from);
    if (value == null || (!replace && session.keys().containsKey(to))) {
      return Reply.of(false);
    }
    Deadline.put(store, session.keys(), to, value, Deadline.at(session.keys().expiresAt(from)));
    return Reply.of(true);
  }

  Reply random(Session session, Request request) {
    return session.consistently(
        () -> {
          View<byte[], byte[]> all = session.keys().inserted();
          long rank = ThreadLocalRandom.current().nextLong(Math.max(1, all.count()));
          var entry = all.nth(rank);
          return entry == null ? Reply.NULL : Reply.of(entry.getKey());
        });
  }

  Reply size(Session session, Request request) {
    return Reply.of(session.keys().size());
  }

  Reply flush(Session session, Request request) {
    if (request.size() > 2
        || (request.size() == 2 && !Set.of("sync", "async").contains(request.keyword(1)))) {
      throw CommandException.syntax();
    }
    session.keys().clear();
    return Reply.OK;
  }

  private static byte[] existing(Session session, byte[] key) {
    if (!session.keys().containsKey(key)) {
      throw new CommandException("ERR no such key");
    }
    return key;
  }
}
