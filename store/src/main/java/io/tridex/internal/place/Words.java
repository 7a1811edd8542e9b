package io.tridex.internal.place;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.index.TreeEntry;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Entry;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keys that are a row of longs, and sort as those do. Each is a byte for its sign and length, and
 * then as few bytes as it needs. Zeros at the end are left out, and a label is mostly those. Short
 * keys make few leaves, all of which a checkpoint writes again after random moves.
 */
final class Words {

  private static final int ZERO = 0x80;

  private Words() {}

  static byte[] key(long... words) {
    byte[] key = new byte[(Long.BYTES + 1) * words.length];
    int end = 0;
    for (long word : words) {
      int length = (Long.SIZE + 7 - Long.numberOfLeadingZeros(word < 0 ? ~word : word)) / Byte.SIZE;
      key[end++] = (byte) (word < 0 ? ZERO - 1 - length : ZERO + length);
      for (int shift = Byte.SIZE * (length - 1); shift >= 0; shift -= Byte.SIZE) {
        key[end++] = (byte) (word >> shift);
      }
    }
    while (key[end - 1] == 0) {
      end--;
    }
    return Arrays.copyOf(key, end);
  }

  static long at(byte[] key, int index) {
    int start = 0;
    for (int i = 0; i < index; i++) {
      start += 1 + lengthAt(key, start);
    }
    long word = byteAt(key, start) < ZERO ? -1 : 0;
    for (int i = 1; i <= lengthAt(key, start); i++) {
      word = word << Byte.SIZE | byteAt(key, start + i);
    }
    return word;
  }

  private static int lengthAt(byte[] key, int start) {
    int head = byteAt(key, start);
    return head < ZERO ? ZERO - 1 - head : head - ZERO;
  }

  private static int byteAt(byte[] key, int index) {
    return index < key.length ? key[index] & 0xFF : 0;
  }

  /** Returns how many entries of a tree come before all whose keys start with some words. */
  static long rank(CountedTree tree, long... words) {
    return tree.rank(key(words), Long.MIN_VALUE);
  }

  /**
   * Returns the first entry of a lane from a label on, or else the last before it, in a tree whose
   * keys start with gap, lane and label. It is null if the lane has none there.
   */
  static byte @Nullable [] nearestInLane(
      CountedTree tree, long gap, long lane, long label, boolean below) {
    TreeEntry entry = tree.nearest(key(gap, lane, label), below);
    return entry != null && at(entry.key(), 0) == gap && at(entry.key(), 1) == lane
        ? entry.key()
        : null;
  }

  /** Returns the bytes of a log entry of a table and some numbers, to within a few. */
  static int loggedBytes(long... numbers) {
    int bytes = (int) Entry.size(1);
    for (long number : numbers) {
      bytes += ByteWriter.signedSize(number);
    }
    return bytes + 4;
  }
}
