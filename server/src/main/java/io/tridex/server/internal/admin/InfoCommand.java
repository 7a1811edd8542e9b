package io.tridex.server.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.tridex.Stats;
import io.tridex.Store;
import io.tridex.TableStats;
import io.tridex.server.internal.command.CommandCounts;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.ClientLimits;
import io.tridex.server.internal.session.MemoryBudget;
import io.tridex.server.internal.session.Session;
import io.tridex.server.internal.session.Sessions;
import java.lang.module.ModuleDescriptor;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** INFO. Monitoring tools read some lines by the places of their fields, which are as in Redis. */
final class InfoCommand {
  private final Store store;
  private final String plainTable;
  private final Sessions sessions;
  private final MemoryBudget budget;
  private final CommandCounts counts;
  private final ClientLimits limits;
  private final IntSupplier port;
  private final long startNanos = System.nanoTime();

  InfoCommand(
      Store store,
      String plainTable,
      Sessions sessions,
      MemoryBudget budget,
      CommandCounts counts,
      ClientLimits limits,
      IntSupplier port) {
    this.store = store;
    this.plainTable = plainTable;
    this.sessions = sessions;
    this.budget = budget;
    this.counts = counts;
    this.limits = limits;
    this.port = port;
  }

  Reply run(Session session, Request request) {
    session.meter().endBurst(counts); // What came before in a pipeline counts already.
    Set<String> asked = request.from(1).stream().map(Request::keyword).collect(toSet());
    boolean all = asked.contains("all") || asked.contains("everything");
    boolean usual = asked.isEmpty() || asked.contains("default");
    StringJoiner text = new StringJoiner("\r\n");
    sections(store.stats())
        .forEach(
            (title, lines) -> {
              String name = title.toLowerCase(Locale.ROOT);
              if (all || asked.contains(name) || (usual && !name.equals("commandstats"))) {
                text.add(
                    Stream.concat(Stream.of("# " + title), lines.get())
                        .collect(joining("\r\n", "", "\r\n")));
              }
            });
    return Reply.verbatim(text.toString());
  }

  private Map<String, Supplier<Stream<String>>> sections(Stats stats) {
    Map<String, Supplier<Stream<String>>> sections = new LinkedHashMap<>();
    sections.put("Server", this::server);
    sections.put("Clients", this::clients);
    sections.put("Memory", this::memory);
    sections.put("Persistence", () -> persistence(stats));
    sections.put("Stats", () -> totals(stats));
    sections.put("Replication", () -> Stream.of("role:master", "connected_slaves:0"));
    sections.put("Commandstats", this::commands);
    sections.put("Errorstats", this::errors);
    sections.put("Cluster", () -> Stream.of("cluster_enabled:0"));
    sections.put("Store", () -> sizes(stats));
    sections.put("Cache", () -> cache(stats));
    sections.put("Tables", () -> stats.tables().entrySet().stream().map(InfoCommand::table));
    sections.put("Keyspace", () -> keyspace(stats));
    return sections;
  }

  private Stream<String> server() {
    ModuleDescriptor module = InfoCommand.class.getModule().getDescriptor();
    String version =
        module == null
            ? InfoCommand.class.getPackage().getImplementationVersion()
            : module.rawVersion().orElse(null);
    return Stream.of(
        "redis_version:" + ServerCommands.REDIS_VERSION,
        "tridex_version:" + Objects.requireNonNullElse(version, "unknown"),
        "redis_mode:standalone",
        "process_id:" + ProcessHandle.current().pid(),
        "tcp_port:" + port.getAsInt(),
        "uptime_in_seconds:" + NANOSECONDS.toSeconds(System.nanoTime() - startNanos));
  }

  private Stream<String> clients() {
    return Stream.of(
        "connected_clients:" + sessions.connected(),
        "maxclients:" + limits.clients(),
        "blocked_clients:" + sessions.blocked());
  }

  private Stream<String> memory() {
    Runtime runtime = Runtime.getRuntime();
    return Stream.of(
        "used_memory:" + (runtime.totalMemory() - runtime.freeMemory()),
        "mem_clients_normal:" + budget.heldBytes(),
        "maxmemory:0",
        "maxmemory_policy:noeviction");
  }

  private Stream<String> persistence(Stats stats) {
    return Stream.of(
        "loading:0",
        "durability:" + store.options().durability().name().toLowerCase(Locale.ROOT),
        "last_commit:" + stats.lastCommit(),
        "forces:" + stats.forces(),
        "checkpoints:" + stats.checkpoints());
  }

  private Stream<String> totals(Stats stats) {
    return Stream.of(
        "total_connections_received:" + sessions.admitted(),
        "total_commands_processed:" + counts.total(),
        "total_error_replies:" + counts.errors().values().stream().mapToLong(n -> n).sum(),
        "rejected_connections:" + sessions.rejected(),
        "expired_keys:" + stats.expiredRecords(),
        "evicted_keys:0",
        "evicted_clients:" + budget.evictions(),
        "keyspace_hits:" + counts.hits(),
        "keyspace_misses:" + counts.misses());
  }

  private Stream<String> commands() {
    return counts.commands().stream()
        .filter(command -> command.calls().sum() + command.rejected().sum() > 0)
        .map(InfoCommand::command);
  }

  private static String command(CommandCounts.OfCommand command) {
    long calls = command.calls().sum();
    long nanos = command.nanos().sum();
    return String.format(
        Locale.ROOT,
        "cmdstat_%s:calls=%d,usec=%d,usec_per_call=%.2f,rejected_calls=%d,failed_calls=%d",
        command.name(),
        calls,
        NANOSECONDS.toMicros(nanos),
        nanos / 1e3 / Math.max(1, calls),
        command.rejected().sum(),
        command.failed().sum());
  }

  private Stream<String> errors() {
    return counts.errors().entrySet().stream()
        .map(code -> "errorstat_" + code.getKey() + ":count=" + code.getValue());
  }

  private static Stream<String> sizes(Stats stats) {
    return Stream.of(
        "tables:" + stats.tables().size(),
        "records:" + stats.records(),
        "live_bytes:" + stats.liveBytes(),
        "log_bytes:" + stats.logBytes(),
        "index_bytes:" + stats.indexBytes());
  }

  private Stream<String> cache(Stats stats) {
    return Stream.of(
        "cache_bytes:" + stats.cachedBytes(),
        "cache_limit_bytes:" + store.options().cacheBytes(),
        "page_loads:" + stats.pageLoads(),
        "value_hits:" + stats.valueHits(),
        "value_misses:" + stats.valueMisses());
  }

  /** A name is any text, and must not be able to forge a field or a line. */
  private static String table(Map.Entry<String, TableStats> named) {
    TableStats table = named.getValue();
    return String.join(
        ",",
        "table_" + URLEncoder.encode(named.getKey(), UTF_8) + ":records=" + table.records(),
        expiries(table),
        "expired=" + table.expiredRecords(),
        "live_bytes=" + table.liveBytes());
  }

  /** As in Redis, an empty database has no line. */
  private Stream<String> keyspace(Stats stats) {
    return Stream.ofNullable(stats.tables().get(plainTable))
        .filter(table -> table.records() > 0)
        .map(table -> "db0:keys=" + table.records() + "," + expiries(table));
  }

  private static String expiries(TableStats table) {
    return "expires=" + table.expiringRecords() + ",avg_ttl=" + table.meanTimeToLive().toMillis();
  }
}
