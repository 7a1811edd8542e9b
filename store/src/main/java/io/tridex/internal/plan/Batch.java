package io.tridex.internal.plan;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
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

  /** Returns the lowest position of a batch that has a direction. */
  long lowest() {
    return positions[direction > 0 ? 0 : positions.length - 1];
  }

  long highest() {
    return positions[direction > 0 ? positions.length - 1 : 0];
  }

  void retain(LongPredicate test) {
    for (int i = alive.nextSetBit(0); i >= 0; i = alive.nextSetBit(i + 1)) {
      if (!test.test(positions[i])) {
        alive.clear(i);
      }
    }
  }

  /**
   * Keeps those that pass any of some tests, each of which strikes from a batch as a condition
   * does.
   */
  void retainAny(List<? extends Consumer<Batch>> tests) {
    if (tests.size() == 1) {
      tests.get(0).accept(this);
      return;
    }
    Batch rest = trial();
    for (int i = 0; i < tests.size() && !rest.alive.isEmpty(); i++) {
      Batch met = rest.trial();
      tests.get(i).accept(met);
      rest.alive.andNot(met.alive);
    }
    alive.andNot(rest.alive);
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
