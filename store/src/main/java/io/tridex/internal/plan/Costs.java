package io.tridex.internal.plan;

import io.tridex.internal.state.TableState;

/** Roughly what the steps of a plan take, in nanoseconds. Only their ratios matter. */
final class Costs {
  /** Reading a position from a leaf in sequence, and setting or testing its bit. */
  static final double STEP = 4;

  /** Looking for a position in a group. */
  static final double PROBE = 50;

  /** The same from the root of the tree, where too few are looked for to do better. */
  static final double DESCENT = 400;

  /** Finding the rank of an entry, and its position from that again. */
  static final double RANK = 600;

  private Costs() {}

  /** Reading a record for its index keys. The checksum covers its value too. */
  static double row(TableState table) {
    return 200 + table.rows().meanBytes() / 8;
  }
}
