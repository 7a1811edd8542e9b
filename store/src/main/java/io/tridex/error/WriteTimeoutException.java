package io.tridex.error;

/**
 * A call waited for another thread's write for longer than {@code Options.writeTimeout} allows. It
 * changed nothing, and may be repeated.
 */
public final class WriteTimeoutException extends TridexException {
  private static final long serialVersionUID = 1L;

  /** Takes a message that names the thread that is writing. */
  public WriteTimeoutException(String message) {
    super(message, null);
  }
}
