package io.tridex.server.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import io.tridex.Durability;
import io.tridex.Stats;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.command.CommandCounts;
import io.tridex.server.internal.command.Glob;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Fields;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.ClientLimits;
import io.tridex.server.internal.session.MemoryBudget;
import io.tridex.server.internal.session.Session;
import io.tridex.server.internal.session.Sessions;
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
import java.util.function.IntSupplier;

/** What the server tells of itself. */
final class ServerCommands {
  /** The release whose commands are followed. Clients pick features by it. */
  static final String REDIS_VERSION = "7.0.0";

  private static final Set<String> ALL_SECTIONS = Set.of("all", "default", "everything");

  private final Store store;
  private final Table<byte[], byte[]> plainKeys;
  private final Sessions sessions;
  private final MemoryBudget budget;
  private final CommandCounts counts;
  private final ClientLimits limits;
  private final IntSupplier port;
  private final long startNanos = System.nanoTime();

  ServerCommands(
      Store store,
      Table<byte[], byte[]> plainKeys,
      Sessions sessions,
      MemoryBudget budget,
      CommandCounts counts,
      ClientLimits limits,
      IntSupplier port) {
    this.store = store;
    this.plainKeys = plainKeys;
    this.sessions = sessions;
    this.budget = budget;
    this.counts = counts;
    this.limits = limits;
    this.port = port;
  }

  Reply time(Session session, Request request) {
    Instant now = store.options().clock().instant();
    return Reply.array(
        Reply.of(Long.toString(now.getEpochSecond())),
        Reply.of(Integer.toString(now.getNano() / 1000)));
  }

  Reply info(Session session, Request request) {
    Set<String> asked = request.from(1).stream().map(Request::keyword).collect(toSet());
    boolean all = asked.isEmpty() || !Collections.disjoint(asked, ALL_SECTIONS);
    StringJoiner text = new StringJoiner("\r\n");
    sections()
        .forEach(
            (title, lines) -> {
              if (all || asked.contains(title.toLowerCase(Locale.ROOT))) {
                text.add("# " + title + "\r\n" + String.join("\r\n", lines) + "\r\n");
              }
            });
    return Reply.verbatim(text.toString());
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

  private Map<String, List<String>> sections() {
    Stats stats = store.stats();
    Runtime runtime = Runtime.getRuntime();
    ModuleDescriptor module = ServerCommands.class.getModule().getDescriptor();
    String version =
        module == null
            ? ServerCommands.class.getPackage().getImplementationVersion()
            : module.rawVersion().orElse(null);
    Map<String, List<String>> sections = new LinkedHashMap<>();
    sections.put(
        "Server",
        List.of(
            "redis_version:" + REDIS_VERSION,
            "tridex_version:" + Objects.requireNonNullElse(version, "unknown"),
            "redis_mode:standalone",
            "process_id:" + ProcessHandle.current().pid(),
            "tcp_port:" + port.getAsInt(),
            "uptime_in_seconds:" + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNanos)));
    sections.put(
        "Clients",
        List.of(
            "connected_clients:" + sessions.connected(),
            "maxclients:" + limits.clients(),
            "blocked_clients:" + sessions.blocked()));
    sections.put(
        "Memory",
        List.of(
            "used_memory:" + (runtime.totalMemory() - runtime.freeMemory()),
            "mem_clients_normal:" + budget.heldBytes(),
            "maxmemory_policy:noeviction"));
    sections.put(
        "Persistence",
        List.of(
            "loading:0",
            "durability:" + store.options().durability().name().toLowerCase(Locale.ROOT),
            "last_commit:" + stats.lastCommit(),
            "forces:" + stats.forces(),
            "checkpoints:" + stats.checkpoints()));
    sections.put(
        "Stats",
        List.of(
            "total_connections_received:" + sessions.admitted(),
            "total_commands_processed:" + counts.total(),
            "rejected_connections:" + sessions.rejected(),
            "evicted_clients:" + budget.evictions()));
    sections.put("Replication", List.of("role:master", "connected_slaves:0"));
    sections.put("Cluster", List.of("cluster_enabled:0"));
    sections.put(
        "Store",
        List.of(
            "tables:" + store.tableNames().size(),
            "records:" + stats.records(),
            "live_bytes:" + stats.liveBytes(),
            "log_bytes:" + stats.logBytes(),
            "index_bytes:" + stats.indexBytes()));
    sections.put(
        "Cache",
        List.of(
            "cache_bytes:" + stats.cachedBytes(),
            "cache_limit_bytes:" + store.options().cacheBytes(),
            "page_loads:" + stats.pageLoads(),
            "value_hits:" + stats.valueHits(),
            "value_misses:" + stats.valueMisses()));
    sections.put("Keyspace", List.of("db0:keys=" + plainKeys.size()));
    return sections;
  }
}
