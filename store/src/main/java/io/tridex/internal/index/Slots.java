package io.tridex.internal.index;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A sorted run of (key, position) entries in one byte array: the body of a B+tree leaf, and the
 * keys of a branch. A slot holds the key's first eight bytes as a number, so most comparisons touch
 * nothing else. The rest of each key, its tail, lies in a heap that grows down from the array's
 * end.
 *
 * <pre>
 * | count:2 heapStart:2 tailBytes:2 unused:2 | slot | slot | ... free ... | tail | tail |
 * slot = | prefix:8 | position:8 | tailOffset:2 | keyLength:2 |
 * </pre>
 */
final class Slots {
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
  private static final VarHandle CHAR =
      MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.nativeOrder());
  private static final VarHandle BIG_ENDIAN =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private static final int COUNT = 0;
  private static final int HEAP_START = 2;
  private static final int TAIL_BYTES = 4;
  private static final int HEADER = 8;

  private static final int PREFIX_BYTES = 8;
  private static final int POSITION = 8;
  private static final int TAIL_OFFSET = 16;
  private static final int KEY_LENGTH = 18;
  private static final int SLOT = 20;

  private static final int STRIDE = 4;

  private Slots() {}

  static byte[] empty() {
    return allocate(0, 0);
  }

  /** Returns a key's first eight bytes, zero-padded, as a number whose signed order is theirs. */
  static long prefixOf(byte[] key) {
    byte[] head = key.length >= PREFIX_BYTES ? key : Arrays.copyOf(key, PREFIX_BYTES);
    return (long) BIG_ENDIAN.get(head, 0) ^ Long.MIN_VALUE;
  }

  static int count(byte[] node) {
    return get(node, COUNT);
  }

  /** Reads a byte of each cache line of the slots. */
  static int touch(byte[] node) {
    int sum = 0;
    for (int at = 0, end = slot(count(node)); at < end; at += 64) {
      sum += node[at];
    }
    return sum;
  }

  static int tailBytes(byte[] node) {
    return get(node, TAIL_BYTES);
  }

  static long position(byte[] node, int index) {
    return (long) LONG.get(node, slot(index) + POSITION);
  }

  static byte[] key(byte[] node, int index) {
    int slot = slot(index);
    int length = get(node, slot + KEY_LENGTH);
    byte[] key = new byte[Math.max(length, PREFIX_BYTES)];
    BIG_ENDIAN.set(key, 0, (long) LONG.get(node, slot) ^ Long.MIN_VALUE);
    System.arraycopy(node, get(node, slot + TAIL_OFFSET), key, PREFIX_BYTES, tail(length));
    return length < PREFIX_BYTES ? Arrays.copyOf(key, length) : key;
  }

  /**
   * Returns the index of the first entry, from {@code from} on, that is not below the given one.
   */
  static int search(byte[] node, int from, long prefix, byte[] key, long position) {
    int high = count(node);
    // The prefixes below are counted without branching: every fourth, then those between two of
    // them.
    // These loads do not depend on each other, so the node's cache lines arrive together.
    int low = from;
    for (int i = from + STRIDE - 1; i < high; i += STRIDE) {
      low += STRIDE * isLess(prefix(node, i), prefix);
    }
    for (int i = low, end = Math.min(high, low + STRIDE - 1); i < end; i++) {
      low += isLess(prefix(node, i), prefix);
    }
    if (low == high || compare(node, low, prefix, key, position) >= 0) {
      return low;
    }
    low++;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (compare(node, middle, prefix, key, position) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static long prefix(byte[] node, int index) {
    return (long) LONG.get(node, slot(index));
  }

  /** Returns 1 if a is less than b, and else 0. */
  private static int isLess(long a, long b) {
    long difference = a - b;
    return (int) ((difference ^ ((a ^ b) & (difference ^ a))) >>> 63);
  }

  /** Compares the entry at an index with the given one. */
  static int compare(byte[] node, int index, long prefix, byte[] key, long position) {
    int slot = slot(index);
    long own = (long) LONG.get(node, slot);
    return own == prefix ? comparePastPrefix(node, slot, key, position) : own < prefix ? -1 : 1;
  }

  private static int comparePastPrefix(byte[] node, int slot, byte[] key, long position) {
    int length = get(node, slot + KEY_LENGTH);
    int order = length - key.length;
    if (length > PREFIX_BYTES && key.length > PREFIX_BYTES) {
      int tail = get(node, slot + TAIL_OFFSET);
      order =
          Arrays.compareUnsigned(node, tail, tail + tail(length), key, PREFIX_BYTES, key.length);
    }
    return order != 0 ? order : Long.compare((long) LONG.get(node, slot + POSITION), position);
  }

  /** Inserts an entry and returns the node, which is a new array if the old one was full. */
  static byte[] insert(byte[] full, int index, byte[] key, long position) {
    int count = count(full);
    int tail = tail(key.length);
    byte[] node = full;
    if (slot(count + 1) + tail > get(node, HEAP_START)) {
      node = allocate(count + 1, tailBytes(full) + tail);
      append(node, full, 0, count);
    }
    int slot = slot(index);
    System.arraycopy(node, slot, node, slot + SLOT, (count - index) * SLOT);
    int offset = fill(node, slot, prefixOf(key), position, key.length);
    if (tail > 0) {
      System.arraycopy(key, PREFIX_BYTES, node, offset, tail);
    }
    return node;
  }

  /** Removes an entry. Its tail stays as garbage until the node is next rebuilt. */
  static void remove(byte[] node, int index) {
    int count = count(node) - 1;
    int slot = slot(index);
    set(node, TAIL_BYTES, tailBytes(node) - tail(get(node, slot + KEY_LENGTH)));
    System.arraycopy(node, slot + SLOT, node, slot, (count - index) * SLOT);
    set(node, COUNT, count);
  }

  /** Returns a new node with a run of the entries. */
  static byte[] slice(byte[] node, int from, int to) {
    int tails = 0;
    for (int i = from; i < to; i++) {
      tails += tail(get(node, slot(i) + KEY_LENGTH));
    }
    byte[] slice = allocate(to - from, tails);
    append(slice, node, from, to);
    return slice;
  }

  /** Returns a new node with the entries of two. */
  static byte[] join(byte[] left, byte[] right) {
    byte[] node = allocate(count(left) + count(right), tailBytes(left) + tailBytes(right));
    append(node, left, 0, count(left));
    append(node, right, 0, count(right));
    return node;
  }

  static void write(byte[] node, ByteWriter out) {
    int count = count(node);
    out.varint(count);
    out.varint(tailBytes(node));
    long previous = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      int slot = slot(i);
      long prefix = (long) LONG.get(node, slot);
      int length = get(node, slot + KEY_LENGTH);
      out.varint(prefix - previous);
      out.signed(position(node, i));
      out.varint(length);
      if (length > PREFIX_BYTES) {
        out.raw(node, get(node, slot + TAIL_OFFSET), tail(length));
      }
      previous = prefix;
    }
  }

  static byte[] read(ByteReader in) {
    int count = in.count(in.remaining() / 3);
    int tailBytes = in.count(in.remaining());
    byte[] node = allocate(count, tailBytes);
    ByteReader.expect(node.length <= Character.MAX_VALUE);
    long prefix = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      prefix += in.varint();
      long position = in.signed();
      int length = in.count(PREFIX_BYTES + tailBytes - tailBytes(node));
      int offset = fill(node, slot(i), prefix, position, length);
      if (length > PREFIX_BYTES) {
        in.raw(node, offset, tail(length));
      }
    }
    return node;
  }

  /** Makes a node with room for the given contents and about half as much again. */
  private static byte[] allocate(int count, int tailBytes) {
    int spare = Math.min(count / 2 + 1, 18) * SLOT + Math.min(tailBytes / 2, 1024);
    byte[] node = new byte[slot(count) + tailBytes + (count == 0 ? 0 : spare)];
    set(node, HEAP_START, node.length);
    return node;
  }

  private static void append(byte[] node, byte[] source, int from, int to) {
    int count = count(node);
    System.arraycopy(source, slot(from), node, slot(count), (to - from) * SLOT);
    set(node, COUNT, count + to - from);
    boolean tails = tailBytes(source) > 0;
    for (int i = from; i < to; i++) {
      int tail = tails ? tail(get(source, slot(i) + KEY_LENGTH)) : 0;
      int offset = tail == 0 ? 0 : reserve(node, tail);
      if (tail > 0) {
        System.arraycopy(source, get(source, slot(i) + TAIL_OFFSET), node, offset, tail);
      }
      set(node, slot(count + i - from) + TAIL_OFFSET, offset);
    }
  }

  /** Fills and counts a new slot, and returns where its tail goes. */
  private static int fill(byte[] node, int slot, long prefix, long position, int length) {
    int offset = length > PREFIX_BYTES ? reserve(node, tail(length)) : 0;
    LONG.set(node, slot, prefix);
    LONG.set(node, slot + POSITION, position);
    set(node, slot + TAIL_OFFSET, offset);
    set(node, slot + KEY_LENGTH, length);
    set(node, COUNT, count(node) + 1);
    return offset;
  }

  private static int reserve(byte[] node, int tail) {
    int offset = get(node, HEAP_START) - tail;
    set(node, HEAP_START, offset);
    set(node, TAIL_BYTES, tailBytes(node) + tail);
    return offset;
  }

  private static int slot(int index) {
    return HEADER + index * SLOT;
  }

  private static int tail(int keyLength) {
    return Math.max(0, keyLength - PREFIX_BYTES);
  }

  private static int get(byte[] node, int offset) {
    return (char) CHAR.get(node, offset);
  }

  private static void set(byte[] node, int offset, int value) {
    CHAR.set(node, offset, (char) value);
  }
}
