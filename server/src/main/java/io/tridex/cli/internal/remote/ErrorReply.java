package io.tridex.cli.internal.remote;

import io.tridex.cli.internal.text.Failure;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An error from the server. One that the store gave reads as it would for a directory. */
final class ErrorReply extends Failure {
  private static final long serialVersionUID = 1L;
  private static final Pattern OF_THE_STORE =
      Pattern.compile("(?:ERR|UNIQUE) (.*)", Pattern.DOTALL);

  private final String line;

  ErrorReply(String line) {
    super(message(line));
    this.line = line;
  }

  private static String message(String line) {
    Matcher plain = OF_THE_STORE.matcher(line);
    return plain.matches() ? plain.group(1) : "The server refused: " + line;
  }

  /** Returns the code and the text. */
  String line() {
    return line;
  }

  boolean hasCode(String code) {
    return line.startsWith(code + " ");
  }

  /** Returns false for an error such as READONLY or OOM, which is not about what was asked. */
  boolean isOfTheStore() {
    return OF_THE_STORE.matcher(line).matches();
  }
}
