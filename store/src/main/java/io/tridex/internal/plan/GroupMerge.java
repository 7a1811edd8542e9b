package io.tridex.internal.plan;

import io.tridex.internal.query.Window;
import java.util.BitSet;

/** Tests a batch that is in the order of its positions against a group, in one pass over both. */
final class GroupMerge {
  /**
   * A batch that spans no more than this many positions for each of its own is merged through a
   * bitmap.
   */
  private static final int SPARSEST_MARKED = 128;

  private GroupMerge() {}

  /**
   * Takes the part of the group between the batch's ends, which it reads that many at a time and
   * uses up.
   */
  static void retain(Batch batch, Window group, int chunk) {
    boolean dense =
        batch.highest() - batch.lowest() < (long) SPARSEST_MARKED * batch.positions().length;
    batch
        .alive()
        .and(BitSet.valueOf(dense ? byMarks(batch, group, chunk) : inStep(batch, group, chunk)));
  }

  /** Twice as fast as going in step, since no step waits for the one before. */
  private static long[] byMarks(Batch batch, Window group, int chunk) {
    long lowest = batch.lowest();
    long[] marks = words(batch.highest() - lowest + 1);
    while (group.count() > 0) {
      for (long member : group.take(chunk)) {
        marks[(int) ((member - lowest) >>> 6)] |= 1L << (member - lowest);
      }
    }
    long[] positions = batch.positions();
    long[] met = words(positions.length);
    for (int i = 0; i < positions.length; i++) {
      long bit = positions[i] - lowest;
      met[i >>> 6] |= (marks[(int) (bit >>> 6)] >>> bit & 1) << i;
    }
    return met;
  }

  private static long[] inStep(Batch batch, Window group, int chunk) {
    long[] positions = batch.positions();
    long[] met = words(positions.length);
    int next = batch.direction() > 0 ? 0 : positions.length - 1;
    while (group.count() > 0) {
      for (long member : group.take(chunk)) {
        // No member is past the batch's end, so the batch cannot run out first.
        while (positions[next] < member) {
          next += batch.direction();
        }
        met[next >>> 6] |= (positions[next] == member ? 1L : 0L) << next;
      }
    }
    return met;
  }

  private static long[] words(long bits) {
    return new long[(int) ((bits + Long.SIZE - 1) / Long.SIZE)];
  }
}
