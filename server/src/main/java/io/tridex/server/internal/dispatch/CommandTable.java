package io.tridex.server.internal.dispatch;

import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.session.CommandList;
import io.tridex.server.internal.session.Handler;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Every command that a server knows. Filled before its threads start, and only read after. */
final class CommandTable implements CommandList {
  private final Map<String, Command> byName = new LinkedHashMap<>();
  private final List<Handler> handlers = new ArrayList<>();

  /** The commands that have subcommands. */
  private final Set<String> families = new HashSet<>();

  @Override
  public void add(String name, int arity, Command.Kind kind, String syntax, Handler handler) {
    // Each package adds its own, so none sees that another has the name.
    if (byName.putIfAbsent(name, new Command(handlers.size(), name, arity, kind, syntax)) != null) {
      throw new IllegalStateException("Two commands are named " + name);
    }
    handlers.add(handler);
    if (name.contains("|")) {
      families.add(name.substring(0, name.indexOf('|')));
    }
  }

  Handler handlerOf(Command command) {
    return handlers.get(command.number());
  }

  /** Returns the command that a request's first two words name, or null. */
  @Nullable Command find(String name, byte @Nullable [] second) {
    if (second != null && isFamily(name)) {
      return byName.get(name + "|" + Request.keyword(second));
    }
    return name.indexOf('|') < 0 ? byName.get(name) : null;
  }

  Collection<Command> all() {
    return byName.values();
  }

  /** Words the refusal of a request that names no command. */
  CommandException unknown(Request request) {
    if (isFamily(request.keyword(0))) {
      return new CommandException(
          "ERR unknown subcommand '%s'. Try %s HELP."
              .formatted(request.quoted(1), request.keyword(0).toUpperCase(Locale.ROOT)));
    }
    StringBuilder shown = new StringBuilder();
    for (int i = 1; i < request.size() && shown.length() < 128; i++) {
      String argument = request.quoted(i, 128 - shown.length());
      shown.append('\'').append(argument).append("' ");
    }
    return new CommandException(
        "ERR unknown command '" + request.quoted(0) + "', with args beginning with: " + shown);
  }

  private boolean isFamily(String name) {
    return families.contains(name);
  }
}
