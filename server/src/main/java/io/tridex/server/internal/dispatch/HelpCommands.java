package io.tridex.server.internal.dispatch;

import static io.tridex.server.internal.command.Command.Kind.READ;

import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Lane;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Fields;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** COMMAND, TD.HELP and each family's HELP: the command table, told to clients. */
final class HelpCommands {
  private static final String INDENT = "    ";

  private final CommandTable table;
  private final Manual manual = new Manual();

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
    table.add("td.help", -1, READ, "[command [subcommand]]", this::help);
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
    return documents(asked(request).filter(Objects::nonNull).distinct());
  }

  Reply subcommands(Session session, Request request) {
    return lines(table.subcommandsOf(request.keyword(0)).stream().flatMap(this::entry));
  }

  Reply help(Session session, Request request) {
    if (request.size() > 3) {
      throw CommandException.wrongArity("td.help");
    } else if (request.size() == 1) {
      return lines(overview());
    }
    byte[][] words = request.from(1).toArray(byte[][]::new);
    Command command = table.find(words[0], words.length > 1 ? words[1] : null);
    if (command == null) {
      command = table.named("td." + request.keyword(1));
    }
    if (command == null) {
      throw table.unknown(new Request(words, null));
    }
    return lines(
        Stream.of(
                entry(command),
                table.subcommandsOf(command.name()).stream().flatMap(this::entry),
                manual.termsOf(command).map(term -> INDENT + term))
            .flatMap(part -> part));
  }

  /** One line for each table command, and for each other group. */
  private Stream<String> overview() {
    List<String> lines = new ArrayList<>();
    Map<String, StringJoiner> groups = new LinkedHashMap<>();
    for (Command command : topLevel().toList()) {
      Manual.Article article = manual.on(command);
      String name = command.name().toUpperCase(Locale.ROOT);
      if (article.group().equals("table")) {
        lines.add("%-12s%s".formatted(name, article.summary()));
      } else {
        groups.computeIfAbsent(article.group(), group -> new StringJoiner(" ")).add(name);
      }
    }
    groups.forEach((group, names) -> lines.add("As in Redis (" + group + "): " + names));
    lines.add("TD.HELP with the name of a command shows its syntax.");
    return lines.stream();
  }

  private Stream<String> entry(Command command) {
    return Stream.of(command.usage(), INDENT + manual.on(command).summary());
  }

  /** Statuses, which redis-cli shows without quotes or escapes. */
  private static Reply lines(Stream<String> lines) {
    return Reply.array(lines.map(Reply::status).toList());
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
        : request.from(2).stream().map(name -> table.named(Request.keyword(name)));
  }

  private static Reply describe(@Nullable Command command) {
    if (command == null) {
      return Reply.NULL;
    }
    String syntax = command.syntax();
    boolean twoKeys = syntax.startsWith("key newkey") || syntax.startsWith("source");
    boolean hasKeys = syntax.startsWith("key") || twoKeys;
    int firstKey = !hasKeys ? 0 : command.name().contains("|") ? 2 : 1;
    int lastKey = hasKeys && syntax.endsWith("...]") ? -1 : twoKeys ? 2 : firstKey;
    int keyStep = !hasKeys ? 0 : syntax.endsWith("value ...]") ? 2 : 1;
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

  private Reply document(Command command) {
    Manual.Article article = manual.on(command);
    List<Reply> arguments =
        command.syntax().isEmpty()
            ? List.of()
            : List.of(new Fields().with("name", command.syntax()).with("type", "string").reply());
    Fields document =
        new Fields()
            .with("summary", article.summary())
            .with("since", article.since())
            .with("group", article.group())
            .with("arguments", Reply.array(arguments));
    List<Command> subcommands = table.subcommandsOf(command.name());
    return subcommands.isEmpty()
        ? document.reply()
        : document.with("subcommands", documents(subcommands.stream())).reply();
  }

  private Reply documents(Stream<Command> commands) {
    Fields documents = new Fields();
    commands.forEach(command -> documents.with(command.name(), document(command)));
    return documents.reply();
  }
}
