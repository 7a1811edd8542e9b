package io.tridex.internal.leaf;

import io.tridex.internal.log.ByteReader;

/**
 * The addresses of a run of consecutive positions. A leaf that is mostly taken has a number for
 * every slot, so that a lookup is one read, and 0 marks a free one. A sparse leaf has numbers for
 * the taken slots only.
 *
 * <pre>
 * | header, with log2(slots):1 bySlot:1 | a bit for each slot, unless all are taken | addresses |
 * </pre>
 */
public final class PositionImage extends Image {
  private static final int MOST_BITS = 12;

  private final int slots;
  private final boolean bySlot;
  private final int addresses;

  public PositionImage(Place place) {
    super(place);
    int bits = bytes.get(at + OWN);
    ByteReader.expect(bits >= 0 && bits <= MOST_BITS);
    slots = 1 << bits;
    bySlot = bytes.get(at + OWN + 1) != 0;
    addresses = at + HEADER + bitmapBytes(slots, count);
    ByteReader.expect(count <= slots && (bySlot || count < slots));
    ByteReader.expect(addresses - at + width * (bySlot ? slots : count) == place.length());
    ByteReader.expect(count == slots || takenBefore(Long.SIZE * words(slots)) == count);
    // No address may be 0 or negative.
    ByteReader.expect(least >= 0 && least < 1L << 62);
  }

  /** Returns the words that have a bit for each of that many slots. */
  public static int words(int slots) {
    return (slots + Long.SIZE - 1) / Long.SIZE;
  }

  static int bitmapBytes(int slots, int count) {
    return count == slots ? 0 : Long.BYTES * words(slots);
  }

  int slots() {
    return slots;
  }

  /** Returns the address in a slot, or 0. */
  public long address(int slot) {
    if (slot >= slots || (!bySlot && (taken(slot >>> 6) >>> slot & 1) == 0)) {
      return 0;
    }
    long distance =
        Packed.get(bytes, addresses + width * (bySlot ? slot : takenBefore(slot)), width);
    return distance == 0 ? 0 : least + distance;
  }

  /** Returns a bit for each of 64 slots, which is set if the slot is taken. */
  public long taken(int word) {
    if (word >= words(slots)) {
      return 0;
    }
    return count == slots
        ? -1L >>> Math.max(0, Long.SIZE - slots)
        : bytes.getLong(at + HEADER + Long.BYTES * word);
  }

  private int takenBefore(int slot) {
    int sum = Long.bitCount(taken(slot >>> 6) & ~(-1L << slot));
    for (int word = 0; word < slot >>> 6; word++) {
      sum += Long.bitCount(taken(word));
    }
    return sum;
  }
}
