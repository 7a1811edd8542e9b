package io.tridex.internal.index;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.TreeMap;

/**
 * Tells which pages and files somebody can still see. A page belongs to the epoch in which it was
 * made, and a pin ends an epoch. A page newer than every pin is private to the writer and is
 * changed in place. A pin that is dropped without being closed lapses when it is collected.
 */
public final class Epochs {
  static final long FIRST = 1;

  /** Keeps what was visible at its creation unchanged, and on disk. */
  public final class Pin implements AutoCloseable {
    /** Boxed ahead, so that letting go needs no heap. */
    private final Long epoch;

    private Pin(long epoch) {
      this.epoch = epoch;
    }

    public long epoch() {
      return epoch;
    }

    @Override
    public void close() {
      release(epoch);
    }
  }

  private static final class Held extends WeakReference<Pin> {
    final Long epoch;

    Held(Pin pin, ReferenceQueue<Pin> queue) {
      super(pin, queue);
      epoch = pin.epoch;
    }
  }

  private final TreeMap<Long, Held> pins = new TreeMap<>();
  private final ReferenceQueue<Pin> collected = new ReferenceQueue<>();
  private volatile long current = FIRST;

  /** The epoch of the newest pin, or 0. */
  private volatile long frozen;

  public long current() {
    return current;
  }

  /** Returns whether something made in that epoch may be visible to a pin. */
  public boolean isShared(long epoch) {
    return epoch <= frozen;
  }

  /** The caller must keep writers from changing what it pins while this runs. */
  public synchronized Pin pin() {
    dropCollected();
    Pin pin = new Pin(current);
    pins.put(pin.epoch, new Held(pin, collected));
    frozen = pin.epoch;
    current = pin.epoch + 1;
    return pin;
  }

  /** Returns whether a pin exists whose epoch is at least {@code from} and below {@code to}. */
  public synchronized boolean isPinned(long from, long to) {
    dropCollected();
    Long epoch = pins.ceilingKey(from);
    return epoch != null && epoch < to;
  }

  private synchronized void release(Long epoch) {
    pins.remove(epoch);
    frozen = pins.isEmpty() ? 0 : pins.lastKey();
  }

  private void dropCollected() {
    while (collected.poll() instanceof Held held) {
      release(held.epoch);
    }
  }
}
