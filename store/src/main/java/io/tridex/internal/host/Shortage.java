package io.tridex.internal.host;

import io.tridex.error.StorageException;
import java.io.IOException;

/**
 * The cause of a {@link StorageException} from a call that could not open or map a file, and so
 * changed no data. The process may only be short of descriptors or address space for a moment.
 */
public final class Shortage extends IOException {
  private static final long serialVersionUID = 1L;

  public Shortage(Throwable cause) {
    super(cause.getMessage(), cause);
  }

  /** Returns whether a failure tells nothing about the disk, so that its step may be repeated. */
  public static boolean explains(Throwable failure) {
    if (failure instanceof StorageException) {
      return failure.getCause() instanceof Shortage;
    }
    // MapDB wraps these, and so does the JDK when it links a lambda, or when a resource's close()
    // throws the same one.
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < 8; depth++, cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError || cause instanceof StackOverflowError) {
        return true;
      }
    }
    return false;
  }
}
