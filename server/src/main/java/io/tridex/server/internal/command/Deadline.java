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

  /** Puts a value that expires then, or never. An instant takes two writes, and the others one. */
  public static <K> void put(
      Store store, Table<K, byte[]> table, K key, byte[] value, @Nullable Deadline deadline) {
    if (deadline == null) {
      table.put(key, value);
    } else if (deadline.millisToLive > 0) {
      table.put(key, value, Duration.ofMillis(deadline.millisToLive));
    } else {
      store.transaction(
          () -> {
            table.put(key, value);
            table.expireAt(key, deadline.instant());
          });
    }
  }

  public Instant instant() {
    return Instant.ofEpochMilli(epochMillis);
  }
}
