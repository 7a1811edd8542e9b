package io.tridex.internal.disk;

import io.tridex.internal.host.Pause;
import io.tridex.internal.host.Warnings;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Mappings that only the garbage collector can undo: before Java 22, where {@code jdk.unsupported}
 * is left out of the runtime or of the module graph. Refusing to open would break programs that ran
 * so on release 1.0.0, so the collector is asked, sparingly.
 */
final class AbandonedMappings {
  private static final long MANY_BYTES = 32 << 20;

  /** After a collection, none is asked for until this many times its duration has passed. */
  private static final int REST = 50;

  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
  private static final int TICKS = 100;
  private static final AtomicLong BYTES = new AtomicLong();
  private static final AtomicBoolean WARNED = new AtomicBoolean();
  private static volatile long restUntil = System.nanoTime();

  private AbandonedMappings() {}

  static void add(long bytes) {
    BYTES.addAndGet(bytes);
    if (!WARNED.getAndSet(true)) {
      Warnings.log(
          "The module jdk.unsupported is missing, so Tridex calls System.gc() to unmap files, and"
              + " writes more slowly. Add the module to the runtime and require it, or use Java 22"
              + " or later.",
          null);
    }
  }

  static void collectIfMany() {
    long start = System.nanoTime();
    if (BYTES.get() >= MANY_BYTES && start - restUntil > 0) {
      BYTES.set(0);
      System.gc();
      long end = System.nanoTime();
      restUntil = end + REST * (end - start);
    }
  }

  /** Waits, if not for long, until all that has been abandoned is unmapped. */
  static void collect() {
    if (BYTES.getAndSet(0) == 0) {
      return;
    }
    // One thread of the JVM unmaps buffers and queues references, a collection's worth at a time
    // and in any order. So it takes a witness of the second to show that the first is dealt with.
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    for (int round = 0; round < 2; round++) {
      Reference<Object> witness = new PhantomReference<>(new Object(), queue);
      System.gc();
      for (int ticks = 0; ticks < TICKS && !witness.equals(queue.poll()); ticks++) {
        Pause.nanos(TICK_NANOS);
      }
    }
  }
}
