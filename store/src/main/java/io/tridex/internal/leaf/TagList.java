package io.tridex.internal.leaf;

/**
 * An unordered list in one {@code long[]}, whose entries are a 16-bit tag and some words. The tags
 * lie together and are searched four at a time.
 *
 * <pre>
 * | capacity:32 count:32 | tags, four to a word | words |
 * </pre>
 */
public final class TagList {
  private static final long ONES = 0x0001000100010001L;
  private static final long TOPS = 0x8000800080008000L;

  private TagList() {}

  static long[] empty() {
    return new long[1];
  }

  public static void clear(long[] list) {
    list[0] -= count(list);
  }

  static int count(long[] list) {
    return (int) list[0];
  }

  private static int capacity(long[] list) {
    return (int) (list[0] >>> 32);
  }

  static int tag(long[] list, int index) {
    return (int) (list[1 + (index >>> 2)] >>> (16 * index)) & 0xFFFF;
  }

  /** Returns where in the array the words of an entry begin. */
  static int offset(long[] list, int index, int words) {
    return 1 + (capacity(list) >>> 2) + index * words;
  }

  /** Returns the first entry with a tag, from an index on, or -1. */
  static int find(long[] list, int tag, int from) {
    int count = count(list);
    long wanted = tag * ONES;
    for (int word = from >>> 2, end = (count + 3) >>> 2; word < end; word++) {
      long other = list[1 + word] ^ wanted;
      if (((other - ONES) & ~other & TOPS) != 0) {
        for (int i = Math.max(from, 4 * word); i < Math.min(count, 4 * word + 4); i++) {
          if (tag(list, i) == tag) {
            return i;
          }
        }
      }
    }
    return -1;
  }

  /** Adds a last entry, for the caller to fill. Returns the list, which is new if it was full. */
  static long[] add(long[] full, int tag, int words) {
    int count = count(full);
    long[] list = full;
    if (count == capacity(full)) {
      int capacity = Math.max(4, 2 * count);
      list = new long[1 + capacity / 4 + capacity * words];
      list[0] = (long) capacity << 32 | count;
      System.arraycopy(full, 1, list, 1, count / 4);
      System.arraycopy(full, offset(full, 0, words), list, offset(list, 0, words), count * words);
    }
    setTag(list, count, tag);
    list[0]++;
    return list;
  }

  /** Removes an entry by moving the last one into its place. */
  static void remove(long[] list, int index, int words) {
    int last = count(list) - 1;
    setTag(list, index, tag(list, last));
    System.arraycopy(list, offset(list, last, words), list, offset(list, index, words), words);
    list[0]--;
  }

  private static void setTag(long[] list, int index, int tag) {
    int word = 1 + (index >>> 2);
    list[word] = (list[word] & ~(0xFFFFL << (16 * index))) | (long) tag << (16 * index);
  }
}
