package io.tridex.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.tridex.cli.internal.text.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** What to do about a store that another process has open. */
final class LockAdvice {
  private static final List<String> ANY_SERVER = List.of("--port", "N");

  private LockAdvice() {}

  /** Returns a sentence for a command that met a lock. */
  static String after(ParseResult parsed) {
    ParseResult command = requireNonNull(parsed.subcommand());
    CommandSpec spec = command.commandSpec();
    if (spec.name().equals("serve")) {
      return "If a server holds it, that one is serving it already";
    } else if (spec.findOption("--host") == null) {
      return "If a server holds it, stop that first; " + spec.name() + " does not work through one";
    }
    String directory = command.matchedPositional(0).originalStringValues().get(0);
    List<String> server = serverOf(Path.of(directory));
    List<String> words = new ArrayList<>(List.of("tridex", spec.name()));
    words.addAll(server == null ? ANY_SERVER : server);
    boolean backup = spec.name().equals("backup");
    if (!backup) {
      words.addAll(without(directory, spec, parsed.originalArgs()));
    }
    return "%s%s: %s"
        .formatted(
            server == null
                ? "If a server holds it, go through that, by its --port or --socket"
                : "Or go through the server that holds it",
            backup ? ", if it was started with --backup-dir" : "",
            words.stream().map(LockAdvice::forShell).collect(joining(" ")));
  }

  /** Returns the arguments after the command's name, less DIR. */
  private static List<String> without(String directory, CommandSpec spec, List<String> arguments) {
    List<String> rest = new ArrayList<>(arguments.subList(1, arguments.size()));
    for (int i = 0; i < rest.size(); i++) {
      OptionSpec before = i == 0 ? null : spec.optionsMap().get(rest.get(i - 1));
      if (rest.get(i).equals(directory) && (before == null || before.arity().max() == 0)) {
        rest.remove(i);
        break;
      }
    }
    return rest;
  }

  /**
   * Returns the flags that reach the {@code tridex serve} of a directory, or null. A file that
   * named the port could outlive its server and lead to another store, so it goes by the running
   * processes.
   */
  private static @Nullable List<String> serverOf(Path directory) {
    return ProcessHandle.allProcesses()
        .flatMap(process -> Stream.ofNullable(flagsToReach(process, directory)))
        .findFirst()
        .orElse(null);
  }

  private static @Nullable List<String> flagsToReach(ProcessHandle process, Path directory) {
    List<String> arguments = process.info().arguments().map(List::of).orElse(List.of());
    int serve = arguments.indexOf("serve");
    if (serve < 1 || !arguments.get(serve - 1).contains("tridex")) {
      return null;
    }
    try {
      ServeCommand command = new ServeCommand(Terminal.system());
      new CommandLine(command)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .parseArgs(arguments.subList(serve + 1, arguments.size()).toArray(String[]::new));
      Path link = Path.of("/proc", Long.toString(process.pid()), "cwd");
      return command.flagsToReach(directory, Files.exists(link) ? link.toRealPath() : link);
    } catch (ParameterException | IOException e) {
      return null;
    }
  }

  private static String forShell(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
