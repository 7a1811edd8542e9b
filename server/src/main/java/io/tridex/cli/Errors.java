package io.tridex.cli;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Terminal;
import io.tridex.error.CorruptionException;
import io.tridex.error.StoreLockedException;
import io.tridex.error.TridexException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into one line and an exit code. */
final class Errors {
  private final Terminal terminal;

  Errors(Terminal terminal) {
    this.terminal = terminal;
  }

  int wrongUsage(ParameterException error, List<String> arguments) {
    boolean surplus =
        error instanceof UnmatchedArgumentException unmatched && !unmatched.isUnknownOption();
    boolean takesServer = error.getCommandLine().getCommandSpec().findOption("--host") != null;
    terminal.say(
        surplus && takesServer && LocationArguments.namesServer(arguments)
            ? "tridex: There are too many arguments. With --port or --socket, leave out DIR."
            : "tridex: " + error.getMessage());
    UnmatchedArgumentException.printSuggestions(error, terminal.err());
    terminal.say("See '" + error.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.USAGE;
  }

  int failed(Throwable error, ParseResult parsed) {
    return failed(
        error instanceof StoreLockedException
            ? new Failure(error.getMessage() + ". " + LockAdvice.after(parsed))
            : error);
  }

  int failed(Throwable error) {
    if (error instanceof Terminal.ClosedPipe) {
      return ExitCode.OK;
    }
    boolean foreseen =
        error instanceof Failure
            || error instanceof TridexException
            || error instanceof IOException
            || error instanceof UncheckedIOException
            || error instanceof IllegalArgumentException
            || error instanceof OutOfMemoryError;
    if (foreseen) {
      terminal.say("tridex: " + describe(error));
    } else {
      terminal.say("tridex: This is a fault in Tridex; please report it with the lines below.");
      error.printStackTrace(terminal.err());
    }
    return error instanceof Failure failure ? failure.exitCode() : ExitCode.SOFTWARE;
  }

  private static String describe(Throwable error) {
    String message = Objects.requireNonNullElse(error.getMessage(), error.toString());
    if (error instanceof UncheckedIOException && error.getCause() != null) {
      return describe(error.getCause());
    } else if (error instanceof NoSuchFileException) {
      return "There is no file " + message;
    } else if (error instanceof AccessDeniedException) {
      return "Permission denied: " + message;
    } else if (error instanceof OutOfMemoryError) {
      return "Out of memory (" + message + "); give Java more, as in JAVA_OPTS=-Xmx2g";
    } else if (error instanceof CorruptionException && !message.contains("tridex salvage")) {
      return message + ". 'tridex salvage DIR TARGET' copies what can still be read";
    }
    return message;
  }
}
