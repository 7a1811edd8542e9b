package io.tridex.server.internal.command;

import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.server.internal.resp.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Array replies of any size: held if they are small, and else streamed from a snapshot. */
public final class LargeArrays {
  private static final int MOST_HELD_BYTES = 128 << 10;
  private static final int SNAPSHOT_WEIGHT = 16 << 10;

  private LargeArrays() {}

  /** Returns the elements as an array if they are few, and else what {@code otherwise} gives. */
  public static Reply heldOr(Stream<Reply> elements, Supplier<Reply> otherwise) {
    List<Reply> held = new ArrayList<>();
    long[] weight = {0};
    try (elements) {
      if (elements.allMatch(
          element -> held.add(element) && (weight[0] += element.weight()) <= MOST_HELD_BYTES)) {
        return Reply.array(held);
      }
    }
    return otherwise.get();
  }

  /** Counts now, and reads the elements later, from a snapshot of this moment. */
  public static Reply streamed(
      Store store,
      Request request,
      ToLongFunction<Snapshot> count,
      Function<Snapshot, Stream<Reply>> elements) {
    Snapshot snapshot = store.snapshot();
    try {
      return new Reply.Streamed(
          count.applyAsLong(snapshot),
          () -> elements.apply(snapshot),
          snapshot::close,
          SNAPSHOT_WEIGHT + request.weight());
    } catch (RuntimeException | Error e) {
      snapshot.close();
      throw e;
    }
  }
}
