package io.tridex.internal.watch;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.link.Lag;
import io.tridex.internal.record.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one transaction has done to watched tables, up to the most that a watcher can queue. It is
 * for the holder of the write lock.
 */
public final class ChangeSet {

  /** The changes of one table, in one part of the transaction. */
  private static final class OfTable {
    final Integer table;
    final List<RowChange> changes = new ArrayList<>();
    long weight;

    OfTable(Integer table) {
      this.table = table;
    }
  }

  private final Watchers watchers;
  private final Map<Integer, OfTable> byTable = new HashMap<>(0);
  private final ArrayList<OfTable> tables = new ArrayList<>(0);

  /** For each change, in order, the table that has it. */
  private final ArrayList<OfTable> order = new ArrayList<>(0);

  /** The tables of the last part. A new list for each, since writers take it along. */
  private List<Integer> ids = List.of();

  public ChangeSet(Watchers watchers) {
    this.watchers = watchers;
  }

  /** Returns whether the table is watched and its changes can still be delivered. */
  public boolean wants(int table) {
    if (!watchers.isWatched(table)) {
      return false;
    }
    // One change past the limit is kept, by which the watcher knows that the commit is too large.
    OfTable known = byTable.get(table);
    return known == null || known.weight <= Watcher.HARD_LIMIT || known.changes.size() == 1;
  }

  /** Returns how much must be read of a record that is replaced or removed. */
  public Row.Detail detailOfOld(int table) {
    return watchers.isWatched(table) ? Row.Detail.ALL : Row.Detail.INDEX_KEYS;
  }

  public void add(RowChange.Cause cause, @Nullable Row before, @Nullable Row after) {
    Row row = after == null ? requireNonNull(before) : after;
    if (wants(row.table())) {
      OfTable known = byTable.computeIfAbsent(row.table(), this::addTable);
      RowChange change = new RowChange(cause, row, before);
      known.changes.add(change);
      order.add(known);
      known.weight += change.weight();
    }
  }

  private OfTable addTable(Integer table) {
    OfTable added = new OfTable(table);
    tables.add(added);
    ids = ids.isEmpty() ? new ArrayList<>() : ids;
    ids.add(table);
    return added;
  }

  /** Makes the changes so far a commit of their own to watchers, and returns the wait for them. */
  public @Nullable Lag endPart(@Nullable Lag earlier) {
    if (ids.isEmpty()) {
      return earlier;
    }
    Lag lag = (earlier instanceof ListenerLag own ? own : new ListenerLag(watchers)).also(ids);
    byTable.clear();
    ids = List.of();
    return lag;
  }

  public int size() {
    return order.size();
  }

  public void truncate(int size) {
    while (order.size() > size) {
      OfTable last = order.remove(order.size() - 1);
      last.weight -= last.changes.remove(last.changes.size() - 1).weight();
    }
  }

  public void begin() {
    ids = List.of();
  }

  /** Returns the watched tables that the writer of the last transaction has to wait for. */
  public List<Integer> deliveredTables() {
    return ids;
  }

  public void clear() {
    if (!tables.isEmpty()) {
      byTable.clear();
      tables.clear();
      order.clear();
      order.trimToSize();
    }
  }

  /** Ends the subscriptions that a failure may have kept a commit from. It needs no heap. */
  public void lose(Throwable cause) {
    for (int i = 0; i < tables.size(); i++) {
      List<Watcher> listening = watchers.of(tables.get(i).table);
      for (int k = 0; k < listening.size(); k++) {
        listening.get(k).lose(cause);
      }
    }
  }

  /** Hands the changes of a commit to the watchers. It needs no heap, and never throws. */
  public void deliver(long commit, long endAddress) {
    for (int i = 0; i < tables.size(); i++) {
      OfTable table = tables.get(i);
      List<Watcher> listening = watchers.of(table.table);
      for (int k = 0; k < listening.size() && !table.changes.isEmpty(); k++) {
        listening.get(k).offer(table.changes, table.weight, commit, endAddress);
      }
    }
  }
}
