package io.tridex.internal.query;

import io.tridex.error.SchemaException;
import io.tridex.internal.index.Ranked;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.state.TableState;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Describes a run of an order, by key bounds and then by steps. Immutable, and tied to no state.
 */
public final class Selection {
  private enum Kind {
    REVERSE,
    SKIP,
    LIMIT
  }

  private record Step(@Nullable Step previous, Kind kind, long count) {
    void apply(Window window) {
      if (previous != null) {
        previous.apply(window);
      }
      switch (kind) {
        case REVERSE -> window.reverse();
        case SKIP -> window.skip(count);
        case LIMIT -> window.limit(count);
      }
    }
  }

  private static final byte[] LOWEST = {};

  private final TableDef table;
  private final @Nullable IndexDef index;

  /**
   * The keys from this one on and below that one; null is no bound. A hashed index has just the
   * first.
   */
  private final byte @Nullable [] from;

  private final byte @Nullable [] to;

  private final @Nullable Step steps;

  private Selection(
      TableDef table,
      @Nullable IndexDef index,
      byte @Nullable [] from,
      byte @Nullable [] to,
      @Nullable Step steps) {
    this.table = table;
    this.index = index;
    this.from = from;
    this.to = to;
    this.steps = steps;
  }

  public static Selection inserted(TableDef table) {
    return new Selection(table, null, null, null, null);
  }

  /** Returns all entries of an index, in the order of its tree. */
  public static Selection sorted(TableDef table, IndexDef index) {
    return new Selection(table, index, null, null, null);
  }

  public static Selection group(TableDef table, IndexDef index, byte[] key) {
    return new Selection(table, index, key, null, null);
  }

  /** Returns the least key above the given one. */
  public static byte[] after(byte[] key) {
    return Arrays.copyOf(key, key.length + 1);
  }

  /** Returns the least key above all that start with a prefix, or null if there is none. */
  public static byte @Nullable [] afterPrefix(byte[] prefix) {
    for (int length = prefix.length; length > 0; length--) {
      if (prefix[length - 1] != (byte) 0xFF) {
        byte[] next = Arrays.copyOf(prefix, length);
        next[length - 1]++;
        return next;
      }
    }
    return null;
  }

  /** Keeps the keys from a bound on. Null stands above every key. */
  public Selection from(byte @Nullable [] bound) {
    if (bound == null) {
      return below(LOWEST);
    }
    return from == null || Arrays.compareUnsigned(bound, from) > 0
        ? new Selection(table, index, bound, to, steps)
        : this;
  }

  /** Keeps the keys below a bound. Null stands above every key. */
  public Selection below(byte @Nullable [] bound) {
    boolean narrows = bound != null && (to == null || Arrays.compareUnsigned(bound, to) < 0);
    return narrows ? new Selection(table, index, from, bound, steps) : this;
  }

  public Selection reversed() {
    if (steps != null && steps.kind == Kind.REVERSE) {
      return new Selection(table, index, from, to, steps.previous);
    }
    return then(Kind.REVERSE, 0);
  }

  public Selection skip(long count) {
    return then(Kind.SKIP, count);
  }

  public Selection limit(long count) {
    return then(Kind.LIMIT, count);
  }

  private Selection then(Kind kind, long count) {
    return new Selection(table, index, from, to, new Step(steps, kind, checkCount(count)));
  }

  public static long checkCount(long count) {
    if (count < 0) {
      throw new IllegalArgumentException("The count is negative: " + count);
    }
    return count;
  }

  /** Finds the run in a state. O(log n). */
  public Window in(QueryScope scope) {
    TableState state = scope.ordered(table);
    IndexDef present = index == null ? null : present(state.def(), index);
    Ranked order = scope.order(state, present);
    byte[] low = present == null || from == null ? LOWEST : state.treeKey(present, from);
    boolean group = present != null && present.hashed() && from != null;
    byte[] high = group ? after(low) : to;
    long start = low.length == 0 ? 0 : order.rank(low, Long.MIN_VALUE);
    long end = high == null ? order.size() : order.rank(high, Long.MIN_VALUE);
    Window window =
        new Window(state, present, order, start, Math.max(start, end), group ? low : null);
    if (steps != null) {
      steps.apply(window);
    }
    return window;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Selection that
        && table.orderId(index) == that.table.orderId(that.index)
        && Arrays.equals(from, that.from)
        && Arrays.equals(to, that.to)
        && Objects.equals(steps, that.steps);
  }

  @Override
  public int hashCode() {
    return 31 * (31 * table.orderId(index) + Arrays.hashCode(from)) + Arrays.hashCode(to);
  }

  /** A view outlives a rebuilding of its index, as long as the keys keep their type. */
  private static IndexDef present(TableDef table, IndexDef known) {
    IndexDef index = table.index(known.name());
    if (index == null
        || index.hashed() != known.hashed()
        || !index.keyType().equals(known.keyType())) {
      throw new SchemaException(
          "Index '%s' of table '%s' has been dropped or redefined"
              .formatted(known.name(), table.name()));
    }
    return index;
  }
}
