package io.tridex.internal.index;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.leaf.Image;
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
 *
 * <p>A dirty leaf is mostly a patch over a {@link #base}. Once it is written, its body becomes an
 * image and then its base is dropped, while others read it. So read the base first and the body
 * second, and use the base only if that body is a patch.
 */
public final class PageHandle {
  /** The handle, its body's header, and a place in the cache or in a parent. */
  private static final int OVERHEAD = 80;

  /** The epoch of a base that is in no tree, and so is never written. */
  static final long UNLISTED = 0;

  final PageKind kind;
  long epoch;

  /**
   * A {@link Branch}, or for a leaf an {@link Image} or a patch, which is a {@code long[]}. Null
   * only while the page is clean and has not been read, or has been evicted.
   */
  volatile @Nullable Object body;

  /** The leaf that a patch changes, whose entries stay as they are; null if that has none. */
  volatile @Nullable PageHandle base;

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

  /** Returns roughly the heap that a dirty page takes. */
  int weight() {
    PageHandle below = base;
    return weight(requireNonNull(body))
        + (below != null && below.epoch == UNLISTED ? below.weight() : 0);
  }

  /** Returns roughly the heap that a page with this body takes. */
  static int weight(Object body) {
    if (body instanceof Branch branch) {
      return 2 * OVERHEAD + branch.weight();
    } else if (body instanceof Image image) {
      return 2 * OVERHEAD + image.heapBytes();
    }
    return OVERHEAD + Long.BYTES * ((long[]) body).length;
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
