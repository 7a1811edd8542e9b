package io.tridex.internal.host;

import org.jspecify.annotations.Nullable;

/** Tells the application's log, under the name {@code io.tridex}, what no caller can be told. */
public final class Warnings {
  /** Enough heap to start a logging framework in. */
  private static final int ROOM_BYTES = 1 << 18;

  @SuppressWarnings("UnusedVariable") // It keeps the compiler from leaving the allocation out.
  private static volatile byte @Nullable [] room;

  private static volatile boolean started;

  private Warnings() {}

  /**
   * Returns whether it could tell, and never throws: the logger is the application's code. It does
   * not start the logger while the heap is full, since a class whose initializer fails is lost to
   * the application too.
   */
  public static boolean log(String message, @Nullable Throwable cause) {
    try {
      if (!started) {
        room = new byte[ROOM_BYTES];
        room = null;
      }
      System.getLogger("io.tridex").log(System.Logger.Level.WARNING, message, cause);
      started = true;
      return true;
    } catch (RuntimeException | Error e) {
      return false;
    }
  }
}
