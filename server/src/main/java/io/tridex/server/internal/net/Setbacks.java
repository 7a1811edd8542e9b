package io.tridex.server.internal.net;

import io.tridex.internal.host.Warnings;
import org.jspecify.annotations.Nullable;

/**
 * The failures of one thread that must go on. The usual one is a full heap, so nothing here
 * allocates until the thread has got further, which is also when the log can take it.
 */
final class Setbacks {
  private static final long PAUSE_MILLIS = 50;

  private static final int MOST_DELAYS = 20;

  private final String message;
  private @Nullable Throwable untold;
  private boolean recent;
  private int delays;

  Setbacks(String message) {
    this.message = message;
  }

  /** Keeps the first failure since the last {@link #tell}. */
  void note(Throwable failure) {
    recent = true;
    if (untold == null) {
      untold = failure;
    }
  }

  /**
   * Runs a thread's main loop until it returns. The catch is here, in a frame that is never hot:
   * HotSpot skips the handlers of a compiled frame that it has no heap to deoptimize.
   */
  void outlast(Runnable mainLoop) {
    while (true) {
      try {
        mainLoop.run();
        tell();
        return;
      } catch (RuntimeException | Error e) {
        pauseAfter(e);
      }
    }
  }

  /** Notes a failure, and gives its cause a moment to pass. */
  void pauseAfter(Throwable failure) {
    note(failure);
    try {
      Thread.sleep(PAUSE_MILLIS);
    } catch (InterruptedException | Error e) {
      // The next try only comes sooner.
    }
  }

  /**
   * Logs once no failure has come since the last call, or when they have not ceased for many. A
   * logger that is first used in a shortage may break for good.
   */
  void tellOnceQuiet() {
    if (!recent || ++delays >= MOST_DELAYS) {
      tell();
    }
    recent = false;
  }

  void tell() {
    Throwable failure = untold;
    if (failure != null) {
      untold = null;
      delays = 0;
      Warnings.log(message, failure);
    }
  }
}
