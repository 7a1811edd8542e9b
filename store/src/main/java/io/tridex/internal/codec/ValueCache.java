package io.tridex.internal.codec;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.tridex.Codec;
import io.tridex.internal.host.StackRoom;
import io.tridex.internal.record.Row;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;

/**
 * Decoded immutable values, by log address. What is at an address never changes, so nothing is ever
 * invalidated. It takes its quarter of the cache budget only once a table can use it.
 */
public final class ValueCache {
  private record Decoded(Codec<?> codec, Object value, int weight) {}

  private static final int SMALL_BYTES = 512;
  private static final int RECENT_BITS = 14;

  /** The addresses read last, by their hash. Races only change what is cached. */
  private final int[] recent = new int[1 << RECENT_BITS];

  private final LongConsumer setAside;
  private final long budget;
  private final Cache<Long, Decoded> cache;
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();

  /** Takes the whole budget, and what keeps the index pages out of a part of it. */
  public ValueCache(long cacheBytes, LongConsumer setAside) {
    this.setAside = setAside;
    this.budget = cacheBytes / 4;
    this.cache =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(budget)
            .weigher((Long address, Decoded decoded) -> decoded.weight)
            .build();
  }

  void reserve() {
    setAside.accept(budget);
  }

  @SuppressWarnings("unchecked") // Equal codecs decode to the same type.
  <V> V get(Row row, Codec<V> codec) {
    if (row.isProvisional()) {
      return codec.decode(row.value());
    }
    if (!isWorthCaching(row)) {
      misses.increment();
      return codec.decode(row.value());
    }
    StackRoom.ensure(); // An overflow inside the cache could leave it locked.
    Decoded known = cache.getIfPresent(row.address());
    if (known != null && known.codec.equals(codec)) {
      hits.increment();
      return (V) known.value;
    }
    misses.increment();
    byte[] bytes = row.value();
    V value = codec.decode(bytes);
    // A guess: the cache's own entry, and objects three times the size of their bytes.
    cache.put(row.address(), new Decoded(codec, value, 160 + 3 * bytes.length));
    return value;
  }

  /**
   * Decoding a small value costs less than a cache entry that has left the processor's caches. So
   * once many have been decoded, a small one is cached only while it is read again and again.
   */
  private boolean isWorthCaching(Row row) {
    int slot = (int) ((row.address() * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - RECENT_BITS));
    int tag = (int) row.address();
    if (recent[slot] == tag) {
      return true;
    }
    boolean crowded = recent[slot] != 0;
    recent[slot] = tag;
    return !crowded || row.loggedBytes() > SMALL_BYTES;
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }

  public long heapBytes() {
    return cache.policy().eviction().orElseThrow().weightedSize().orElseThrow();
  }

  public void clear() {
    cache.invalidateAll();
  }
}
