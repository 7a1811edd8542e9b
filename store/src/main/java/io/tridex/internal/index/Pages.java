package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.tridex.internal.log.ByteReader;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * The index pages on the heap. Dirty pages stay until a checkpoint writes them. Clean ones are in a
 * Caffeine cache, whose evictions clear the handles; it gets what the dirty ones leave of the
 * budget. Readers follow handles without asking the cache, so once it is full a sample of their
 * visits is reported to it.
 *
 * <p>Any thread may get bodies. Only the writer creates, changes and discards pages.
 */
public final class Pages {
  private static final int SAMPLE_MASK = 15;

  private final Geometry geometry;
  private final Epochs epochs;
  private final PageFiles files;
  private final long budget;
  private final Cache<PageHandle, Integer> cache;
  private final LongAdder loads = new LongAdder();
  private volatile boolean evicting;

  /** The weight of the dirty pages that no checkpoint has taken on, an estimate. Writer only. */
  private long dirtyBytes;

  /** The last epoch that a checkpoint has taken on. Writer only. */
  private long checkpointEpoch;

  /** The last epoch whose pages have all been written, and the weight that a failure left dirty. */
  private volatile long writtenEpoch;

  private volatile long unwrittenBytes;

  /**
   * What the cache must leave free: for dirty pages, for those being written, for values, for a
   * backlog.
   */
  private volatile long dirtyReserve;

  private volatile long writingReserve;
  private volatile long valueReserve;
  private volatile long backlogReserve;

  public Pages(Geometry geometry, Epochs epochs, PageFiles files, long budget) {
    this.geometry = geometry;
    this.epochs = epochs;
    this.files = files;
    this.budget = budget;
    this.cache =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(budget)
            .weigher((PageHandle page, Integer weight) -> weight)
            .evictionListener((page, weight, cause) -> evicted(requireNonNull(page)))
            .build();
  }

  /** Returns a separate set of pages that is never written or evicted. */
  public Pages unpaged() {
    return new Pages(geometry, new Epochs(), files, budget);
  }

  /** Returns whether the pages have outgrown the cache. */
  public boolean isEvicting() {
    return evicting;
  }

  /**
   * Returns the stored form of an evicted page, or null if the caller should load it. Searching
   * that form costs a fraction of loading. One visit in eight loads, so a popular page still comes
   * back.
   */
  @Nullable ByteReader peek(PageHandle page) {
    if (page.body != null || !evicting || ThreadLocalRandom.current().nextInt(8) == 0) {
      return null;
    }
    loads.increment();
    return files.read(page.id);
  }

  public Geometry geometry() {
    return geometry;
  }

  public Epochs epochs() {
    return epochs;
  }

  public PageFiles files() {
    return files;
  }

  Object body(PageHandle page) {
    Object body = page.body;
    if (body == null) {
      return load(page);
    }
    if (evicting) {
      sample(page);
    }
    return body;
  }

  Branch branch(PageHandle page) {
    return (Branch) body(page);
  }

  private void sample(PageHandle page) {
    if ((ThreadLocalRandom.current().nextInt() & SAMPLE_MASK) == 0) {
      var unused = cache.getIfPresent(page);
    }
  }

  private Object load(PageHandle page) {
    Object body = read(page);
    admit(page, body);
    return body;
  }

  /** Makes a stored page clean and evictable. One that has stayed in the cache costs it nothing. */
  private void admit(PageHandle page, Object body) {
    int weight = PageKind.weight(body);
    synchronized (page) {
      page.body = body;
      page.clean = true;
      if (page.cachedWeight == weight) {
        return;
      }
      page.cachedWeight = weight;
    }
    try {
      cache.put(page, weight);
    } catch (OutOfMemoryError e) {
      forget(page); // Or it would stay on the heap for good.
      throw e;
    }
  }

  private Object read(PageHandle page) {
    loads.increment();
    return page.kind.read(files.read(page.id));
  }

  private void evicted(PageHandle page) {
    forget(page);
    if (!evicting) {
      evicting = true;
    }
  }

  PageHandle create(PageKind kind, Object body) {
    addDirty(PageKind.weight(body));
    return new PageHandle(kind, epochs.current(), body);
  }

