package io.tridex.server.internal.admin;

import static io.tridex.server.internal.command.Command.Kind.GREETING;
import static io.tridex.server.internal.command.Command.Kind.PARTING;
import static io.tridex.server.internal.command.Command.Kind.READ;
import static io.tridex.server.internal.command.Command.Kind.SEARCH;

import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.command.CommandCounts;
import io.tridex.server.internal.session.ClientLimits;
import io.tridex.server.internal.session.CommandList;
import io.tridex.server.internal.session.Handler;
import io.tridex.server.internal.session.MemoryBudget;
import io.tridex.server.internal.session.Sessions;
import java.util.function.IntSupplier;

/** The commands about a connection and about the server. */
public final class AdminCommandSet {
  private final ClientCommands clients;
  private final ServerCommands server;
  private final InfoCommand info;
  private final SlowLog slowLog = new SlowLog();

  /** Takes all that INFO and CONFIG report on. The port is known only once the server listens. */
  public AdminCommandSet(
      Store store,
      Table<byte[], byte[]> plainKeys,
      Sessions sessions,
      MemoryBudget budget,
      CommandCounts counts,
      ClientLimits limits,
      IntSupplier port) {
    this.clients = new ClientCommands(sessions);
    this.server = new ServerCommands(store, limits, port);
    this.info = new InfoCommand(store, plainKeys.name(), sessions, budget, counts, limits, port);
  }

  /** Returns the log that SLOWLOG reads, for the dispatcher to write. */
  public SlowLog slowLog() {
    return slowLog;
  }

  /** Adds the commands, with {@code help} to list the subcommands of each that has some. */
  public void addTo(CommandList list, Handler help) {
    list.add("ping", -1, READ, "[message]", SessionCommands::ping);
    list.add("echo", 2, READ, "message", SessionCommands::echo);
    list.add(
        "hello", -1, GREETING, "[2|3 [AUTH user password] [SETNAME name]]", SessionCommands::hello);
    list.add("auth", -2, GREETING, "[user] password", SessionCommands::auth);
    list.add("select", 2, READ, "0", SessionCommands::select);
    list.add("quit", -1, PARTING, "", SessionCommands::quit);
    list.add("reset", 1, PARTING, "", SessionCommands::reset);
    list.add("client", -2, READ, "ID|GETNAME|SETNAME|SETINFO|INFO|LIST", help);
    list.add("client|id", 2, READ, "", clients::id);
    list.add("client|getname", 2, READ, "", clients::getName);
    list.add("client|setname", 3, READ, "name", clients::setName);
    list.add("client|setinfo", 4, READ, "LIB-NAME|LIB-VER value", clients::setInfo);
    list.add("client|info", 2, READ, "", clients::info);
    list.add("client|list", 2, SEARCH, "", clients::list);
    list.add("client|help", 2, READ, "", help);

    list.add("time", 1, READ, "", server::time);
    list.add("info", -1, SEARCH, "[section ...]", info::run);
    list.add("config", -2, READ, "GET pattern [pattern ...]", help);
    list.add("config|get", -3, SEARCH, "pattern [pattern ...]", server::config);
    list.add("config|help", 2, READ, "", help);
    list.add("memory", -2, READ, "USAGE key [SAMPLES n]", help);
    list.add("memory|usage", -3, READ, "key [SAMPLES n]", server::memoryUsage);
    list.add("memory|help", 2, READ, "", help);
    list.add("slowlog", -2, READ, "GET|LEN|RESET", help);
    list.add("slowlog|get", -2, SEARCH, "[count]", slowLog::get);
    list.add("slowlog|len", 2, READ, "", slowLog::length);
    list.add("slowlog|reset", 2, READ, "", slowLog::reset);
    list.add("slowlog|help", 2, READ, "", help);
    list.add("latency", -2, READ, "LATEST", help);
    list.add("latency|latest", 2, READ, "", slowLog::latest);
    list.add("latency|help", 2, READ, "", help);
  }
}
