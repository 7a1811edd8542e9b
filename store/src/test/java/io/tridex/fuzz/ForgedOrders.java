package io.tridex.fuzz;

import static io.tridex.fuzz.FuzzSample.expect;

import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.error.CorruptionException;
import io.tridex.internal.log.ByteWriter;
import io.tridex.testing.workload.Crowd;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Places and stretches that no writer gave, and what is asked of a store that has them. */
final class ForgedOrders {
  /** The step between the labels of a tiny tuning. */
  private static final long LABEL = 1L << 59;

  private ForgedOrders() {}

  /**
   * Returns the type and body of an entry for the sample's first table. Its numbers are near those
   * in use, where it can contradict them.
   *
   * @param below gives a number from 0 up to its argument
   */
  static byte[] entry(IntUnaryOperator below) {
    boolean place = below.applyAsInt(2) == 0;
    ByteWriter out = new ByteWriter(0);
    out.int8(place ? 8 : 9);
    out.varint(1);
    if (place) {
      out.signed(below.applyAsInt(24) - 2);
    }
    out.signed(below.applyAsInt(8) - 1);
    out.signed((long) below.applyAsInt(2) * below.applyAsInt(32));
    out.varint(
        (long) below.applyAsInt(2) * below.applyAsInt(8) * LABEL
            + (place ? 0 : 1)
            + below.applyAsInt(4) / 3);
    if (!place) {
      out.varint((1 + below.applyAsInt(5)) * (1L << 60) / (3 + below.applyAsInt(2)));
    }
    return out.toBytes();
  }

  /** Where the places break the rules, verify() tells, and reads end or report the damage. */
  static void expectFinding(Store store, RawTable table) {
    expect(!store.verify().ok(), "verify() passes places that break the rules");
    for (Runnable read :
        List.<Runnable>of(
            () -> table.inserted().values(),
            () -> table.inserted().reversed().values(),
            () -> Crowd.paged(table.inserted()),
            () -> table.scan(0, 100))) {
      try {
        read.run();
      } catch (CorruptionException e) {
        expect(e.getMessage() != null, "an error without a message");
      }
    }
  }
}
