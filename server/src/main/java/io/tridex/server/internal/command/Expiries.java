package io.tridex.server.internal.command;

import io.tridex.Table;
import io.tridex.server.internal.resp.Reply;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Setting and telling when a plain key or a record expires. */
public final class Expiries {
  private static final Set<String> CONDITIONS = Set.of("nx", "xx", "gt", "lt");

  private final InstantSource clock;

  public Expiries(InstantSource clock) {
    this.clock = clock;
  }

  /** Sets an expiry from the amount at a place in the request, and the conditions after it. */
  public <K> Reply set(Table<K, ?> table, K key, DeadlineForm form, Request request, int place) {
    Set<String> conditions = conditions(request, place + 1);
    long now = clock.millis();
    long at = form.toEpochMillis(request.integer(place), now, request);
    if (!conditions.isEmpty() && !allow(conditions, table.expiresAt(key), at)) {
      return Reply.of(false);
    }
    // The clock of the transaction lags a little, and would keep a key that is due right now.
    return Reply.of(at <= now ? table.remove(key) : table.expireAt(key, Instant.ofEpochMilli(at)));
  }

  /** Tells an expiry, -1 for none, or -2 for an absent key. The table must not change meanwhile. */
  public <K> Reply tell(Table<K, ?> table, K key, DeadlineForm form) {
    Instant at = table.expiresAt(key);
    if (at == null) {
      return Reply.of(table.containsKey(key) ? -1 : -2);
    }
    return Reply.of(form.amountOf(at, clock));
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

  private static Set<String> conditions(Request request, int from) {
    Set<String> given = new HashSet<>();
    for (int i = from; i < request.size(); i++) {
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
