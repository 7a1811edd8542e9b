package io.tridex.internal.index;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * One page of the hash index: an open-addressed table with linear probing. Word 0 is the count, and
 * a slot takes three: a hash, a position and a hint. A hash has 48 bits and a 49th that is always
 * set, so 0 marks a free slot. The hash's low bits chose the bucket; its top 16 choose the slot. A
 * hint is no part of the page's contents: any thread may change it, and it is not stored.
 */
final class Bucket {
  static final long TAKEN = 1L << 48;

  private static final int SLOT = 3;
  private static final int POSITION = 1;
  private static final int HINT = 2;

  private Bucket() {}

  /** Returns the length of an array that is half full with that many pairs. */
  static int wordsFor(int count) {
    return 1 + SLOT * (2 * count + 4);
  }

  static int count(long[] bucket) {
    return (int) bucket[0];
  }

  static boolean isFull(long[] bucket) {
    return 5 * SLOT * (count(bucket) + 1) > 4 * bucket.length;
  }

  /** Reads the slot where the search for a hash begins. */
  static long touch(long[] bucket, long hash) {
    return bucket[home(bucket, hash)];
  }

  /** See {@link HashTable#find}. */
  static <T> @Nullable T find(long[] bucket, long hash, HashTable.Matcher<T> matcher) {
    for (int at = home(bucket, hash); bucket[at] != 0; at = next(bucket, at)) {
      if (bucket[at] == hash) {
        T found = matcher.match(bucket[at + POSITION], bucket[at + HINT]);
        if (found != null) {
          long hint = matcher.hintFor(found);
          if (bucket[at + HINT] != hint) {
            bucket[at + HINT] = hint;
          }
          return found;
        }
      }
    }
    return null;
  }

  /** The same, in what {@link #write} wrote. */
  static <T> @Nullable T find(ByteReader in, long hash, HashTable.Matcher<T> matcher) {
    T found = null;
    try {
      for (int left = in.count(); left > 0 && found == null; left--) {
        long word = in.int64();
        long high = in.signed();
        if (hashIn(word) == hash) {
          found = matcher.match(positionIn(word, high), 0);
        }
      }
    } catch (IndexOutOfBoundsException e) {
      throw PageKind.impossible(e);
    }
    return found;
  }

  private static long hashIn(long word) {
    return (word >>> 16) | TAKEN;
  }

  private static long positionIn(long word, long high) {
    return (high << 16) | (word & 0xFFFF);
  }

  static void add(long[] bucket, long hash, long position, long hint) {
    int at = home(bucket, hash);
    while (bucket[at] != 0) {
      at = next(bucket, at);
    }
    bucket[at] = hash;
    bucket[at + POSITION] = position;
    bucket[at + HINT] = hint;
    bucket[0]++;
  }

  static void hint(long[] bucket, long hash, long position, long hint) {
    int at = wordOf(bucket, hash, position);
    if (bucket[at] != 0) {
      bucket[at + HINT] = hint;
    }
  }

  /** Returns where a pair is, or else the free slot at which the search for it ends. */
  private static int wordOf(long[] bucket, long hash, long position) {
    int at = home(bucket, hash);
    while (bucket[at] != 0 && (bucket[at] != hash || bucket[at + POSITION] != position)) {
      at = next(bucket, at);
    }
    return at;
  }

  static void remove(long[] bucket, long hash, long position) {
    int gap = wordOf(bucket, hash, position);
    if (bucket[gap] == 0) {
      throw new IllegalStateException("The hash index lacks the key of a live record");
    }
    // Close the gap: pull back each later pair whose probe would otherwise stop short of it.
    for (int at = next(bucket, gap); bucket[at] != 0; at = next(bucket, at)) {
      int home = home(bucket, bucket[at]);
      if (gap < at ? (home <= gap || home > at) : (home <= gap && home > at)) {
        System.arraycopy(bucket, at, bucket, gap, SLOT);
        gap = at;
      }
    }
    bucket[gap] = 0;
    bucket[0]--;
  }

  static void forEach(long[] bucket, HashTable.Pairs pairs) {
    for (int at = 1; at < bucket.length; at += SLOT) {
      if (bucket[at] != 0) {
        pairs.accept(bucket[at], bucket[at + POSITION], bucket[at + HINT]);
      }
    }
  }

  static void write(long[] bucket, ByteWriter out) {
    out.varint(count(bucket));
    forEach(
        bucket,
        (hash, position, hint) -> {
          // The six bytes of the hash share a word with the position's low two.
          out.int64(hash << 16 | (position & 0xFFFF));
          out.signed(position >> 16);
        });
  }

  static long[] read(ByteReader in) {
    int count = in.count(in.remaining() / Long.BYTES);
    long[] bucket = new long[wordsFor(count)];
    for (int i = 0; i < count; i++) {
      long word = in.int64();
      add(bucket, hashIn(word), positionIn(word, in.signed()), 0);
    }
    return bucket;
  }

  private static int home(long[] bucket, long hash) {
    return 1 + SLOT * (int) ((((hash >>> 32) & 0xFFFF) * (bucket.length / SLOT)) >>> 16);
  }

  private static int next(long[] bucket, int at) {
    return at + SLOT == bucket.length ? 1 : at + SLOT;
  }
}
