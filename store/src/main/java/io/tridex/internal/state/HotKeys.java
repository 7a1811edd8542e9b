package io.tridex.internal.state;

import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * The log addresses of recently read keys of the committed state. A hit skips the hash index and
 * the position map, and so one of the three cache misses of a lookup. An entry is 48 bits of an
 * address and a 16-bit tag of the key's hash, in one of four ways.
 *
 * <p>An entry may be another key's or point at a segment that is gone, so the caller checks the
 * record. What must never be found is an older version of the key that is sought. So every commit
 * corrects the entries of its keys, or {@link #forgetAll forgets all}, while no reader is inside.
 * Readers of the committed state and the holder of the write lock may look up and fill it.
 */
public final class HotKeys {
  private static final int WAYS = 4;
  private static final int TAG_BITS = 16;
  private static final int TAG_MASK = (1 << TAG_BITS) - 1;
  private static final int FIRST_SLOTS = 1 << 5;
  private static final int MOST_SLOTS = 1 << 27;

  /** Slots that are left out, so that no four ways lie in two cache lines of a large array. */
  private static final int SKIPPED = 2;

  private final long mostSlots;
  private final LongConsumer setAside;
  private volatile long[] slots = new long[SKIPPED + FIRST_SLOTS];

  /** Is added to each tag, so that raising it makes all entries miss. */
  private int generation;

  /** How many entries were pushed out of the present array. Races only delay its growth. */
  private int evictions;

  /** Takes the most heap that it may use, and what to tell how much it does. */
  public HotKeys(long mostBytes, LongConsumer setAside) {
    this.mostSlots = Math.min(MOST_SLOTS, mostBytes / Long.BYTES);
    this.setAside = setAside;
  }

  /** Returns what stands for a key here. */
  static long code(int table, long keyHash) {
    return keyHash + table * 0x9E3779B97F4A7C15L;
  }

  /** Returns an address that may be a key's, or 0. No address in use is below {@code lowest}. */
  long find(long code, long lowest) {
    long[] array = slots;
    int first = firstWay(array, code);
    long found = 0;
    for (int way = first; way < first + WAYS; way++) {
      found = hasTag(array[way], code) ? array[way] : found;
    }
    return found == 0 ? 0 : lowest + (((found >>> TAG_BITS) - lowest) & (-1L >>> TAG_BITS));
  }

  /** Notes where a key was found, in a store of that many records. */
  void add(long code, long address, long records) {
    long[] array = slots;
    int first = firstWay(array, code);
    int chosen = -1;
    for (int way = first; way < first + WAYS; way++) {
      chosen = hasTag(array[way], code) || (chosen < 0 && array[way] == 0) ? way : chosen;
    }
    if (chosen < 0) {
      chosen = first + (int) ((address * 0x9E3779B97F4A7C15L) >>> 62);
      long size = (long) array.length - SKIPPED;
      // Once it cannot grow, readers leave the count alone and so share its cache line.
      if (size < records && 2 * size <= mostSlots && ++evictions > size / 64) {
        grow((int) Math.min(4 * size, Long.highestOneBit(mostSlots)));
      }
    }
    array[chosen] = entry(code, address);
  }

  /** The new array starts empty, since a tag does not tell where in it a key belongs. */
  private void grow(int size) {
    evictions = 0;
    try {
      slots = new long[SKIPPED + size];
    } catch (OutOfMemoryError e) {
      return; // It is only a cache.
    }
    setAside.accept((long) Long.BYTES * size);
  }

  /** Gives a key that it has another address, or forgets it if that is 0. It needs no heap. */
  void correct(long code, long address) {
    long[] array = slots;
    int first = firstWay(array, code);
    for (int way = first; way < first + WAYS; way++) {
      if (hasTag(array[way], code)) {
        array[way] = address == 0 ? 0 : entry(code, address);
      }
    }
  }

  /** O(1), but for each 65,536th call. It needs no heap. */
  void forgetAll() {
    if ((++generation & TAG_MASK) == 0) {
      Arrays.fill(slots, 0);
    }
  }

  private long entry(long code, long address) {
    return address << TAG_BITS | ((code + generation) & TAG_MASK);
  }

  private boolean hasTag(long entry, long code) {
    return entry != 0 && ((entry - code - generation) & TAG_MASK) == 0;
  }

  private static int firstWay(long[] array, long code) {
    return SKIPPED + ((int) (code >>> 32) & (array.length - SKIPPED - WAYS));
  }
}
