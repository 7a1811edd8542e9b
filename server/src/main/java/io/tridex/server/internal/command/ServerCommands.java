package io.tridex.server.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import io.tridex.Durability;
import io.tridex.Stats;
import io.tridex.server.internal.resp.Fields;
import io.tridex.server.internal.resp.Reply;
import java.lang.module.ModuleDescriptor;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;

/** What the server tells of itself. */
final class ServerCommands {
  private static final Set<String> ALL_SECTIONS = Set.of("all", "default", "everything");

  private ServerCommands() {}

  static Reply time(Session session, Request request) {
    Instant now = session.service.store.options().clock().instant();
    return Reply.array(
        Reply.of(Long.toString(now.getEpochSecond())),
        Reply.of(Integer.toString(now.getNano() / 1000)));
  }

  static Reply info(Session session, Request request) {
    Set<String> asked = request.from(1).stream().map(Request::keyword).collect(toSet());
    boolean all = asked.isEmpty() || !Collections.disjoint(asked, ALL_SECTIONS);
    StringJoiner text = new StringJoiner("\r\n");
    sections(session.service)
        .forEach(
            (title, lines) -> {
              if (all || asked.contains(title.toLowerCase(Locale.ROOT))) {
                text.add("# " + title + "\r\n" + String.join("\r\n", lines) + "\r\n");
              }
            });
    return Reply.verbatim(text.toString());
  }

  static Reply config(Session session, Request request) {
    Service service = session.service;
    boolean sync = service.store.options().durability() == Durability.SYNC;
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("appendonly", "yes");
    settings.put("appendfsync", sync ? "always" : "everysec");
    settings.put("save", "");
    settings.put("databases", 1);
    settings.put("port", service.port());
    settings.put("timeout", 0);
    settings.put("maxclients", service.limits.clients());
    settings.put("maxmemory", 0);
    settings.put("maxmemory-policy", "noeviction");
    settings.put("maxmemory-clients", service.limits.bytesInAll());
    settings.put("client-query-buffer-limit", service.limits.bytesEach());
    settings.put("proto-max-bulk-len", service.maxValueBytes());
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

  private static Map<String, List<String>> sections(Service service) {
    Stats stats = service.store.stats();
    Runtime runtime = Runtime.getRuntime();
    ModuleDescriptor module = Service.class.getModule().getDescriptor();
    String version =
        module == null
            ? Service.class.getPackage().getImplementationVersion()
            : module.rawVersion().orElse(null);
    Map<String, List<String>> sections = new LinkedHashMap<>();
    sections.put(
        "Server",
        List.of(
            "redis_version:" + Service.REDIS_VERSION,
            "tridex_version:" + Objects.requireNonNullElse(version, "unknown"),
            "redis_mode:standalone",
            "process_id:" + ProcessHandle.current().pid(),
            "tcp_port:" + service.port(),
            "uptime_in_seconds:"
                + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - service.startNanos)));
    sections.put(
        "Clients",
        List.of(
            "connected_clients:" + service.sessions.size(),
            "maxclients:" + service.limits.clients(),
            "blocked_clients:0"));
    sections.put(
        "Memory",
        List.of(
            "used_memory:" + (runtime.totalMemory() - runtime.freeMemory()),
            "mem_clients_normal:" + service.clientBytes.get(),
            "maxmemory_policy:noeviction"));
    sections.put(
        "Persistence",
        List.of(
            "loading:0",
            "durability:" + service.store.options().durability().name().toLowerCase(Locale.ROOT),
            "last_commit:" + stats.lastCommit(),
            "forces:" + stats.forces(),
            "checkpoints:" + stats.checkpoints()));
    sections.put(
        "Stats",
        List.of(
            "total_connections_received:" + service.lastSessionId.get(),
            "total_commands_processed:" + service.commands.sum(),
            "rejected_connections:" + service.rejectedClients.sum(),
            "evicted_clients:" + service.evictedClients.sum()));
    sections.put("Replication", List.of("role:master", "connected_slaves:0"));
    sections.put("Cluster", List.of("cluster_enabled:0"));
    sections.put(
        "Store",
        List.of(
            "tables:" + service.store.tableNames().size(),
            "records:" + stats.records(),
            "live_bytes:" + stats.liveBytes(),
            "log_bytes:" + stats.logBytes(),
            "index_bytes:" + stats.indexBytes()));
    sections.put(
        "Cache",
        List.of(
            "cache_bytes:" + stats.cachedBytes(),
            "cache_limit_bytes:" + service.store.options().cacheBytes(),
            "page_loads:" + stats.pageLoads(),
            "value_hits:" + stats.valueHits(),
            "value_misses:" + stats.valueMisses()));
    sections.put("Keyspace", List.of("db0:keys=" + service.plainKeys.size()));
    return sections;
  }
}
