package io.tridex.internal.write;

import io.tridex.internal.lock.WriteLock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;

/**
 * The tables that have expiring records, by when each is next due. A time may be too early, never
 * too late. Writers fill it and the upkeep works it off. It is for the holder of the write lock,
 * but any thread may ask for {@link #earliest}, {@link #isBehind} and the debt.
 */
public final class ExpiryQueue {
  public static final long NEVER = Long.MAX_VALUE;

  private record Due(long time, Integer table) {}

  private final WriteLock writeLock;
  private final Map<Integer, Due> byTable = new HashMap<>();
  private final NavigableSet<Due> byTime =
      new TreeSet<>(Comparator.comparingLong(Due::time).thenComparing(Due::table));

  private volatile long earliest = NEVER;

  /** Whether more have expired than a write takes on. */
  private volatile boolean behind;

  /** Removals that writers owe for the expiries that they set meanwhile. */
  private final AtomicLong debt = new AtomicLong();

  public ExpiryQueue(WriteLock writeLock) {
    this.writeLock = writeLock;
  }

  public long earliest() {
    return earliest;
  }

  public boolean isBehind() {
    return behind;
  }

  public void setBehind(boolean value) {
    writeLock.checkHeld();
    behind = value;
  }

  public boolean hasDebt() {
    return debt.get() > 0;
  }

  public long takeDebt() {
    return debt.getAndSet(0);
  }

  /** Notes an expiry that the open transaction is about to set. */
  void note(int table, long time) {
    writeLock.checkHeld();
    Due due = byTable.get(table);
    if (due == null || time < due.time) {
      set(table, time);
    }
    if (behind) {
      debt.addAndGet(2);
    }
  }

  /** Makes a table due at a time. If the heap runs out, it stays due at the earlier of the two. */
  public void set(Integer table, long time) {
    writeLock.checkHeld();
    Due old = byTable.get(table);
    if (time == NEVER) {
      byTable.remove(table);
    } else if (old != null && old.time == time) {
      return;
    } else {
      Due due = new Due(time, table);
      byTime.add(due);
      earliest = Math.min(earliest, time);
      byTable.put(table, due);
    }
    if (old != null) {
      byTime.remove(old);
    }
    earliest = byTime.isEmpty() ? NEVER : byTime.first().time;
  }

  /** Returns up to {@code most} of the wanted tables that are due, the longest due first. */
  public List<Integer> due(long now, int most, IntPredicate wanted) {
    writeLock.checkHeld();
    List<Integer> tables = new ArrayList<>();
    for (var all = byTime.iterator(); all.hasNext() && tables.size() < most; ) {
      Due due = all.next();
      if (due.time > now) {
        break;
      } else if (!due.equals(byTable.get(due.table))) {
        all.remove(); // Left by a change that ran out of heap.
      } else if (wanted.test(due.table)) {
        tables.add(due.table);
      }
    }
    earliest = byTime.isEmpty() ? NEVER : byTime.first().time;
    return tables;
  }
}
