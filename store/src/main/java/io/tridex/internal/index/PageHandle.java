package io.tridex.internal.index;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * The handle of an index page. Parents point at handles, so a page in memory is reached without a
 * cache lookup, and eviction only has to clear the body.
 *
 * <p>A page is dirty from its creation or change until a checkpoint has written it. All ancestors
 * of a dirty page are dirty. The handle's monitor orders an eviction against the writer making the
 * page dirty again.
 */
public final class PageHandle {
  final PageKind kind;
  long epoch;

  /** A {@link Branch} or a primitive array. Null only while the page is clean and evicted. */
  volatile @Nullable Object body;

  /**
   * The page's name in the page files, which it keeps when it is moved to another; 0 until written.
   */
  long id;

  volatile boolean clean;

  /** Whether the writer has replaced it, so that it is not worth caching. */
  volatile boolean superseded;

  /** The weight that the cache has it under, or 0 if it is not in the cache. */
  volatile int cachedWeight;

  PageHandle(PageKind kind, long epoch, Object body) {
    this.kind = kind;
    this.epoch = epoch;
    this.body = body;
  }

  /** Makes the handle of a stored page. */
  PageHandle(PageKind kind, long id) {
    this.kind = kind;
    this.epoch = Epochs.FIRST;
    this.id = id;
    this.clean = true;
  }

  /** Writes a reference to a page that has been written, or to none. */
  static void write(@Nullable PageHandle page, ByteWriter out) {
    out.varint(page == null ? 0 : page.id << 2 | page.kind.code);
  }

  static @Nullable PageHandle read(ByteReader in) {
    long reference = in.varint();
    return reference == 0
        ? null
        : new PageHandle(PageKind.of((int) reference & 3), reference >>> 2);
  }
}
