package io.tridex.internal.place;

import io.tridex.internal.index.CountedTree;
import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.log.Entry;

/** Keys that are a row of longs, and sort as those do. */
final class Words {
  private Words() {}

  static byte[] key(long... words) {
    byte[] key = new byte[Long.BYTES * words.length];
    for (int i = 0; i < words.length; i++) {
      ByteWriter.putInt64(key, Long.BYTES * i, words[i] ^ Long.MIN_VALUE);
    }
    return key;
  }

  static long at(byte[] key, int index) {
    return ByteReader.int64At(key, Long.BYTES * index) ^ Long.MIN_VALUE;
  }

  /** Returns how many entries of a tree come before all whose keys start with some words. */
  static long rank(CountedTree tree, long... words) {
    return tree.rank(key(words), Long.MIN_VALUE);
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
