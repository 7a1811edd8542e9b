package io.tridex.internal.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives new stretches their order within a gap. Where their neighbours' numbers are too close, it
 * spreads out the smallest aligned range around them that is sparse enough, and a larger range must
 * be sparser. That renumbers O(log n) stretches for each new one, amortized (Bender, Cole, Demaine,
 * Farach-Colton and Zito, "Two simplified algorithms for maintaining order in a list", 2002).
 *
 * @param grain how many low bits are treated as if they were not there; 0 but in tests
 */
record Numbering(Stretches stretches, long gap, int grain) {
  private static final int BITS = 60;

  /** A range of twice the size may hold this many times as much. */
  private static final double GROWTH = 1.5;

  /**
   * Returns new stretches, numbered so that they come at a rank, with any that make way for them.
   */
  List<Stretch> insert(long rank, List<Stretch> fresh) {
    Stretch previous = stretches.at(rank - 1, gap);
    Stretch next = stretches.at(rank, gap);
    long low = previous == null ? 0 : previous.order();
    long high = next == null ? 1L << BITS : next.order();
    if ((high - low) >> grain > fresh.size()) {
      return spread(fresh, low, high);
    }
    for (int bits = grain + 1; ; bits++) {
      low &= -1L << bits;
      high = low + (1L << bits);
      long from = stretches.rank(gap, low);
      long to = stretches.rank(gap, high);
      if (bits == BITS || to - from + fresh.size() <= Math.pow(GROWTH, bits - grain)) {
        List<Stretch> all = new ArrayList<>();
        for (long i = from; i < to; i++) {
          all.add(requireNonNull(stretches.at(i, gap)));
        }
        all.addAll((int) (rank - from), fresh);
        return spread(all, low, high);
      }
    }
  }

  /** Numbers all the stretches of a gap anew. */
  static List<Stretch> evenly(List<Stretch> all) {
    return spread(all, 0, 1L << BITS);
  }

  private static List<Stretch> spread(List<Stretch> all, long low, long high) {
    long step = (high - low) / (all.size() + 1);
    return IntStream.range(0, all.size())
        .mapToObj(i -> all.get(i).numbered(low + step * (i + 1)))
        .toList();
  }
}
