package io.tridex.server.internal.session;

import io.tridex.Table;
import io.tridex.server.internal.command.Request;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The keys that one session watches.
 *
 * <p>Writes through the server break the watch by way of {@link Watches}. Expiry and the writes of
 * an embedding application do not pass there, and the store's listeners hear of them too late for
 * EXEC. So a key is also compared with how it was at WATCH: at EXEC, and whenever the session reads
 * it, which catches a value that was changed, read, and changed back.
 */
final class Watch {
  /** What a watched key takes on the heap besides its bytes. */
  static final int OVERHEAD = 512;

  private record Seen(@Nullable ByteBuffer digest, @Nullable Instant expiry) {
    static Seen of(byte[] key, Table<byte[], byte[]> keys) {
      byte[] value = keys.get(key);
      return new Seen(
          value == null ? null : ByteBuffer.wrap(Sha256.of(value)), keys.expiresAt(key));
    }
  }

  private Map<ByteBuffer, Seen> watched = Map.of();
  private long weight;
  private volatile boolean broken;

  long weight() {
    return weight;
  }

  void add(byte[] key, Table<byte[], byte[]> keys, Watches registry) {
    if (watched.isEmpty()) {
      watched = new HashMap<>();
    }
    ByteBuffer name = ByteBuffer.wrap(key);
    if (watched.putIfAbsent(name, Seen.of(key, keys)) == null) {
      registry.add(name, this);
      weight += OVERHEAD + key.length;
    }
  }

  /** Notes that a watched key was written. Any thread may call it. */
  void breakOff() {
    broken = true;
  }

  boolean namesWatchedKey(Request request) {
    return !watched.isEmpty()
        && request.from(1).stream().anyMatch(word -> watched.containsKey(ByteBuffer.wrap(word)));
  }

  /** Breaks the watch if any of the words is a watched key that has changed. */
  void compare(List<byte[]> words, Table<byte[], byte[]> keys) {
    for (byte[] word : words) {
      Seen before = watched.get(ByteBuffer.wrap(word));
      if (before != null && !broken && !before.equals(Seen.of(word, keys))) {
        broken = true;
      }
    }
  }

  /** Returns whether no watched key has changed. Call it inside the transaction. */
  @SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps one whole key.
  boolean holds(Table<byte[], byte[]> keys) {
    if (!watched.isEmpty()) {
      compare(watched.keySet().stream().map(ByteBuffer::array).toList(), keys);
    }
    return !broken;
  }

  void clear(Watches registry) {
    if (!watched.isEmpty()) {
      watched.keySet().forEach(key -> registry.remove(key, this));
    }
    watched = Map.of();
    weight = 0;
    broken = false;
  }
}
