package io.tridex.internal.leaf;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.util.Arrays;

/**
 * A sorted run of (key, position) entries in one {@code long[]}: the keys of a branch, or the patch
 * of a leaf. A key's first eight bytes, its prefix, are one number, so most comparisons touch
 * nothing else. The rest is its tail, in words that are filled up with zeros.
 *
 * <pre>
 * | note:32 capacity:16 count:16 | tailsEnd:32 tailWords:32 |
 * | prefixes | positions | a tailStart:32, weighted:16 and keyLength:16 for each | tails |
 * </pre>
 *
 * An entry with a weight other than 0 has that in one more word after its tail.
 *
 * <p>Words, not bytes: each access to a word of a byte array is so much code that compiling the
 * write path would take seconds.
 */
public final class Slots {
  private static final int COUNT = 0;
  private static final int TAILS = 1;
  private static final int HEADER = 2;
  private static final int COLUMNS = 3;
  private static final int STRIDE = 8;
  private static final int WEIGHTED = 1 << 16;

  private Slots() {}

  public static long[] empty() {
    return allocate(0, 0);
  }

  /** Returns a key's first eight bytes, zero-padded, as a number whose signed order is theirs. */
  public static long prefixOf(byte[] key) {
    return Packed.head(key, 0, key.length) ^ Long.MIN_VALUE;
  }

  public static int count(long[] node) {
    return (char) node[COUNT];
  }

  private static int capacity(long[] node) {
    return (char) (node[COUNT] >>> 16);
  }

  /** Returns a number that the node keeps for its owner, until an insert makes a new array. */
  static int note(long[] node) {
    return (int) (node[COUNT] >>> 32);
  }

  static void setNote(long[] node, int note) {
    node[COUNT] = (long) note << 32 | (node[COUNT] & 0xFFFFFFFFL);
  }

  /** Returns the bytes that the tails of its keys take. */
  public static int tailBytes(long[] node) {
    return Long.BYTES * (int) node[TAILS];
  }

  private static int tailsEnd(long[] node) {
    return (int) (node[TAILS] >>> 32);
  }

  public static long position(long[] node, int index) {
    return node[HEADER + capacity(node) + index];
  }

  public static void copyPositions(long[] node, int from, long[] target, int to, int count) {
    System.arraycopy(node, HEADER + capacity(node) + from, target, to, count);
  }

  /** Returns the start of a key's tail, and its length. */
  private static long shape(long[] node, int index) {
    return node[HEADER + 2 * capacity(node) + index];
  }

  private static int tailWords(int keyLength) {
    return Math.max(0, keyLength - 1) / Long.BYTES;
  }

  /** Returns the words that an entry has among the tails. */
  private static int words(long shape) {
    return tailWords((char) shape) + ((int) shape >>> 16);
  }

  static long weight(long[] node, int index) {
    long shape = shape(node, index);
    return (shape & WEIGHTED) == 0 ? 0 : node[(int) (shape >>> 32) + tailWords((char) shape)];
  }

  public static byte[] key(long[] node, int index) {
    int length = (char) shape(node, index);
    byte[] key = new byte[Long.BYTES * (1 + tailWords(length))];
    copyKey(node, index, key, 0);
    return length < key.length ? Arrays.copyOf(key, length) : key;
  }

  /** Copies a key, filled up to whole words, and returns its length. */
  static int copyKey(long[] node, int index, byte[] target, int at) {
    long shape = shape(node, index);
    for (int i = 0; i <= tailWords((char) shape); i++) {
      long word =
          i == 0 ? node[HEADER + index] ^ Long.MIN_VALUE : node[(int) (shape >>> 32) + i - 1];
      Packed.put(target, at + Long.BYTES * i, Long.BYTES, word);
    }
    return (char) shape;
  }

