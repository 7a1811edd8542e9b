package io.tridex.server.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Durability;
import io.tridex.Store;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Glob;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Fields;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.ClientLimits;
import io.tridex.server.internal.session.Session;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntSupplier;

/** What the server tells of itself. */
final class ServerCommands {
  /** The release whose commands are followed. Clients pick features by it. */
  static final String REDIS_VERSION = "7.0.0";

  /** About what a plain key takes in the log and the indexes besides its bytes and its value. */
  private static final int RECORD_OVERHEAD = 32;

  private final Store store;
  private final ClientLimits limits;
  private final IntSupplier port;

  ServerCommands(Store store, ClientLimits limits, IntSupplier port) {
    this.store = store;
    this.limits = limits;
    this.port = port;
  }

  Reply time(Session session, Request request) {
    Instant now = store.options().clock().instant();
    return Reply.array(
        Reply.of(Long.toString(now.getEpochSecond())),
        Reply.of(Integer.toString(now.getNano() / 1000)));
  }

  /** SAMPLES is for values with parts, so it is only checked. */
  Reply memoryUsage(Session session, Request request) {
    for (int at = 3; at < request.size(); at += 2) {
      if (!request.keyword(at).equals("samples") || request.integer(at + 1) < 0) {
        throw CommandException.syntax();
      }
    }
    byte[] key = request.bytes(2);
    byte[] value = session.keys().get(key);
    return value == null
        ? Reply.NULL
        : Reply.of((long) RECORD_OVERHEAD + key.length + value.length);
  }

  Reply config(Session session, Request request) {
    boolean sync = store.options().durability() == Durability.SYNC;
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("appendonly", "yes");
    settings.put("appendfsync", sync ? "always" : "everysec");
    settings.put("save", "");
    settings.put("databases", 1);
    settings.put("port", port.getAsInt());
    settings.put("timeout", 0);
    settings.put("maxclients", limits.clients());
    settings.put("maxmemory", 0);
    settings.put("maxmemory-policy", "noeviction");
    settings.put("maxmemory-clients", limits.bytesInAll());
    settings.put("client-query-buffer-limit", limits.bytesEach());
    settings.put("proto-max-bulk-len", limits.maxValueBytes());
    settings.put("slowlog-log-slower-than", SlowLog.LEAST_MICROS);
    settings.put("slowlog-max-len", SlowLog.MOST_ENTRIES);
    List<Glob> patterns =
        request.from(2).stream()
            .map(word -> new Glob(new String(word, UTF_8).toLowerCase(Locale.ROOT).getBytes(UTF_8)))
            .toList();
    Fields found = new Fields();
    settings.forEach(
        (name, value) -> {
          if (patterns.stream().anyMatch(pattern -> pattern.matches(name.getBytes(UTF_8)))) {
            found.with(name, value.toString());
          }
        });
    return found.reply();
  }
}
