package io.tridex.internal.query;

import io.tridex.internal.index.PositionMap;
import io.tridex.internal.index.Ranked;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Lent;
import io.tridex.internal.record.Row;
import io.tridex.internal.state.TableState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A run of ranks in one order of one state, with a direction. It is used up from the front, and is
 * valid during the query that made it or, if that query pinned its state, while the state is held.
 */
public final class Window {
  /** A batch of rows ends once it has this many bytes. */
  private static final int BATCH_BYTES = 1 << 20;

  private static final byte[] NO_KEY = {};

  private interface Reader<T> {
    T read(long address, byte[] array);
  }

  private final TableState table;
  private final @Nullable IndexDef index;
  private final Ranked order;
  private long start;
  private long end;
  private boolean reversed;

  Window(TableState table, @Nullable IndexDef index, Ranked order, long start, long end) {
    this.table = table;
    this.index = index;
    this.order = order;
    this.start = start;
    this.end = end;
  }

  public long count() {
    return end - start;
  }

  void reverse() {
    reversed = !reversed;
  }

  void skip(long count) {
    if (reversed) {
      end -= Math.min(count, count());
    } else {
      start += Math.min(count, count());
    }
  }

  void limit(long count) {
    if (reversed) {
      start = end - Math.min(count, count());
    } else {
      end = start + Math.min(count, count());
    }
  }

  public @Nullable Row nth(long rank) {
    return nth(rank, Row.Detail.ALL);
  }

  public @Nullable Row nth(long rank, Row.Detail detail) {
    return rank >= 0 && rank < count() ? table.rowAt(order, rankInOrder(rank), detail) : null;
  }

  /** Returns where an unexpired record first comes, or -1. */
  public long rankOf(Row row) {
    long best = -1;
    for (byte[] key : index == null ? List.of(NO_KEY) : row.keysIn(index)) {
      long found = order.rank(index == null ? key : table.treeKey(index, key), row.position());
      long rank = reversed ? end - 1 - found : found - start;
      if (rank >= 0 && rank < count() && (best < 0 || rank < best)) {
        best = rank;
      }
    }
    return best;
  }

  /**
   * Takes at least one row from the front of a window that is not empty, and at most {@code most}.
   */
  List<Row> takeRows(int most, Row.Detail detail) {
    return take(
        most, (address, array) -> table.borrow(address, detail, array).keep(), Row::heapBytes);
  }

  /** As {@link #takeRows}, for their values. */
  List<byte[]> takeValues(int most) {
    return take(most, table::value, value -> value.length);
  }

  private <T> List<T> take(int most, Reader<T> reader, ToIntFunction<T> size) {
    int count = (int) Math.min(most, count());
    byte[] array = Lent.array();
    long[] places = table.locate(order, reversed ? end - count : start, count, array);
    List<T> parts = new ArrayList<>(count);
    for (long bytes = 0; parts.size() < count && bytes < BATCH_BYTES; ) {
      T part = reader.read(places[reversed ? count - 1 - parts.size() : parts.size()], array);
      parts.add(part);
      bytes += size.applyAsInt(part);
    }
    skip(parts.size());
    return parts;
  }

  /** Takes up to {@code most} distinct keys from the front, each with its number of entries. */
  List<Map.Entry<byte[], Long>> takeCounts(int most) {
    List<Map.Entry<byte[], Long>> counts = new ArrayList<>();
    while (counts.size() < most && count() > 0) {
      byte[] key = order.keyAt(rankInOrder(0));
      long count =
          reversed
              ? end - order.rank(key, Long.MIN_VALUE)
              : order.rank(Selection.after(key), Long.MIN_VALUE) - start;
      counts.add(Map.entry(key, count));
      skip(count);
    }
    return counts;
  }

  /** Drops what comes up to and including a cursor's place. */
  public void resumeAfter(String cursor) {
    Cursor place = Cursor.parse(cursor, owner());
    long rank =
        order.rank(place.treeKey(table, index), reversed ? place.position() : place.position() + 1);
    skip(Math.max(0, reversed ? end - rank : rank - start));
  }

  /**
   * Keeps the first {@code size} entries, and returns the cursor for the rest or null if there is
   * none.
   */
  public @Nullable String cutPage(int size) {
    if (count() <= size) {
      return null;
    }
    limit(size);
    long last = rankInOrder(size - 1L);
    return Cursor.at(order.keyAt(last), positionAt(last), index).format(owner());
  }

  /**
   * As {@link #resumeAfter} and {@link #cutPage} together, for insertion order and numeric cursors.
   */
  public long cutScan(long cursor, int size) {
    skip(order.rank(NO_KEY, cursor - PositionMap.BIAS));
    long next = count() <= size ? 0 : positionAt(start + size) + PositionMap.BIAS;
    limit(size);
    return next;
  }

  private Cursor.Owner owner() {
    return new Cursor.Owner(table.hasher(), table.def().orderId(index), reversed);
  }

  private long positionAt(long rank) {
    long[] position = new long[1];
    order.read(rank, position, 0, 1);
    return position[0];
  }

  private long rankInOrder(long rank) {
    return reversed ? end - 1 - rank : start + rank;
  }
}
