package io.tridex.internal.disk;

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

  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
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
    if (BYTES.get() >= MANY_BYTES && System.nanoTime() - restUntil > 0) {
      collect();
    }
  }

  /** Does nothing unless a mapping has been abandoned since the last time. */
  static void collect() {
    if (BYTES.getAndSet(0) == 0) {
      return;
    }
    long start = System.nanoTime();
    // One thread of the JVM unmaps the buffers and queues this reference, in any order.
    ReferenceQueue<Object> queue = new ReferenceQueue<>();
    Reference<Object> witness = new PhantomReference<>(new Object(), queue);
    System.gc();
    long end = System.nanoTime();
    restUntil = end + REST * (end - start);
    for (int ticks = 0; ticks < 20 && !witness.equals(queue.poll()); ticks++) {
      Platform.pause(TICK_NANOS);
    }
    Platform.pause(TICK_NANOS);
  }
}