  /** Returns the page itself if it may be changed in place, or else its replacement. */
  PageHandle writable(PageHandle page) {
    boolean shared = epochs.isShared(page.epoch);
    if (!shared && !page.clean) {
      return page;
    }
    return shared ? copy(page) : makeDirty(page);
  }

  private PageHandle copy(PageHandle page) {
    Object known = page.body;
    Object body = known == null ? read(page) : page.kind.copy(known);
    discard(page);
    return create(page.kind, body);
  }

  private PageHandle makeDirty(PageHandle page) {
    Object known = page.body;
    Object body = known == null ? read(page) : known;
    synchronized (page) {
      page.clean = false;
      page.body = body;
    }
    page.id = 0;
    page.epoch = epochs.current();
    page.superseded = false;
    if (evicting) {
      drop(page); // It counts as dirty now, and room is too short to count it twice.
    }
    addDirty(PageKind.weight(body));
    return page;
  }

  /** Makes a child of a writable branch writable. */
  PageHandle writableChild(Branch parent, int index) {
    PageHandle child = parent.child(index);
    PageHandle writable = writable(child);
    if (writable != child) {
      parent.children[index] = writable;
    }
    return writable;
  }

  /** Gives a writable page another body. */
  void replaceBody(PageHandle page, Object body) {
    Object old = requireNonNull(page.body);
    if (old != body) {
      addDirty(PageKind.weight(body) - PageKind.weight(old));
      page.body = body;
    }
  }

  /** Notes that the writer's state no longer has a page. Pins may still read it. */
  void discard(PageHandle page) {
    page.superseded = true;
    if (page.epoch > checkpointEpoch && !page.clean) {
      dirtyBytes = Math.max(0, dirtyBytes - PageKind.weight(requireNonNull(page.body)));
    }
    drop(page);
  }

  /** Hands a page that has just become readable in a file over to the cache. */
  void written(PageHandle page) {
    admit(page, requireNonNull(page.body));
    if (page.superseded) {
      drop(page);
    }
  }

  private void drop(PageHandle page) {
    if (page.cachedWeight != 0) {
      cache.invalidate(page);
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

  private void addDirty(int bytes) {
    dirtyBytes += bytes;
    if (dirtyBytes > dirtyReserve) {
      dirtyReserve = dirtyBytes + budget / 32;
      resize();
    }
  }

  /** Returns the weight of the pages that the next checkpoint will write. Writer only. */
  public long dirtyBytes() {
    return dirtyBytes + unwrittenBytes;
  }

  /** Freezes the dirty pages for a checkpoint. Writer only; the previous one must have ended. */
  public PageWriter beginCheckpoint(int fileBytes) {
    Epochs.Pin pin = epochs.pin();
    PageWriter writer = new PageWriter(this, pin, writtenEpoch + 1, fileBytes);
    checkpointEpoch = pin.epoch();
    writingReserve = dirtyBytes();
    unwrittenBytes = 0;
    dirtyBytes = 0;
    dirtyReserve = 0;
    return writer;
  }

  void endCheckpoint(long epoch, boolean written) {
    if (written) {
      writtenEpoch = epoch;
    } else {
      unwrittenBytes = writingReserve;
    }
    writingReserve = 0;
    resize();
  }

  /** Sets part of the budget aside for decoded values. */
  public void reserveForValues(long bytes) {
    valueReserve = bytes;
    resize();
  }

  /** Sets part of the budget aside for pages that are {@link #unpaged}. */
  public void reserveForUnpaged(long bytes) {
    if (backlogReserve != bytes) {
      backlogReserve = bytes;
      resize();
    }
  }

  private void resize() {
    long left =
        budget - dirtyReserve - writingReserve - unwrittenBytes - valueReserve - backlogReserve;
    cache.policy().eviction().orElseThrow().setMaximum(Math.max(budget / 8, left));
  }

  public long heapBytes() {
    return cache.policy().eviction().orElseThrow().weightedSize().orElseThrow()
        + dirtyBytes()
        + writingReserve;
  }

  public long loads() {
    return loads.sum();
  }

  /** Frees the heap of all clean pages. */
  public void clear() {
    cache.asMap().keySet().forEach(this::drop);
  }
}
