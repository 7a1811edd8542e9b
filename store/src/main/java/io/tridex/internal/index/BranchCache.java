package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The clean branches on the heap. Caffeine decides which stay, and an eviction clears the handle's
 * body. Readers follow handles without asking the cache, so once it is full a sample of their
 * visits is reported to it. The first few branches stay without it, so that a small store, and a
 * first read of any, never loads Caffeine. Any thread may call it.
 */
final class BranchCache {
  private static final int SAMPLE_MASK = 15;

  /** The most that stays on the heap without Caffeine. */
  private static final int FIRST_BYTES = 256 << 10;

  /** The branches that came first, and their weight. Guarded by this. */
  private final List<PageHandle> first = new ArrayList<>(0);

  private volatile long firstBytes;
  private final long mostFirstBytes;
  private volatile @Nullable Cache<PageHandle, Integer> cache;
  private volatile long limit;
  private volatile boolean evicting;

  /** Takes the most that it may weigh, and the least that this is ever lowered to. */
  BranchCache(long limit, long leastLimit) {
    this.limit = limit;
    this.mostFirstBytes = Math.min(FIRST_BYTES, leastLimit / 2);
  }

  boolean isEvicting() {
    return evicting;
  }

  void visited(PageHandle page) {
    if (evicting && (ThreadLocalRandom.current().nextInt() & SAMPLE_MASK) == 0) {
      var unused = requireNonNull(cache).getIfPresent(page);
    }
  }

  /** Makes a stored branch clean and evictable. One that has stayed in the cache costs nothing. */
  void admit(PageHandle page, Branch body) {
    int weight = PageHandle.weight(body);
    synchronized (page) {
      page.body = body;
      page.clean = true;
      if (page.cachedWeight == weight) {
        return;
      }
      page.cachedWeight = weight;
    }
    try {
      if (cache != null || !keepAsFirst(page)) {
        caffeine().put(page, weight);
      }
    } catch (LinkageError e) {
      // Caffeine's classes were first needed in a full heap, and stay broken. The list starts anew.
      dropFirst();
      if (!keepAsFirst(page)) {
        forget(page);
      }
    } catch (OutOfMemoryError e) {
      forget(page); // Or it would stay on the heap for good.
      throw e;
    }
  }

  private synchronized boolean keepAsFirst(PageHandle page) {
    first.removeIf(other -> other.cachedWeight == 0 || other.equals(page));
    long bytes = page.cachedWeight;
    for (PageHandle other : first) {
      bytes += other.cachedWeight;
    }
    if (cache != null || bytes > mostFirstBytes) {
      return false;
    }
    first.add(page);
    firstBytes = bytes;
    return true;
  }

  private Cache<PageHandle, Integer> caffeine() {
    Cache<PageHandle, Integer> known = cache;
    return known == null ? startCaffeine() : known;
  }

  private synchronized Cache<PageHandle, Integer> startCaffeine() {
    Cache<PageHandle, Integer> made = cache;
    if (made == null) {
      made =
          Caffeine.newBuilder()
              .executor(Runnable::run)
              .maximumWeight(limit)
              .weigher((PageHandle page, Integer weight) -> weight)
              .evictionListener((page, weight, cause) -> evicted(requireNonNull(page)))
              .build();
      cache = made;
      dropFirst();
    }
    return made;
  }

  /** They are read again when they are next needed. */
  private synchronized void dropFirst() {
    for (int i = 0; i < first.size(); i++) {
      forget(first.get(i));
    }
    first.clear();
    firstBytes = 0;
  }

  private void evicted(PageHandle page) {
    forget(page);
    if (!evicting) {
      evicting = true;
    }
  }

  /** Takes a branch out, and off the heap if it is clean. */
  void drop(PageHandle page) {
    Cache<PageHandle, Integer> known = cache;
    if (page.cachedWeight != 0 && known != null) {
      known.invalidate(page);
    }
    forget(page);
  }

  private static void forget(PageHandle page) {
    synchronized (page) {
      page.cachedWeight = 0;
      if (page.clean) {
        page.body = null;
      }
    }
  }

  void limit(long bytes) {
    limit = bytes;
    Cache<PageHandle, Integer> known = cache;
    if (known != null) {
      known.policy().eviction().orElseThrow().setMaximum(bytes);
    }
  }

  long weight() {
    Cache<PageHandle, Integer> known = cache;
    return known == null
        ? firstBytes
        : known.policy().eviction().orElseThrow().weightedSize().orElseThrow();
  }

  void clear() {
    dropFirst();
    Cache<PageHandle, Integer> known = cache;
    if (known != null) {
      known.asMap().keySet().forEach(this::drop);
    }
  }
}
