package io.tridex.internal.map;

import io.tridex.internal.query.Selection;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The stored primary keys that a sub-map covers. A null bound is no bound. */
record KeyRange(@Nullable Bound low, @Nullable Bound high) {
  static final KeyRange ALL = new KeyRange(null, null);

  @SuppressWarnings("ArrayRecordComponent") // Never compared by equals.
  record Bound(byte[] key, boolean inclusive) {
    Selection keepFrom(Selection order) {
      return order.from(inclusive ? key : Selection.after(key));
    }

    Selection keepUpTo(Selection order) {
      return order.below(inclusive ? Selection.after(key) : key);
    }
  }

  boolean isAll() {
    return low == null && high == null;
  }

  boolean contains(byte[] key) {
    return admits(new Bound(key, true));
  }

  /** As in {@code TreeMap}, an exclusive bound may lie on an end that is itself excluded. */
  boolean admits(Bound bound) {
    return (low == null || precedes(low.key, bound.key, low.inclusive || !bound.inclusive))
        && (high == null || precedes(bound.key, high.key, high.inclusive || !bound.inclusive));
  }

  boolean isBackwards() {
    return low != null && high != null && !precedes(low.key, high.key, true);
  }

  Selection narrow(Selection order) {
    Selection from = low == null ? order : low.keepFrom(order);
    return high == null ? from : high.keepUpTo(from);
  }

  private static boolean precedes(byte[] first, byte[] second, boolean orEquals) {
    int order = Arrays.compareUnsigned(first, second);
    return order < 0 || (order == 0 && orEquals);
  }
}
