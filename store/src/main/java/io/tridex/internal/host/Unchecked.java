package io.tridex.internal.host;

import org.jspecify.annotations.Nullable;

/** Throws a failure that was kept for later. */
public final class Unchecked {
  private Unchecked() {}

  /** Throws an error or a runtime exception as it is, and does nothing for null. */
  public static void rethrow(@Nullable Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    } else if (failure != null) {
      throw (RuntimeException) failure;
    }
  }
}
