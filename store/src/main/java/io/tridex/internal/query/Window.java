package io.tridex.internal.query;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.index.PositionMap;
import io.tridex.internal.index.Ranked;
import io.tridex.internal.leaf.Sum;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Row;
import io.tridex.internal.state.TableState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A run of ranks in one order of one state, with a direction. It is used up from the front, and is
 * valid during the query that made it or, if that query pinned its state, while the state is held.
 * An offset counts entries from the front.
 */
public final class Window {
  private static final byte[] NO_KEY = {};

  private final TableState table;
  private final @Nullable IndexDef index;
  private final Ranked order;
  private long start;
  private long end;
  private boolean reversed;

  /** Whether it has lost entries since its keys were chosen. */
  private boolean cut;

  /** The key that all entries have, if they are known to have one. */
  private byte @Nullable [] group;

  Window(
      TableState table,
      @Nullable IndexDef index,
      Ranked order,
      long start,
      long end,
      byte @Nullable [] group) {
    this.table = table;
    this.index = index;
    this.order = order;
    this.start = start;
    this.end = end;
    this.group = group;
  }

  public Window copy() {
    Window copy = new Window(table, index, order, start, end, group);
    copy.reversed = reversed;
    copy.cut = cut;
    return copy;
  }

  TableState table() {
    return table;
  }

  /** Returns its index, or null for insertion order. */
  public @Nullable IndexDef index() {
    return index;
  }

  public long count() {
    return end - start;
  }

  /** Returns whether it has every entry of its order. */
  public boolean isWhole() {
    return count() == order.size();
  }

  public boolean isReversed() {
    return reversed;
  }

  public void reverse() {
    reversed = !reversed;
  }

  /** Returns false only if it has all the entries of each of its keys. */
  public boolean isCut() {
    return cut;
  }

  public void skip(long count) {
    cut |= count > 0;
    if (reversed) {
      end -= Math.min(count, count());
    } else {
      start += Math.min(count, count());
    }
  }

  public void limit(long count) {
    cut |= count < count();
    if (reversed) {
      start = end - Math.min(count, count());
    } else {
      end = start + Math.min(count, count());
    }
  }

  /**
   * Returns the key in the order that all its entries have, or null if they have several. Those
   * with one key lie in the order of their positions, and so does insertion order without moves.
   */
  public byte @Nullable [] group() {
    if (group == null && count() > 0) {
      if (index == null) {
        group = table.hasMoves() ? null : NO_KEY;
      } else {
        byte[] first = keyAt(0);
        group = Arrays.equals(first, keyAt(count() - 1)) ? first : null;
      }
    }
    return group;
  }

  /** Keeps the entries of a {@link #group} from one position to another, both included. */
  public void keepPositions(long lowest, long highest) {
    byte[] key = requireNonNull(group());
    long from = Math.min(end, Math.max(start, order.rank(key, lowest)));
    end = Math.max(from, Math.min(end, order.rankAfter(key, highest)));
    start = from;
    cut = true;
  }

  public long positionAt(long offset) {
    return order.positionAt(rankAt(offset));
  }

  public byte[] keyAt(long offset) {
    return order.keyAt(rankAt(offset));
  }

  /** Returns the positions of up to {@code most} entries from the front, which stay there. */
  public long[] peek(long most) {
    int count = (int) Math.min(most, count());
    if (count == 0) {
      return new long[0];
    }
    long[] positions = order.positionsAt(reversed ? end - count : start, count);
    for (int i = 0, k = count - 1; reversed && i < k; i++, k--) {
      long first = positions[i];
      positions[i] = positions[k];
      positions[k] = first;
    }
    return positions;
  }

  /** As {@link #peek}, and drops them. */
  public long[] take(long most) {
    long[] positions = peek(most);
    skip(positions.length);
    return positions;
  }

  public @Nullable Row nth(long offset) {
    return nth(offset, Row.Detail.ALL);
  }

  public @Nullable Row nth(long offset, Row.Detail detail) {
    return offset >= 0 && offset < count()
        ? table.rows().rowAt(order, rankAt(offset), detail)
        : null;
  }

  /** Returns the sum of the weights of its entries, which must be those of a summing index. */
  public long sum() {
    Sum sum = order.weightBefore(end);
    sum.subtract(order.weightBefore(start));
    return sum.toLong();
  }

  /** Returns where an unexpired record first comes, or -1. */
  public long rankOf(Row row) {
    long best = -1;
    for (byte[] key :
        index == null ? List.of(table.insertedKey(row.position())) : row.keysIn(index)) {
      long offset = offsetOf(index == null ? key : table.treeKey(index, key), row.position());
      best = offset >= 0 && (best < 0 || offset < best) ? offset : best;
    }
    return best;
  }

  /** Returns the offset of an entry that its order has, or -1 if that lies outside. */
  public long offsetOf(byte[] key, long position) {
    long rank = order.rank(key, position);
    return rank < start || rank >= end ? -1 : reversed ? end - 1 - rank : rank - start;
  }

  /** Returns how many entries come before one, which need not exist, or else up to and with it. */
  long passed(byte[] key, long position, boolean with) {
    long rank = with == reversed ? order.rank(key, position) : order.rankAfter(key, position);
    return Math.max(0, Math.min(count(), reversed ? end - rank : rank - start));
  }

  /** Takes at least one row from a window that is not empty, and at most {@code most}. */
  List<Row> takeRows(int most, Row.Detail detail) {
    return taken(Batches.rows(table, peek(most), detail));
  }

  /** As {@link #takeRows}, for their values. */
  List<byte[]> takeValues(int most) {
    return taken(Batches.values(table, peek(most)));
  }

  private <T> List<T> taken(List<T> parts) {
    skip(parts.size());
    return parts;
  }

  /**
   * Takes up to {@code most} distinct keys from the front, each with its number of entries.
   *
   * @param length tells how much of a key counts, or is null if all does
   */
  List<Map.Entry<byte[], Long>> takeCounts(int most, @Nullable ToIntFunction<byte[]> length) {
    List<Map.Entry<byte[], Long>> counts = new ArrayList<>();
    while (counts.size() < most && count() > 0) {
      byte[] whole = keyAt(0);
      byte[] key = length == null ? whole : Arrays.copyOf(whole, length.applyAsInt(whole));
      byte[] bound =
          reversed ? key : length == null ? Selection.after(key) : Selection.afterPrefix(key);
      long count = bound == null ? count() : passed(bound, -PositionMap.BIAS, false);
      counts.add(Map.entry(key, count));
      skip(count);
    }
    return counts;
  }

  private long rankAt(long offset) {
    return reversed ? end - 1 - offset : start + offset;
  }
}
