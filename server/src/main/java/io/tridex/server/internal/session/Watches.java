package io.tridex.server.internal.session;

import io.tridex.Table;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Who watches which plain key. Safe for any number of threads. */
public final class Watches {
  private final Map<ByteBuffer, Set<Watch>> byKey = new HashMap<>();

  /** Lets writes skip the lock while nothing is watched. */
  private volatile boolean any;

  synchronized void add(ByteBuffer key, Watch watch) {
    byKey.computeIfAbsent(key, unused -> new HashSet<>(2)).add(watch);
    any = true;
  }

  synchronized void remove(ByteBuffer key, Watch watch) {
    Set<Watch> watches = byKey.get(key);
    if (watches != null && watches.remove(watch) && watches.isEmpty()) {
      byKey.remove(key);
      any = !byKey.isEmpty();
    }
  }

  /** Breaks the watches on a key. */
  public void written(byte[] key) {
    if (any) {
      synchronized (this) {
        byKey.getOrDefault(ByteBuffer.wrap(key), Set.of()).forEach(Watch::breakOff);
      }
    }
  }

  /** Breaks the watches on every key that a table holds, before it is emptied. */
  @SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps one whole key.
  public void clearing(Table<byte[], byte[]> keys) {
    Set<ByteBuffer> watched;
    synchronized (this) {
      watched = Set.copyOf(byKey.keySet());
    }
    watched.stream().map(ByteBuffer::array).filter(keys::containsKey).forEach(this::written);
  }
}
