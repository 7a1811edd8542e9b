package io.tridex.internal.plan;

import java.util.BitSet;
import java.util.function.LongPredicate;

/**
 * Some records on their way through a plan.
 *
 * @param direction 1 if the positions rise, -1 if they fall, and 0 if they are in no such order
 * @param alive the indexes of those that have met all conditions so far
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Batch(long[] positions, int direction, BitSet alive) {
  static Batch of(long[] positions, int direction) {
    BitSet all = new BitSet(positions.length);
    all.set(0, positions.length);
    return new Batch(positions, direction, all);
  }

  /** Returns the same records, to be tested without an effect on this batch. */
  Batch trial() {
    return new Batch(positions, direction, (BitSet) alive.clone());
  }

  void retain(LongPredicate test) {
    for (int i = alive.nextSetBit(0); i >= 0; i = alive.nextSetBit(i + 1)) {
      if (!test.test(positions[i])) {
        alive.clear(i);
      }
    }
  }

  /** Returns the positions of those that are alive. */
  long[] survivors() {
    return pick(positions, alive);
  }

  static long[] pick(long[] numbers, BitSet chosen) {
    long[] picked = new long[chosen.cardinality()];
    for (int i = chosen.nextSetBit(0), n = 0; i >= 0; i = chosen.nextSetBit(i + 1)) {
      picked[n++] = numbers[i];
    }
    return picked;
  }
}
