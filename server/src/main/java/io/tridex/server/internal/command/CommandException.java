package io.tridex.server.internal.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.error.TridexException;
import io.tridex.error.UniqueViolationException;
import io.tridex.internal.host.Warnings;
import io.tridex.server.internal.resp.Reply;

/** A command that cannot be carried out. The connection goes on. */
public final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Made beforehand, since there may be no heap for it then. */
  private static final Reply OUT_OF_MEMORY =
      Reply.error("OOM the server's heap is too small for this command");

  /** Takes the text of {@link Reply#error}. */
  public CommandException(String codeAndText) {
    super(codeAndText, null, false, false);
  }

  public static CommandException syntax() {
    return new CommandException("ERR syntax error");
  }

  static CommandException notAnInteger() {
    return new CommandException("ERR value is not an integer or out of range");
  }

  public static CommandException wrongArity(String command) {
    return new CommandException("ERR wrong number of arguments for '" + command + "' command");
  }

  /**
   * Returns whether an error may have struck after its command wrote, so that the transaction
   * around it must not commit. Any other failure comes before the write or undoes it.
   */
  @SuppressWarnings("ReferenceEquality") // There is one such reply.
  public static boolean mayHideWrite(Reply reply) {
    return reply == OUT_OF_MEMORY;
  }

  /** Returns the error that tells a client of any failure. */
  public static Reply replyTo(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return OUT_OF_MEMORY;
    }
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof CommandException) {
      return Reply.error(message);
    } else if (failure instanceof UniqueViolationException) {
      return plainText("UNIQUE " + message);
    } else if (failure instanceof TridexException
        || failure instanceof IllegalArgumentException
        || failure instanceof IllegalStateException) {
      return plainText("ERR " + message);
    }
    // A fault of the server, or of an index function of the application around it.
    Warnings.log("A command of the server failed", failure);
    return plainText("ERR " + failure);
  }

  /** Messages quote stored data, whose control characters must not reach a terminal. */
  private static Reply plainText(String text) {
    return Reply.error(new String(text.replaceAll("\\p{Cc}", " ").getBytes(UTF_8), ISO_8859_1));
  }
}
