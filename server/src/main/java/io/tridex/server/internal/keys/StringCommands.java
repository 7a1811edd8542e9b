package io.tridex.server.internal.keys;

import static java.util.Comparator.comparingInt;

import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Deadline;
import io.tridex.server.internal.command.DeadlineForm;
import io.tridex.server.internal.command.LargeArrays;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.command.SetOptions;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Handler;
import io.tridex.server.internal.session.Session;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reading and writing whole values of plain keys. */
final class StringCommands {
  private static final Set<String> SET_OPTIONS =
      Set.of("nx", "xx", "get", "keepttl", "ex", "px", "exat", "pxat");
  private static final Set<String> GETEX_OPTIONS = Set.of("persist", "ex", "px", "exat", "pxat");

  private final Store store;
  private final Table<byte[], byte[]> plainKeys;
  private final Keyspace keyspace;
  private final InstantSource clock;

  StringCommands(
      Store store, Table<byte[], byte[]> plainKeys, Keyspace keyspace, InstantSource clock) {
    this.store = store;
    this.plainKeys = plainKeys;
    this.keyspace = keyspace;
    this.clock = clock;
  }

  Reply get(Session session, Request request) {
    return Reply.of(session.keys().get(request.bytes(1)));
  }

  Reply set(Session session, Request request) {
    byte[] key = request.bytes(1);
    byte[] value = request.bytes(2);
    if (request.size() == 3) {
      keyspace.put(key, value, null);
      return Reply.OK;
    }
    SetOptions options = new SetOptions(request, 3, SET_OPTIONS);
    Deadline deadline = options.deadline(clock);
    Reply reply = options.has("get") ? get(session, request) : Reply.OK;
    if (options.isConditional() && options.forbid(session.keys().containsKey(key))) {
      return options.has("get") ? reply : Reply.NULL;
    }
    if (options.has("keepttl")) {
      keyspace.edit(key, old -> value);
    } else {
      keyspace.put(key, value, deadline);
    }
    return reply;
  }

  Reply setIfAbsent(Session session, Request request) {
    boolean absent = !session.keys().containsKey(request.bytes(1));
    if (absent) {
      keyspace.put(request.bytes(1), request.bytes(2), null);
    }
    return Reply.of(absent);
  }

  Handler setExpiring(DeadlineForm form) {
    return (session, request) -> {
      keyspace.put(request.bytes(1), request.bytes(3), form.deadline(clock, request, 2));
      return Reply.OK;
    };
  }

  Reply getSet(Session session, Request request) {
    Reply old = get(session, request);
    keyspace.put(request.bytes(1), request.bytes(2), null);
    return old;
  }

  Reply getDelete(Session session, Request request) {
    Reply old = get(session, request);
    keyspace.remove(request.bytes(1));
    return old;
  }

  Reply getExpire(Session session, Request request) {
    SetOptions options = new SetOptions(request, 2, GETEX_OPTIONS);
    byte[] key = request.bytes(1);
    byte[] value = session.keys().get(key);
    if (value == null) {
      return Reply.NULL;
    }
    Deadline deadline = options.deadline(clock);
    if (deadline != null) {
      keyspace.expireAt(key, deadline.epochMillis());
    } else if (options.has("persist")) {
      keyspace.persist(key);
    }
    return Reply.of(value);
  }

  Reply getMany(Session session, Request request) {
    List<byte[]> keys = request.from(1);
    Function<Table<byte[], byte[]>, Stream<Reply>> values =
        table -> keys.stream().map(key -> Reply.of(table.get(key)));
    Supplier<Reply> streamed =
        () -> {
          // An overlong key must fail the command now, not the stream half way.
          session.keys().containsKey(Collections.max(keys, comparingInt(key -> key.length)));
          return LargeArrays.streamed(
              store,
              request,
              snapshot -> keys.size(),
              snapshot -> values.apply(snapshot.table(plainKeys)));
        };
    return session.consistently(() -> LargeArrays.heldOr(values.apply(session.keys()), streamed));
  }

  Reply setMany(Session session, Request request) {
    checkPairs(request);
    return store.transaction(
        () -> {
          for (int i = 1; i < request.size(); i += 2) {
            keyspace.put(request.bytes(i), request.bytes(i + 1), null);
          }
          return Reply.OK;
        });
  }

  Reply setManyIfAbsent(Session session, Request request) {
    checkPairs(request);
    for (int i = 1; i < request.size(); i += 2) {
      if (session.keys().containsKey(request.bytes(i))) {
        return Reply.of(false);
      }
    }
    setMany(session, request);
    return Reply.of(true);
  }

  private static void checkPairs(Request request) {
    if (request.size() % 2 == 0) {
      throw CommandException.wrongArity(request.keyword(0));
    }
  }
}
