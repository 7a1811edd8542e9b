package io.tridex.internal.index;

import io.tridex.internal.host.Guard;
import io.tridex.internal.leaf.HashDraft;
import io.tridex.internal.leaf.HashImage;
import io.tridex.internal.leaf.HashPatch;
import io.tridex.internal.leaf.Image;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The primary index: from a key's hash to the positions of the records that may have that key. It
 * is a linear hash table, which grows and shrinks one bucket at a time and so never rehashes as a
 * whole.
 */
public final class HashTable {
  /** Is no position, and is above all. */
  public static final long NONE = HashImage.NONE;

  /** Receives entries. */
  public interface Pairs {
    void accept(long hash, long position);
  }

  private final Pages pages;
  private final Radix buckets;
  private long bucketCount;

  public HashTable(Pages pages) {
    this(pages, new Radix(pages), 1);
  }

  public HashTable(Pages pages, ByteReader in) {
    this(pages, new Radix(pages, in), in.varint());
  }

  private HashTable(Pages pages, Radix buckets, long bucketCount) {
    this.pages = pages;
    this.buckets = buckets;
    this.bucketCount = bucketCount;
  }

  public HashTable copy() {
    return new HashTable(pages, buckets.copy(), bucketCount);
  }

  public @Nullable PageHandle root() {
    return buckets.root();
  }

  public void write(ByteWriter out) {
    buckets.write(out);
    out.varint(bucketCount);
  }

  public long size() {
    return buckets.size();
  }

  /** Returns the least position above {@code after} that has a hash, or {@link #NONE}. */
  public long next(long hash, long after) {
    return next(buckets.page(bucketOf(hash)), stored(hash), after);
  }

  private long next(@Nullable PageHandle bucket, long hash, long after) {
    for (PageHandle page = bucket; page != null; ) {
      PageHandle base = page.base;
      Object body = pages.leaf(page);
      if (body instanceof HashImage image) {
        return image.next(hash, after);
      } else if (HashPatch.find((long[]) body, hash, 0) >= 0) {
        return nextAmongChanges((long[]) body, base, hash, after);
      }
      page = base;
    }
    return NONE;
  }

  private long nextAmongChanges(long[] patch, @Nullable PageHandle base, long hash, long after) {
    long next = next(base, hash, after);
    while (next != NONE && HashPatch.indexOf(patch, hash, next) >= 0) {
      next = next(base, hash, next);
    }
    for (int i = HashPatch.find(patch, hash, 0); i >= 0; i = HashPatch.find(patch, hash, i + 1)) {
      if (!HashPatch.isRemoval(patch, i) && HashPatch.position(patch, i) > after) {
        next = Math.min(next, HashPatch.position(patch, i));
      }
    }
    return next;
  }

  public boolean contains(long hash, long position) {
    return next(hash, position - 1) == position;
  }

  /** Notes the bucket that a change of a hash goes to. */
  public void foresee(long hash, Prefetch prefetch) {
    prefetch.add(buckets.page(bucketOf(hash)));
  }

  /** Visits all pairs, bucket by bucket. */
  public void forEach(Pairs pairs) {
    Drafts drafts = pages.newDrafts();
    buckets.visit(
        0,
        (number, bucket, skip, count) -> {
          HashDraft draft = (HashDraft) drafts.of(bucket);
          for (int i = 0; i < draft.count(); i++) {
            pairs.accept(draft.hash(i), draft.position(i));
          }
          return true;
        });
  }

  /** Adds a pair that is not there. */
  public void insert(long hash, long position) {
    change(hash, position, false);
    if (size() > bucketCount * pages.geometry().bucketLoad()) {
      Guard.APART.run(this::splitBucket);
    }
  }

  /** Removes a pair that is there. If it is not, that shows when its bucket is next folded. */
  public void remove(long hash, long position) {
    change(hash, position, true);
    buckets.prune(bucketOf(hash));
    if (bucketCount > 1 && 3 * size() < bucketCount * pages.geometry().bucketLoad()) {
      Guard.APART.run(this::dropLastBucket);
    }
  }

  private void change(long hash, long position, boolean removal) {
    PageHandle bucket = edit(bucketOf(hash), removal ? -1 : 1);
    long[] patch = HashPatch.change(pages.patch(bucket), stored(hash), position, removal);
    pages.replacePatch(bucket, patch);
    if (HashPatch.count(patch) >= pages.geometry().patchSlots()) {
      pages.fold(bucket);
    }
  }

  private PageHandle edit(long number, long delta) {
    return buckets.edit(number, delta, PageKind.HASH_LEAF, HashPatch.empty());
  }

  /** Adds a last bucket, with its share of the one that it splits from. */
  private void splitBucket() {
    long high = bucketCount++;
    long bit = Long.highestOneBit(high);
    PageHandle from = buckets.page(high - bit);
    if (from != null) {
      HashDraft draft = (HashDraft) pages.drafts().of(from);
      Image moving = draft.cutWith(bit);
      if (moving.count() > 0) {
        replace(high, moving.count(), moving);
        replace(high - bit, -moving.count(), draft.toImage());
      }
    }
  }

  private void dropLastBucket() {
    long high = --bucketCount;
    long low = high - Long.highestOneBit(high);
    PageHandle from = buckets.page(high);
    PageHandle into = buckets.page(low);
    if (from != null) {
      Drafts drafts = pages.drafts();
      int moving = drafts.of(from).count();
      replace(low, moving, (into == null ? drafts.of(from) : drafts.of(into, from)).toImage());
      replace(high, -moving, drafts.empty(PageKind.HASH_LEAF).toImage());
    }
  }

  private void replace(long number, int delta, Image image) {
    pages.replaceBody(edit(number, delta), image);
    buckets.prune(number);
  }

  private long bucketOf(long hash) {
    long half = Long.highestOneBit(bucketCount);
    long number = hash & (2 * half - 1);
    return number < bucketCount ? number : number - half;
  }

  private static long stored(long hash) {
    return hash & ((1L << HashImage.BITS) - 1);
  }

  /**
   * Reports wrong counts, with a pause after each page. That each key can be found is for the
   * caller to check.
   */
  public void check(Consumer<String> problems, Runnable pause) {
    Drafts drafts = pages.newDrafts();
    buckets.check(
        bucket -> {
          pause.run();
          return drafts.of(bucket).count();
        },
        problems);
  }
}
