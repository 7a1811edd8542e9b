package io.tridex.server.internal.tables;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.tridex.Page;
import io.tridex.View;
import io.tridex.server.internal.command.LargeArrays;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Query} picks: views of one order, one after another. There are several only for IN
 * on a sorted index, where {@link View#or} would lose the order. Several must be read from a table
 * that stands still.
 */
record Entries(List<Entries.Part> parts) {
  /**
   * One of the views.
   *
   * @param onward gives it with the rest of the index, in which its last entry has a cursor too
   */
  record Part(View<Object, byte[]> view, Supplier<View<Object, byte[]>> onward) {
    Part with(UnaryOperator<View<Object, byte[]>> change) {
      return new Part(change.apply(view), () -> change.apply(onward.get()));
    }
  }

  Entries window(long skip, long limit) {
    List<Part> kept = new ArrayList<>(parts.size());
    long toSkip = skip;
    long left = limit;
    for (Part part : parts) {
      View<Object, byte[]> view = part.view.skip(toSkip).limit(left);
      kept.add(new Part(view, part.onward));
      if (kept.size() < parts.size()) {
        toSkip -= toSkip == 0 ? 0 : part.view.limit(toSkip).count();
        left -= left == Long.MAX_VALUE ? 0 : view.count();
      }
    }
    return new Entries(kept);
  }

  boolean isEmpty() {
    return parts.stream().allMatch(part -> part.view.limit(1).count() == 0);
  }

  long count() {
    return parts.stream().mapToLong(part -> part.view.count()).sum();
  }

  /** Throws {@link ArithmeticException} if the sum does not fit. */
  long sum() {
    return parts.size() == 1
        ? parts.get(0).view.sum()
        : parts.stream()
            .map(part -> exactSum(part.view))
            .reduce(BigInteger.ZERO, BigInteger::add)
            .longValueExact();
  }

  /** The sum of one part need not fit a long. */
  private static BigInteger exactSum(View<Object, byte[]> view) {
    try {
      return BigInteger.valueOf(view.sum());
    } catch (ArithmeticException e) {
      long half = view.count() / 2;
      return exactSum(view.limit(half)).add(exactSum(view.skip(half)));
    }
  }

  long rankOf(Object key) {
    for (int i = 0; i < parts.size(); i++) {
      long rank = parts.get(i).view.rankOf(key);
      if (rank >= 0) {
        return new Entries(parts.subList(0, i)).count() + rank;
      }
    }
    return -1;
  }

  String explain() {
    return parts.stream()
        .map(part -> part.view.explain().strip())
        .collect(joining("\nThen, for the next value of IN:\n"));
  }

  /** Removes the first records, each counted once, and returns how many there were. */
  long removeFirst(long records) {
    long left = records;
    for (Part part : parts) {
      // A record that has several keys here takes up several entries of a round.
      for (long removed = -1; left > 0 && removed != 0; left -= removed) {
        removed = part.view.limit(left).removeAll();
      }
    }
    return records - left;
  }

  /** Returns the entries after a cursor, or all for null. Each part begins when it is reached. */
  Stream<Map.Entry<Object, byte[]>> stream(@Nullable String cursor) {
    return parts.size() == 1
        ? parts.get(0).view.stream(cursor)
        : LargeArrays.joined(parts, part -> part.view.stream(cursor));
  }

  /** Returns the cursor behind that many entries after another, or null if no more follow. */
  @Nullable String cursorAfter(@Nullable String cursor, int entries) {
    int left = entries;
    Part last = null;
    int ofLast = 0;
    for (Part part : parts) {
      Page<Object, byte[]> page = part.view.page(cursor, Math.max(1, left));
      if (page.entries().isEmpty()) {
        continue;
      } else if (left == 0) {
        return requireNonNull(last).onward.get().page(cursor, ofLast).next();
      } else if (page.next() != null) {
        return page.next();
      }
      ofLast = page.entries().size();
      left -= ofLast;
      last = part;
    }
    return null;
  }
}
