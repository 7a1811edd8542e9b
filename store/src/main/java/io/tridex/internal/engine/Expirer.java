package io.tridex.internal.engine;

import io.tridex.internal.host.Pause;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;

/**
 * Removes expired records, in commits of their own. A write first removes them all if they are few.
 * Many are left to the background, a batch at a time, and until it has caught up writes step around
 * them (see {@link TableWriter}).
 */
final class Expirer {
  /** How long the lock is left to waiting writers between two batches. */
  private static final long TURN_NANOS = 200_000;

  private final Core core;
  private final Writer writer;
  private final int batch;

  /** Guarded by the write lock. */
  private final ExpiryQueue queue = new ExpiryQueue();

  /** Whether more have expired than a write takes on. Changed under the write lock. */
  private volatile boolean behind;

  /** Removals that writers owe for the expiries that they set meanwhile. */
  private final AtomicLong debt = new AtomicLong();

  Expirer(Core core, Writer writer) {
    this.core = core;
    this.writer = writer;
    this.batch = core.tuning.expiryBatch();
    for (TableState table : core.committed.tables()) {
      if (table.expiries.size() > 0) {
        queue.set(table.def.id(), Long.MIN_VALUE);
      }
    }
  }

  /** Notes an expiry that the open transaction is about to set. */
  void noteExpiry(int table, long time) {
    queue.noLaterThan(table, time);
    if (behind) {
      debt.addAndGet(2);
    }
  }

  /** Returns the time for the transaction that follows. The caller holds the write lock. */
  long beforeWrite() {
    if (queue.earliest() == ExpiryQueue.NEVER) {
      return Transaction.NOT_READ;
    }
    long now = core.now();
    if (!behind && queue.earliest() <= now) {
      List<Integer> due = queue.due(now, batch + 1, table -> true);
      behind = due.stream().mapToLong(table -> Math.max(1, expired(table, now))).sum() > batch;
      if (!behind) {
        due.forEach(table -> remove(table, now, batch));
      }
    }
    return now;
  }

  private long expired(int id, long now) {
    TableState table = core.committed.find(id);
    return table == null ? 0 : table.expiredAt(now);
  }

  boolean isOwed() {
    return debt.get() > 0;
  }

  /** Has a writer remove more than it has added, so that it cannot outrun the background. */
  void collectDebt() {
    removeSome(debt.getAndSet(0));
  }

  /**
   * Removes about that many, and returns whether more are waiting. A table whose listener is behind
   * is passed over, since its removals would only end the subscription.
   */
  boolean removeSome(long most) {
    return remove(most, table -> !writer.watchers.isBehind(table));
  }

  /** Removes all that has expired, with other writes in between. */
  void removeAll() {
    remove(Long.MAX_VALUE, table -> true);
  }

  /** As {@link #removeAll}, for one table, and only if a write would not do it. */
  void removeAll(TableDef table) {
    if (queue.earliest() != ExpiryQueue.NEVER) {
      long now = core.now();
      while (queue.earliest() <= now
          && writer.exclusively(
              () -> expired(table.id(), now) > batch && remove(table.id(), now, batch) > 0)) {
        letWritersPass();
      }
    }
  }

  private boolean remove(long most, IntPredicate wanted) {
    if (queue.earliest() == ExpiryQueue.NEVER && !behind) {
      return false;
    }
    long now = core.now();
    for (long left = most; left > 0; letWritersPass()) {
      if (queue.earliest() > now && !behind) {
        return false;
      }
      long share = Math.min(left, batch);
      long done = writer.exclusively(() -> removeBatch(now, share, wanted));
      if (done == 0) {
        return false;
      }
      left -= done;
    }
    return true;
  }

  private long removeBatch(long now, long most, IntPredicate wanted) {
    long done = 0;
    for (int table : queue.due(now, (int) most, wanted)) {
      if (done < most) {
        done += Math.max(1, remove(table, now, most - done));
      }
    }
    behind = queue.earliest() <= now;
    return done;
  }

  /** Removes up to {@code most} of one table, and returns how many. */
  private long remove(int id, long now, long most) {
    long removed = 0;
    for (long last = -1; removed < most && last != 0; removed += last) {
      long left = most - removed;
      last = writer.commit(transaction -> stageRemovals(transaction, id, left), now);
    }
    return removed;
  }

  /** Stages no more than can be applied in place, and tells the queue what will then be due. */
  private long stageRemovals(Transaction transaction, int id, long most) {
    TableState table = transaction.base().find(id);
    long count = table == null ? 0 : Math.min(most, table.expiredAt(transaction.now()));
    // A table with more to remove goes behind the others that are due.
    queue.set(
        id, table == null ? ExpiryQueue.NEVER : Math.max(transaction.now(), table.nextExpiry()));
    return table == null ? 0 : transaction.table(table.def).expireFirst(table, count);
  }

  private void letWritersPass() {
    if (core.writeLock.hasWaiters()) {
      Pause.nanos(TURN_NANOS);
    }
  }
}
