package io.tridex.server.internal.command;

import io.tridex.Store;
import io.tridex.Table;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When a value expires.
 *
 * @param millisToLive the time from now, or 0 if the client named an instant
 */
public record Deadline(long epochMillis, long millisToLive) {
  public static @Nullable Deadline at(@Nullable Instant instant) {
    return instant == null ? null : new Deadline(instant.toEpochMilli(), 0);
  }

  /** Puts a value that expires then. A time to live takes one write, and an instant two. */
  public <K> void put(Store store, Table<K, byte[]> table, K key, byte[] value) {
    if (millisToLive > 0) {
      table.put(key, value, Duration.ofMillis(millisToLive));
      return;
    }
    store.transaction(
        () -> {
          table.put(key, value);
          table.expireAt(key, Instant.ofEpochMilli(epochMillis));
        });
  }
}
