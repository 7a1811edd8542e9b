package io.tridex.internal.codec;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.tridex.Codec;
import io.tridex.internal.host.StackRoom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decoded immutable values, by log address. What is at an address never changes, so nothing is ever
 * invalidated. It takes its quarter of the cache budget only once a table can use it. The first
 * values are kept in a plain map, so that a program that reads a few never loads Caffeine.
 */
public final class ValueCache {
  private record Decoded(Codec<?> codec, Object value, int weight) {}

  private static final int SMALL_BYTES = 512;
  private static final int RECENT_BITS = 14;
  private static final int FIRST_BYTES = 64 << 10;

  /** The addresses read last, by their hash. Races only change what is cached. */
  private final int[] recent = new int[1 << RECENT_BITS];

  private final LongConsumer setAside;
  private final long budget;
  private final Map<Long, Decoded> first = new ConcurrentHashMap<>();
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();

  // These are changed under this object's monitor.
  private volatile long firstBytes;
  private volatile @Nullable Cache<Long, Decoded> cache;

  /** Takes the whole budget, and what keeps the index pages out of a part of it. */
  public ValueCache(long cacheBytes, LongConsumer setAside) {
    this.setAside = setAside;
    this.budget = cacheBytes / 4;
  }

  void reserve() {
    setAside.accept(budget);
  }

  @SuppressWarnings("unchecked") // Equal codecs decode to the same type.
  <V> V get(
      long address, Codec<V> codec, SliceDecoder<V> decoder, byte[] bytes, int from, int length) {
    if (!isWorthCaching(address, length)) {
      misses.increment();
      return decoder.decode(bytes, from, length);
    }
    StackRoom.ensure(); // An overflow inside the cache could leave it locked.
    Cache<Long, Decoded> caffeine = cache;
    Decoded known = caffeine == null ? first.get(address) : caffeine.getIfPresent(address);
    if (known != null && known.codec.equals(codec)) {
      hits.increment();
      return (V) known.value;
    }
    misses.increment();
    V value = decoder.decode(bytes, from, length);
    // A guess: the cache's own entry, and objects three times the size of their bytes.
    Decoded decoded = new Decoded(codec, value, 160 + 3 * length);
    if (caffeine == null) {
      putEarly(address, decoded);
    } else {
      caffeine.put(address, decoded);
    }
    return value;
  }

  private synchronized void putEarly(long address, Decoded decoded) {
    if (cache == null && firstBytes + decoded.weight <= Math.min(FIRST_BYTES, budget)) {
      first.put(address, decoded);
      firstBytes = firstBytes + decoded.weight;
      return;
    }
    try {
      Cache<Long, Decoded> caffeine = cache == null ? newCache() : cache;
      caffeine.putAll(first);
      caffeine.put(address, decoded);
      cache = caffeine;
    } catch (LinkageError e) {
      // Caffeine's classes were first needed in a full heap, and stay broken. The map starts anew.
    }
    first.clear();
    firstBytes = 0;
  }

  private Cache<Long, Decoded> newCache() {
    return Caffeine.newBuilder()
        .executor(Runnable::run)
        .maximumWeight(budget)
        .weigher((Long address, Decoded decoded) -> decoded.weight)
        .build();
  }

  /**
   * Decoding a small value costs less than a cache entry that has left the processor's caches. So
   * once many have been decoded, a small one is cached only while it is read again and again.
   */
  private boolean isWorthCaching(long address, int length) {
    int slot = (int) ((address * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - RECENT_BITS));
    int tag = (int) address;
    if (recent[slot] == tag) {
      return true;
    }
    boolean crowded = recent[slot] != 0;
    recent[slot] = tag;
    return !crowded || length > SMALL_BYTES;
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }

  public long heapBytes() {
    Cache<Long, Decoded> caffeine = cache;
    return caffeine == null
        ? firstBytes
        : caffeine.policy().eviction().orElseThrow().weightedSize().orElseThrow();
  }

  public synchronized void clear() {
    first.clear();
    firstBytes = 0;
    Cache<Long, Decoded> caffeine = cache;
    if (caffeine != null) {
      caffeine.invalidateAll();
    }
  }
}
