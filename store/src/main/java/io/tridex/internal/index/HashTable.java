package io.tridex.internal.index;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The primary index: from a key's hash to the positions of the records that may have that key. It
 * is a linear hash table, which grows and shrinks one bucket at a time and so never rehashes as a
 * whole. Beside each pair it keeps a hint of the caller's for as long as the page is on the heap.
 */
public final class HashTable {
  /** Tells which of the positions with a hash is the one sought. */
  public interface Matcher<T> {
    /**
     * Returns what is sought, or null if it is not at this position.
     *
     * @param hint a hint that this pair was once given, or 0
     */
    @Nullable T match(long position, long hint);

    /** Returns the hint to keep with the pair that matched. */
    default long hintFor(T found) {
      return 0;
    }
  }

  /** Receives entries. */
  public interface Pairs {
    void accept(long hash, long position, long hint);
  }

  private static final long[] EMPTY = {0};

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

  /** Offers the positions that have a hash to a matcher, and returns its first match or null. */
  public <T> @Nullable T find(long hash, Matcher<T> matcher) {
    PageHandle page = buckets.page(bucketOf(hash));
    if (page == null) {
      return null;
    }
    ByteReader in = pages.peek(page);
    return in == null
        ? Bucket.find((long[]) pages.body(page), stored(hash), matcher)
        : Bucket.find(in, stored(hash), matcher);
  }

  public boolean contains(long hash, long position) {
    Matcher<Long> atPosition =
        new Matcher<>() {
          @Override
          public @Nullable Long match(long other, long hint) {
            return other == position ? hint : null;
          }

          @Override
          public long hintFor(Long hint) {
            return hint;
          }
        };
    return find(hash, atPosition) != null;
  }

  /** Notes the slot of a hash. */
  public void foresee(long hash, Prefetch prefetch) {
    prefetch.add(buckets.page(bucketOf(hash)), hash);
  }

  /** Visits all pairs, bucket by bucket. */
  public void forEach(Pairs pairs) {
    buckets.visit(
        0,
        (number, bucket, skip, count) -> {
          Bucket.forEach(bucket, pairs);
          return true;
        });
  }

  /** Replaces a pair's hint if its page is on the heap. It changes no page. */
  public void hint(long hash, long position, long hint) {
    PageHandle page = buckets.page(bucketOf(hash));
    if (page != null && page.body instanceof long[] bucket) {
      Bucket.hint(bucket, stored(hash), position, hint);
    }
  }

  public void insert(long hash, long position, long hint) {
    PageHandle page = buckets.edit(bucketOf(hash), 1, PageKind.HASH_LEAF, Bucket.wordsFor(1));
    long[] bucket = (long[]) pages.body(page);
    if (Bucket.isFull(bucket)) {
      long[] larger = new long[Bucket.wordsFor(Bucket.count(bucket))];
      Bucket.forEach(
          bucket, (otherHash, other, otherHint) -> Bucket.add(larger, otherHash, other, otherHint));
      pages.replaceBody(page, larger);
      bucket = larger;
    }
    Bucket.add(bucket, stored(hash), position, hint);
    if (size() > bucketCount * pages.geometry().bucketLoad()) {
      resize(bucketCount + 1);
    }
  }

  public void remove(long hash, long position) {
    long number = bucketOf(hash);
    PageHandle page = buckets.edit(number, -1, PageKind.HASH_LEAF, Bucket.wordsFor(1));
    Bucket.remove((long[]) pages.body(page), stored(hash), position);
    buckets.prune(number);
    if (bucketCount > 1 && 3 * size() < bucketCount * pages.geometry().bucketLoad()) {
      resize(bucketCount - 1);
    }
  }

  /**
   * Adds or drops the last bucket, by dealing out anew its pairs and those of the one it splits
   * from.
   */
  private void resize(long newCount) {
    long high = Math.min(bucketCount, newCount);
    long low = high - Long.highestOneBit(high);
    long[] fromLow = Objects.requireNonNullElse(buckets.leaf(low), EMPTY);
    long[] fromHigh = Objects.requireNonNullElse(buckets.leaf(high), EMPTY);
    int total = Bucket.count(fromLow) + Bucket.count(fromHigh);
    bucketCount = newCount;
    int[] staying = {Bucket.count(fromHigh)};
    Bucket.forEach(fromLow, (hash, position, hint) -> staying[0] += bucketOf(hash) == low ? 1 : 0);
    long[] toLow = new long[Bucket.wordsFor(staying[0])];
    long[] toHigh = new long[Bucket.wordsFor(total - staying[0])];
    Pairs deal =
        (hash, position, hint) ->
            Bucket.add(bucketOf(hash) == low ? toLow : toHigh, hash, position, hint);
    Bucket.forEach(fromLow, deal);
    Bucket.forEach(fromHigh, deal);
    replace(low, fromLow, toLow);
    replace(high, fromHigh, toHigh);
  }

  private void replace(long number, long[] before, long[] after) {
    if (Bucket.count(before) != Bucket.count(after)) {
      pages.replaceBody(
          buckets.edit(
              number, (long) Bucket.count(after) - Bucket.count(before), PageKind.HASH_LEAF, 0),
          after);
      buckets.prune(number);
    }
  }

  private long bucketOf(long hash) {
    long half = Long.highestOneBit(bucketCount);
    long number = hash & (2 * half - 1);
    return number < bucketCount ? number : number - half;
  }

  private static long stored(long hash) {
    return (hash & (Bucket.TAKEN - 1)) | Bucket.TAKEN;
  }

  public void check(Consumer<String> problems) {
    check(problems, () -> {});
  }

  /**
   * Reports wrong counts, with a pause after each page. That each key can be found is for the
   * caller to check.
   */
  public void check(Consumer<String> problems, Runnable pause) {
    buckets.check(
        bucket -> {
          pause.run();
          long[] pairs = {0};
          Bucket.forEach(bucket, (hash, position, hint) -> pairs[0]++);
          return pairs[0] == Bucket.count(bucket) ? pairs[0] : -1;
        },
        problems);
  }
}
