package io.tridex.internal.index;

import io.tridex.internal.leaf.Sum;

/** Positions of records in some order, reachable by rank. */
public interface Ranked {
  long size();

  /** Returns how many entries come before the given one, which need not exist. */
  long rank(byte[] key, long position);

  /** Returns how many entries come before the given one or are it. */
  default long rankAfter(byte[] key, long position) {
    return rank(key, position + 1);
  }

  /** Returns the sum of the weights of the entries before a rank. */
  default Sum weightBefore(long rank) {
    return new Sum();
  }

  default long weightAt(long rank) {
    return weightBefore(rank + 1).low() - weightBefore(rank).low();
  }

  /** Fills {@code positions[from..to)} with the entries from a rank on. They must exist. */
  void read(long rank, long[] positions, int from, int to);

  default long[] positionsAt(long rank, int count) {
    long[] positions = new long[count];
    read(rank, positions, 0, count);
    return positions;
  }

  default long positionAt(long rank) {
    return positionsAt(rank, 1)[0];
  }

  /** Returns the key of the entry at a rank, which in insertion order only a moved record has. */
  byte[] keyAt(long rank);
}
