package io.tridex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Terminal;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code tridex} command. */
@Command(
    name = "tridex",
    description = "Serve, fill, query and look after a Tridex store.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    synopsisSubcommandLabel = "COMMAND")
public final class Main {
  private Main() {}

  /** Runs one command and exits: with 0 if it was done, 1 if it failed, 2 on wrong usage. */
  public static void main(String[] args) {
    // Netty would take a stack trace for one buffer in 128. This JVM is ours, so the choice is too.
    System.getProperties().putIfAbsent("io.netty.leakDetection.level", "disabled");
    System.exit(run(Terminal.system(), args));
  }

  static int run(Terminal terminal, String... args) {
    Errors errors = new Errors(terminal);
    try {
      checkDecoded(args);
      CommandLine tridex = commands(terminal);
      if (args.length == 0) {
        tridex.usage(tridex.getErr());
        return CommandLine.ExitCode.USAGE;
      }
      return tridex
          .setParameterExceptionHandler((error, given) -> errors.wrongUsage(error, List.of(given)))
          .setExecutionExceptionHandler((error, command, parsed) -> errors.failed(error, parsed))
          .execute(args);
    } catch (Failure | OutOfMemoryError e) {
      return errors.failed(e);
    }
  }

  static CommandLine commands(Terminal terminal) {
    CommandLine tridex = new CommandLine(new Main());
    tridex.addSubcommand(new ServeCommand(terminal));
    tridex.addSubcommand(LocationArguments.orServer(new ImportCommand(terminal)));
    tridex.addSubcommand(LocationArguments.orServer(new GetCommand(terminal)));
    tridex.addSubcommand(LocationArguments.orServer(new PutCommand(terminal)));
    tridex.addSubcommand(LocationArguments.orServer(new DeleteCommand(terminal)));
    tridex.addSubcommand(LocationArguments.orServer(new QueryCommand(terminal)));
    tridex.addSubcommand(LocationArguments.orServer(new ExportCommand(terminal)));
    tridex.addSubcommand(LocationArguments.orServer(new TablesCommand(terminal)));
    tridex.addSubcommand(LocationArguments.orServer(new IndexCommand(terminal)));
    tridex.addSubcommand(LocationArguments.orServer(new DropCommand(terminal)));
    tridex.addSubcommand(LocationArguments.orServer(new StatsCommand(terminal)));
    tridex.addSubcommand(new VerifyCommand(terminal));
    tridex.addSubcommand(new CompactCommand(terminal));
    tridex.addSubcommand(new BackupCommand(terminal));
    tridex.addSubcommand(new SalvageCommand(terminal));
    tridex.addSubcommand(LocationArguments.orServer(new ImportMapDbCommand(terminal)));
    tridex.addSubcommand(new CompletionCommand(terminal, tridex));
    tridex.addSubcommand(new HelpCommand(tridex));
    // Set last, or every command without examples of its own would inherit these.
    tridex
        .getCommandSpec()
        .usageMessage()
        .footer(
            "%nExample:",
            "  tridex import data players players.csv --key name --sorted score",
            "  tridex query data players --by score --reverse --limit 10",
            "%n'tridex help COMMAND' tells more.");
    return tridex
        // An argument such as @key is a name, not a file of more arguments.
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOut(new PrintWriter(new OutputStreamWriter(terminal.out(), UTF_8), true))
        .setErr(new PrintWriter(new OutputStreamWriter(terminal.err(), UTF_8), true));
  }

  /** Java decodes arguments by the locale, and a key that it garbled would just not be found. */
  private static void checkDecoded(String... args) {
    String charset = System.getProperty("sun.jnu.encoding", UTF_8.name());
    if (!charset.equals(UTF_8.name()) && Arrays.stream(args).anyMatch(a -> a.contains("\ufffd"))) {
      throw Failure.usage(
          "An argument is not in the locale's encoding, " + charset + "; set LC_ALL=C.UTF-8");
    }
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"tridex " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
