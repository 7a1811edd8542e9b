package io.tridex.server.internal.dispatch;

import static io.tridex.server.internal.command.Command.Kind.READ;

import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Lane;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Fields;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** COMMAND and HELP: the command table, told to clients. */
final class HelpCommands {
  private final CommandTable table;

  HelpCommands(CommandTable table) {
    this.table = table;
  }

  void addToTable() {
    table.add("command", -1, READ, "[COUNT|LIST|INFO|DOCS]", this::info);
    table.add("command|count", 2, READ, "", this::count);
    table.add("command|list", 2, READ, "", this::list);
    table.add("command|info", -2, READ, "[name ...]", this::info);
    table.add("command|docs", -2, READ, "[name ...]", this::docs);
    table.add("command|help", 2, READ, "", this::subcommands);
  }

  Reply count(Session session, Request request) {
    return Reply.of(topLevel().count());
  }

  Reply list(Session session, Request request) {
    return Reply.array(topLevel().map(command -> Reply.of(command.name())).toList());
  }

  Reply info(Session session, Request request) {
    return Reply.array(asked(request).map(HelpCommands::describe).toList());
  }

  /** Gives redis-cli its completions and hints. */
  Reply docs(Session session, Request request) {
    Fields docs = new Fields();
    asked(request)
        .filter(Objects::nonNull)
        .distinct()
        .forEach(command -> docs.with(command.name(), document(command)));
    return docs.reply();
  }

  Reply subcommands(Session session, Request request) {
    String prefix = request.keyword(0) + "|";
    return Reply.array(
        table.all().stream()
            .filter(command -> command.name().startsWith(prefix))
            .map(command -> Reply.status(usage(command)))
            .toList());
  }

  private static String usage(Command command) {
    String name = command.name().replace('|', ' ').toUpperCase(Locale.ROOT);
    return (name + " " + command.syntax()).strip();
  }

  private Stream<Command> topLevel() {
    return table.all().stream().filter(command -> !command.name().contains("|"));
  }

  private Stream<@Nullable Command> asked(Request request) {
    if (request.size() > 1024) {
      throw new CommandException("ERR too many command names");
    }
    return request.size() <= 2
        ? topLevel()
        : request.from(2).stream().map(name -> table.find(Request.keyword(name), null));
  }

  private static Reply describe(@Nullable Command command) {
    if (command == null) {
      return Reply.NULL;
    }
    String syntax = command.syntax();
    boolean twoKeys = syntax.startsWith("key newkey") || syntax.startsWith("source");
    int firstKey = syntax.startsWith("key") || twoKeys ? 1 : 0;
    int lastKey = firstKey == 1 && syntax.endsWith("...]") ? -1 : twoKeys ? 2 : firstKey;
    int keyStep = syntax.endsWith("value ...]") ? 2 : firstKey;
    return Reply.array(
        Reply.of(command.name()),
        Reply.of(command.arity()),
        Reply.array(Reply.status(command.kind().lane() == Lane.WRITE ? "write" : "readonly")),
        Reply.of(firstKey),
        Reply.of(lastKey),
        Reply.of(keyStep),
        // Access categories, cluster tips, key specifications and subcommands.
        Reply.array(),
        Reply.array(),
        Reply.array(),
        Reply.array());
  }

  private static Reply document(Command command) {
    List<Reply> arguments =
        command.syntax().isEmpty()
            ? List.of()
            : List.of(new Fields().with("name", command.syntax()).with("type", "string").reply());
    return new Fields()
        .with("summary", usage(command))
        .with("since", "1.0.0")
        .with("group", command.name().startsWith("td.") ? "table" : "generic")
        .with("arguments", Reply.array(arguments))
        .reply();
  }
}