  /**
   * Returns the index of the first entry, from {@code from} on, that is not below the given one.
   */
  public static int search(long[] node, int from, long prefix, byte[] key, long position) {
    int high = count(node);
    // The prefixes below are counted without branching: one in each cache line, then those between
    // two of them. These loads do not depend on each other, so the lines arrive together.
    int low = from;
    for (int i = from + STRIDE - 1; i < high; i += STRIDE) {
      low += STRIDE * Packed.isLess(node[HEADER + i], prefix);
    }
    for (int i = low, end = Math.min(high, low + STRIDE - 1); i < end; i++) {
      low += Packed.isLess(node[HEADER + i], prefix);
    }
    for (int middle = low; low < high; middle = (low + high) >>> 1) {
      if (compare(node, middle, prefix, key, position) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Compares the entry at an index with the given one. */
  public static int compare(long[] node, int index, long prefix, byte[] key, long position) {
    long own = node[HEADER + index];
    return own == prefix ? comparePastPrefix(node, index, key, position) : own < prefix ? -1 : 1;
  }

  private static int comparePastPrefix(long[] node, int index, byte[] key, long position) {
    long shape = shape(node, index);
    for (int i = 0; i < tailWords(Math.min((char) shape, key.length)); i++) {
      int order = Long.compareUnsigned(node[(int) (shape >>> 32) + i], tailWord(key, i));
      if (order != 0) {
        return order;
      }
    }
    int order = (char) shape - key.length;
    return order != 0 ? order : Long.compare(position(node, index), position);
  }

  private static long tailWord(byte[] key, int index) {
    int from = Long.BYTES * (index + 1);
    return Packed.head(key, from, key.length - from);
  }

  /** Inserts an entry and returns the node, which is a new array if the old one was full. */
  public static long[] insert(long[] full, int index, byte[] key, long position, long weight) {
    int count = count(full);
    int shape = key.length | (weight == 0 ? 0 : WEIGHTED);
    int words = words(shape);
    long[] node = full;
    if (count == capacity(full) || tailsEnd(full) + words > full.length) {
      node = allocate(count + 1, (int) full[TAILS] + words);
      append(node, full, 0, count);
    }
    shift(node, index, index + 1, count - index);
    int tail = fill(node, index, prefixOf(key), position, shape);
    for (int i = 0; i < words; i++) {
      node[tail + i] = i < tailWords(key.length) ? tailWord(key, i) : weight;
    }
    return node;
  }

  /** Removes an entry. Its tail stays as garbage until the node is next rebuilt. */
  public static void remove(long[] node, int index) {
    node[TAILS] -= words(shape(node, index));
    node[COUNT]--;
    shift(node, index + 1, index, count(node) - index);
  }

  private static void shift(long[] node, int from, int to, int count) {
    for (int column = 0, start = HEADER; column < COLUMNS; column++, start += capacity(node)) {
      System.arraycopy(node, start + from, node, start + to, count);
    }
  }

  /** Removes all entries. The note stays. */
  public static void clear(long[] node) {
    node[COUNT] -= count(node);
    node[TAILS] = (long) (HEADER + COLUMNS * capacity(node)) << 32;
  }

  /** Returns a new node with a run of the entries. */
  public static long[] slice(long[] node, int from, int to) {
    int words = 0;
    for (int i = from; i < to; i++) {
      words += words(shape(node, i));
    }
    long[] slice = allocate(to - from, words);
    append(slice, node, from, to);
    return slice;
  }

  /** Returns a new node with the entries of two. */
  public static long[] join(long[] left, long[] right) {
    long[] node = allocate(count(left) + count(right), (int) left[TAILS] + (int) right[TAILS]);
    append(node, left, 0, count(left));
    append(node, right, 0, count(right));
    return node;
  }

  public static void write(long[] node, ByteWriter out) {
    out.varint(count(node));
    for (int i = 0; i < count(node); i++) {
      out.sized(key(node, i));
      out.signed(position(node, i));
    }
  }

  /** Reads what {@link #write} wrote, of a node with no more than that many entries. */
  public static long[] read(ByteReader in, int most) {
    int count = in.count(Math.min(most, in.remaining() / 2));
    long[] node = allocate(count, 0);
    for (int i = 0; i < count; i++) {
      byte[] key = in.sized();
      ByteReader.expect(key.length <= Character.MAX_VALUE);
      node = insert(node, i, key, in.signed(), 0);
    }
    return node;
  }

  /** Makes a node with room for the given contents, and for some more. */
  private static long[] allocate(int count, int tailWords) {
    // Few steps, since each is garbage; small ones first, since most patches of a large table are.
    int capacity =
        count == 0 ? 0 : count <= 4 ? 4 : count <= 12 ? 12 : count <= 32 ? 32 : Math.max(count, 65);
    int spareWords = count == 0 ? 0 : Math.min(tailWords * (capacity - count) / count, 128);
    long[] node = new long[HEADER + COLUMNS * capacity + tailWords + spareWords];
    node[COUNT] = (long) capacity << 16;
    clear(node);
    return node;
  }

  private static void append(long[] node, long[] source, int from, int to) {
    for (int i = from; i < to; i++) {
      long shape = shape(source, i);
      int tail = fill(node, count(node), source[HEADER + i], position(source, i), (int) shape);
      for (int word = 0; word < words(shape); word++) {
        node[tail + word] = source[(int) (shape >>> 32) + word];
      }
    }
  }

  /** Fills and counts a new slot, and returns where its tail goes. */
  private static int fill(long[] node, int index, long prefix, long position, int shape) {
    int tail = tailsEnd(node);
    long words = words(shape);
    node[HEADER + index] = prefix;
    node[HEADER + capacity(node) + index] = position;
    node[HEADER + 2 * capacity(node) + index] = (long) tail << 32 | shape;
    node[TAILS] += words << 32 | words;
    node[COUNT]++;
    return tail;
  }
}
