package io.tridex.server.internal.session;

import static java.util.Objects.requireNonNull;

import io.tridex.Table;
import io.tridex.error.SchemaException;
import io.tridex.internal.link.TableLink;
import io.tridex.internal.link.Tripwire;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The records that one session watches, plain keys among them.
 *
 * <p>Each has a {@link Tripwire}, which any thread's write of it trips. At EXEC it is also compared
 * with how it was at WATCH, which shows what a wire does not: a removal, an expiry, and a write
 * that was under way at WATCH.
 */
final class Watch {
  /** What a watched key takes on the heap besides its bytes. */
  static final int OVERHEAD = 512;

  private record Seen(@Nullable ByteBuffer digest, @Nullable Instant expiry) {
    static <K> Seen of(Table<K, byte[]> table, K key) {
      byte[] value = table.get(key);
      return new Seen(
          value == null ? null : ByteBuffer.wrap(Sha256.of(value)), table.expiresAt(key));
    }
  }

  private static final class Watched<K> {
    final Table<K, byte[]> table;
    final K key;
    @Nullable Tripwire wire;
    @Nullable Seen seen;

    Watched(Table<K, byte[]> table, K key) {
      this.table = table;
      this.key = key;
    }

    /** The wire comes first, so that no write falls between the two. */
    void begin() {
      wire = TableLink.of(table).tripOnKey(requireNonNull(key));
      seen = Seen.of(table, key);
    }

    boolean holds() {
      try {
        return wire != null && !wire.isTripped() && Seen.of(table, key).equals(seen);
      } catch (SchemaException dropped) {
        return false;
      }
    }

    void end() {
      if (wire != null) {
        wire.close();
      }
    }
  }

  /** By the table's name and the key as it was sent. */
  private Map<String, Map<ByteBuffer, Watched<?>>> watched = Map.of();

  private long weight;

  long weight() {
    return weight;
  }

  /** Watches a key, unless it is watched already. */
  <K> void add(Table<K, byte[]> table, K key, byte[] word) {
    if (watched.isEmpty()) {
      watched = new HashMap<>(2);
    }
    Map<ByteBuffer, Watched<?>> ofTable =
        watched.computeIfAbsent(table.name(), name -> new HashMap<>());
    Watched<K> added = new Watched<>(table, key);
    if (ofTable.putIfAbsent(ByteBuffer.wrap(word), added) == null) {
      weight += OVERHEAD + word.length;
      added.begin();
    }
  }

  /** Returns whether no watched record has changed. Call it inside the transaction. */
  boolean holds() {
    return watched.isEmpty()
        || watched.values().stream()
            .flatMap(keys -> keys.values().stream())
            .allMatch(Watched::holds);
  }

  void clear() {
    if (!watched.isEmpty()) {
      watched.values().forEach(keys -> keys.values().forEach(Watched::end));
    }
    watched = Map.of();
    weight = 0;
  }
}
