package io.tridex.server.internal.keys;

import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.DeadlineForm;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Handler;
import io.tridex.server.internal.session.Session;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Setting and telling when plain keys expire. */
final class ExpiryCommands {
  private static final Set<String> CONDITIONS = Set.of("nx", "xx", "gt", "lt");

  private final Keyspace keyspace;
  private final InstantSource clock;

  ExpiryCommands(Keyspace keyspace, InstantSource clock) {
    this.keyspace = keyspace;
    this.clock = clock;
  }

  Handler expire(DeadlineForm form) {
    return (session, request) -> {
      Set<String> conditions = conditions(request);
      long now = clock.millis();
      long at = form.toEpochMillis(request.integer(2), now, request);
      byte[] key = request.bytes(1);
      if (!conditions.isEmpty() && !allow(conditions, session.keys().expiresAt(key), at)) {
        return Reply.of(false);
      }
      // The clock of the transaction lags a little, and would keep a key that is due right now.
      return Reply.of(at <= now ? keyspace.remove(key) : keyspace.expireAt(key, at));
    };
  }

  Handler tell(DeadlineForm form) {
    return (session, request) ->
        session.consistently(
            () -> {
              Instant at = session.keys().expiresAt(request.bytes(1));
              if (at == null) {
                return Reply.of(session.keys().containsKey(request.bytes(1)) ? -1 : -2);
              }
              return Reply.of(form.amountOf(at, clock));
            });
  }

  Reply persist(Session session, Request request) {
    return Reply.of(keyspace.persist(request.bytes(1)));
  }

  /** For GT and LT, a key without an expiry lives for ever. */
  private static boolean allow(Set<String> conditions, @Nullable Instant current, long at) {
    if (current == null) {
      return !conditions.contains("xx") && !conditions.contains("gt");
    }
    return !conditions.contains("nx")
        && (!conditions.contains("gt") || at > current.toEpochMilli())
        && (!conditions.contains("lt") || at < current.toEpochMilli());
  }

  private static Set<String> conditions(Request request) {
    Set<String> given = new HashSet<>();
    for (int i = 3; i < request.size(); i++) {
      if (!CONDITIONS.contains(request.keyword(i))) {
        String option = request.quoted(i, Reply.MAX_LINE_BYTES).replaceFirst("[\r\n]+\\z", "");
        throw new CommandException("ERR Unsupported option " + option);
      }
      given.add(request.keyword(i));
    }
    if (given.contains("nx") && given.size() > 1) {
      throw new CommandException(
          "ERR NX and XX, GT or LT options at the same time are not compatible");
    } else if (given.contains("gt") && given.contains("lt")) {
      throw new CommandException("ERR GT and LT options at the same time are not compatible");
    }
    return given;
  }
}
