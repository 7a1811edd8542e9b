package io.tridex.server.internal.keys;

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
import java.util.List;
import java.util.Set;

/** Reading and writing whole values of plain keys. */
final class StringCommands {

  private static final Set<String> GETEX_OPTIONS = Set.of("persist", "ex", "px", "exat", "pxat");

  private final Store store;
  private final Table<byte[], byte[]> plainKeys;

  private final InstantSource clock;

  StringCommands(Store store, Table<byte[], byte[]> plainKeys, InstantSource clock) {
    this.store = store;
    this.plainKeys = plainKeys;

    this.clock = clock;
  }

  Reply get(Session session, Request request) {
    return Reply.of(session.keys().get(request.bytes(1)));
  }

  Reply set(Session session, Request request) {
    byte[] key = request.bytes(1);
    byte[] value = request.bytes(2);
    if (request.size() == 3) {
      plainKeys.put(key, value);
      return Reply.OK;
    }
    return new SetOptions(request, 3, SetOptions.OF_SET).put(store, plainKeys, key, value);
  }

  Reply setIfAbsent(Session session, Request request) {
    return Reply.of(plainKeys.putIfAbsent(request.bytes(1), request.bytes(2)));
  }

  Handler setExpiring(DeadlineForm form) {
    return (session, request) -> {
      Deadline.put(
          store, plainKeys, request.bytes(1), request.bytes(3), form.deadline(clock, request, 2));
      return Reply.OK;
    };
  }

  Reply getSet(Session session, Request request) {
    Reply old = get(session, request);
    plainKeys.put(request.bytes(1), request.bytes(2));
    return old;
  }

  Reply getDelete(Session session, Request request) {
    Reply old = get(session, request);
    plainKeys.remove(request.bytes(1));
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
      plainKeys.expireAt(key, deadline.instant());
    } else if (options.has("persist")) {
      plainKeys.persist(key);
    }
    return Reply.of(value);
  }

  Reply getMany(Session session, Request request) {
    List<byte[]> keys = request.from(1);
    return session.consistently(
        () ->
            LargeArrays.values(
                store, request, keys, session.keys(), snapshot -> snapshot.table(plainKeys)));
  }

  Reply setMany(Session session, Request request) {
    checkPairs(request);
    return store.transaction(
        () -> {
          for (int i = 1; i < request.size(); i += 2) {
            plainKeys.put(request.bytes(i), request.bytes(i + 1));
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
