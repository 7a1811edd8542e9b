package io.tridex.internal.lock;

import io.tridex.internal.host.Guard;
import io.tridex.internal.host.Pause;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * A readers-writer latch for short sections. Readers count themselves in separate cache lines, so
 * they do not slow each other down. It is not reentrant, and only one thread at a time may try to
 * close it. A reader runs under it as a guard. No method throws or heeds an interrupt.
 */
final class Latch extends Guard {
  private static final int STRIPES =
      Math.min(
          32, 4 * Integer.highestOneBit(Math.max(2, Runtime.getRuntime().availableProcessors())));

  /** Longs per stripe: two cache lines, since neighbours are fetched in pairs. */
  private static final int STRIDE = 16;

  private final AtomicLongArray readers = new AtomicLongArray((STRIPES + 2) * STRIDE);
  private volatile boolean closed;

  @SuppressWarnings("deprecation") // Its successor, threadId(), needs Java 19.
  private static int ownSlot() {
    return (((int) Thread.currentThread().getId() & (STRIPES - 1)) + 1) * STRIDE;
  }

  @Override
  protected void enter() {
    int slot = ownSlot();
    while (true) {
      readers.getAndIncrement(slot);
      if (!closed) {
        return;
      }
      readers.getAndDecrement(slot);
      for (long round = 0; closed; round++) {
        pause(round);
      }
    }
  }

  @Override
  protected void leave(@Nullable Throwable failure) {
    readers.getAndDecrement(ownSlot());
  }

  /**
   * Has a reader that is inside step out for a moment, if somebody is waiting to close the latch.
   */
  void letPass() {
    if (closed) {
      leave(null);
      enter();
    }
  }

  /** Keeps new readers out and waits for those inside, however long they take. */
  void close() {
    tryClose(Long.MAX_VALUE);
  }

  /** As {@link #close}, but gives up, leaving the latch open, after that many pauses. */
  boolean tryClose(long patience) {
    closed = true;
    long round = 0;
    for (int stripe = 1; stripe <= STRIPES; stripe++) {
      while (readers.get(stripe * STRIDE) != 0) {
        if (round == patience) {
          open();
          return false;
        }
        pause(round++);
      }
    }
    return true;
  }

  void open() {
    closed = false;
  }

  private static void pause(long round) {
    if (round < 1000) {
      Thread.onSpinWait();
    } else {
      // A wait that has lasted a second is for a reader or a disk that is stuck.
      Pause.nanos(round < 20_000 ? 20_000 : 1_000_000);
    }
  }
}
