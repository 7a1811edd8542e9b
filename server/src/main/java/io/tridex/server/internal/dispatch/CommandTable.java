package io.tridex.server.internal.dispatch;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.session.CommandList;
import io.tridex.server.internal.session.Handler;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Every command that a server knows. Filled before its threads start, and only read after. */
final class CommandTable implements CommandList {
  /** A power of two, and several times the number of commands. */
  private static final int SLOTS = 1024;

  private static final int HASHED_BYTES = 16;

  private final RedisOnlyCommands redisOnly = new RedisOnlyCommands();
  private final Map<String, Command> byName = new LinkedHashMap<>();
  private final List<Handler> handlers = new ArrayList<>();

  /**
   * All but the subcommands, open-addressed, so that a request's bytes need not become a string.
   */
  private final @Nullable Command[] slots = new Command[SLOTS];

  /** The numbers of the commands that have subcommands. */
  private final BitSet families = new BitSet();

  /** Adds a command. A subcommand must follow its family. */
  @Override
  public void add(String name, int arity, Command.Kind kind, String syntax, Handler handler) {
    Command command = new Command(handlers.size(), name, arity, kind, syntax);
    // Each package adds its own, so none sees that another has the name.
    if (byName.putIfAbsent(name, command) != null) {
      throw new IllegalStateException("Two commands are named " + name);
    }
    handlers.add(handler);
    if (name.contains("|")) {
      families.set(requireNonNull(named(name.substring(0, name.indexOf('|')))).number());
    } else {
      slots[slotOf(name.getBytes(US_ASCII))] = command;
    }
  }

  /** Replaces the handler of a command by one that is made of it. */
  void wrap(String name, UnaryOperator<Handler> wrapper) {
    Command command = requireNonNull(named(name), name);
    handlers.set(command.number(), wrapper.apply(handlerOf(command)));
  }

  Handler handlerOf(Command command) {
    return handlers.get(command.number());
  }

  /** Returns the command that a request's first two words name, or null. */
  @Nullable Command find(byte[] first, byte @Nullable [] second) {
    Command command = slots[slotOf(first)];
    return command != null && second != null && families.get(command.number())
        ? named(command.name() + "|" + Request.keyword(second))
        : command;
  }

  /** Takes a name as {@link Command} has it. */
  @Nullable Command named(String name) {
    return byName.get(name);
  }

  Collection<Command> all() {
    return byName.values();
  }

  List<Command> subcommandsOf(String family) {
    String prefix = family + "|";
    return all().stream().filter(command -> command.name().startsWith(prefix)).toList();
  }

  /** Words the refusal of a request that names no command. */
  CommandException unknown(Request request) {
    String name = request.keyword(0);
    boolean family = find(request.bytes(0), null) != null;
    CommandException known = redisOnly.refusal(family ? name + "|" + request.keyword(1) : name);
    if (known != null && !name.contains("|")) {
      return known;
    } else if (family) {
      return new CommandException(
          "ERR unknown subcommand '%s'. Try %s HELP."
              .formatted(request.quoted(1), name.toUpperCase(Locale.ROOT)));
    }
    StringBuilder shown = new StringBuilder();
    for (int i = 1; i < request.size() && shown.length() < 128; i++) {
      String argument = request.quoted(i, 128 - shown.length());
      shown.append('\'').append(argument).append("' ");
    }
    return new CommandException(
        "ERR unknown command '" + request.quoted(0) + "', with args beginning with: " + shown);
  }

  /** Returns the slot of the command that a word names in either case, or else a free one. */
  private int slotOf(byte[] word) {
    int hash = 0;
    for (int i = 0; i < Math.min(word.length, HASHED_BYTES); i++) {
      hash = 31 * hash + (word[i] | ' ');
    }
    for (int slot = hash & (SLOTS - 1); ; slot = (slot + 1) & (SLOTS - 1)) {
      Command command = slots[slot];
      if (command == null || spells(word, command.name())) {
        return slot;
      }
    }
  }

  private static boolean spells(byte[] word, String name) {
    if (word.length != name.length()) {
      return false;
    }
    for (int i = 0; i < word.length; i++) {
      int lower = word[i] >= 'A' && word[i] <= 'Z' ? word[i] | ' ' : word[i];
      if (lower != name.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
