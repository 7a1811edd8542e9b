package io.tridex.server.internal.command;

import io.tridex.Snapshot;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.resp.Reply;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Array replies of any size: held if they are small, and else streamed from a snapshot. */
public final class LargeArrays {
  private static final int MOST_HELD_BYTES = 128 << 10;
  private static final int SNAPSHOT_WEIGHT = 16 << 10;

  private LargeArrays() {}

  /** Returns the elements as an array if they are few, and else what {@code otherwise} gives. */
  public static Reply heldOr(Stream<Reply> elements, Supplier<Reply> otherwise) {
    return Objects.requireNonNullElseGet(held(elements), otherwise);
  }

  /** Returns the elements as an array if they are few, and else null. */
  public static @Nullable Reply held(Stream<Reply> elements) {
    List<Reply> held = new ArrayList<>();
    long[] weight = {0};
    try (elements) {
      if (elements.allMatch(
          element -> held.add(element) && (weight[0] += element.weight()) <= MOST_HELD_BYTES)) {
        return Reply.array(held);
      }
    }
    return null;
  }

  /**
   * Returns the values of keys, or nulls: from a table that stands still, or else from a snapshot.
   */
  public static <K> Reply values(
      Store store,
      Request request,
      List<K> keys,
      Table<K, byte[]> still,
      Function<Snapshot, Table<K, byte[]>> frozen) {
    Function<Table<K, byte[]>, Stream<Reply>> values =
        table -> keys.stream().map(key -> Reply.of(table.get(key)));
    return heldOr(
        values.apply(still),
        () -> {
          // An overlong key must fail the command now, not the stream half way.
          keys.forEach(still::containsKey);
          return streamed(store, request, snapshot -> keys.size(), frozen.andThen(values));
        });
  }

  /** As {@code flatMap}, whose iterator would hold all of each inner stream. */
  public static <S, T> Stream<T> joined(List<S> sources, Function<S, Stream<T>> open) {
    class Joined extends Spliterators.AbstractSpliterator<T> {
      private final Iterator<S> rest = sources.iterator();
      private Stream<T> stream = Stream.empty();
      private Spliterator<T> elements = Spliterators.emptySpliterator();

      Joined() {
        super(Long.MAX_VALUE, ORDERED);
      }

      @Override
      public boolean tryAdvance(Consumer<? super T> action) {
        while (!elements.tryAdvance(action)) {
          if (!rest.hasNext()) {
            return false;
          }
          stream.close();
          stream = open.apply(rest.next());
          elements = stream.spliterator();
        }
        return true;
      }
    }
    Joined joined = new Joined();
    return StreamSupport.stream(joined, false).onClose(() -> joined.stream.close());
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
