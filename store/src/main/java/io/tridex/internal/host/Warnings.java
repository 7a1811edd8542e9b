package io.tridex.internal.host;

import org.jspecify.annotations.Nullable;

/** Tells the application's log, under the name {@code io.tridex}, what no caller can be told. */
public final class Warnings {
  private Warnings() {}

  /** Never throws: the logger is the application's code, and the heap may be full. */
  public static void log(String message, @Nullable Throwable cause) {
    try {
      System.getLogger("io.tridex").log(System.Logger.Level.WARNING, message, cause);
    } catch (RuntimeException | Error e) {
      // There is nowhere left to tell it.
    }
  }
}
