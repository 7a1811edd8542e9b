package io.tridex.internal.upkeep;

import io.tridex.internal.host.Pause;
import io.tridex.internal.lock.CommittedState;
import io.tridex.internal.lock.WriteLock;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.state.TableState;
import io.tridex.internal.watch.Watchers;
import io.tridex.internal.write.ExpiryQueue;
import io.tridex.internal.write.TableWriter;
import io.tridex.internal.write.Transaction;
import io.tridex.internal.write.Writer;
import java.time.InstantSource;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Removes expired records, in commits of their own. A write first removes them all if they are few.
 * Many are left to the background, a batch at a time, and until it has caught up writes step around
 * them (see {@link TableWriter}).
 */
public final class Expirer {
  /** How long the lock is left to waiting writers between two batches. */
  private static final long TURN_NANOS = 200_000;

  private final Writer writer;
  private final WriteLock writeLock;
  private final CommittedState committed;
  private final ExpiryQueue queue;
  private final Watchers watchers;
  private final InstantSource clock;
  private final int batch;

  /** Queues the tables that have expiries. The caller holds the write lock. */
  public Expirer(
      Writer writer,
      WriteLock writeLock,
      CommittedState committed,
      ExpiryQueue queue,
      Watchers watchers,
      Settings settings) {
    this.writer = writer;
    this.writeLock = writeLock;
    this.committed = committed;
    this.queue = queue;
    this.watchers = watchers;
    this.clock = settings.clock();
    this.batch = settings.tuning().expiryBatch();
    for (TableState table : committed.forWriter().tables()) {
      if (table.hasExpiries()) {
        queue.set(table.def().id(), Long.MIN_VALUE);
      }
    }
  }

  /** Returns the time for the transaction that follows. The caller holds the write lock. */
  long beforeWrite() {
    if (queue.earliest() == ExpiryQueue.NEVER) {
      return Transaction.NOT_READ;
    }
    long now = clock.millis();
    if (!queue.isBehind() && queue.earliest() <= now) {
      List<Integer> due = queue.due(now, batch + 1, table -> true);
      queue.setBehind(
          due.stream().mapToLong(table -> Math.max(1, expired(table, now))).sum() > batch);
      if (!queue.isBehind()) {
        due.forEach(table -> remove(table, now, batch));
      }
    }
    return now;
  }

  private long expired(int id, long now) {
    TableState table = committed.forWriter().find(id);
    return table == null ? 0 : table.expiredAt(now);
  }

  boolean isOwed() {
    return queue.hasDebt();
  }

  /** Has a writer remove more than it has added, so that it cannot outrun the background. */
  void collectDebt() {
    removeSome(queue.takeDebt());
  }

  /**
   * Removes about that many, and returns whether more are waiting. A table whose listener is behind
   * is passed over, since its removals would only end the subscription.
   */
  boolean removeSome(long most) {
    return remove(most, table -> !watchers.isBehind(table));
  }

  /** Removes all that has expired, with other writes in between. */
  void removeAll() {
    remove(Long.MAX_VALUE, table -> true);
  }

  /** As {@link #removeAll}, for one table, and only if a write would not do it. */
  void removeAll(TableDef table) {
    if (queue.earliest() != ExpiryQueue.NEVER) {
      long now = clock.millis();
      while (queue.earliest() <= now
          && writer.exclusively(
              () -> expired(table.id(), now) > batch && remove(table.id(), now, batch) > 0)) {
        letWritersPass();
      }
    }
  }

  private boolean remove(long most, IntPredicate wanted) {
    if (queue.earliest() == ExpiryQueue.NEVER && !queue.isBehind()) {
      return false;
    }
    long now = clock.millis();
    for (long left = most; left > 0; letWritersPass()) {
      if (queue.earliest() > now && !queue.isBehind()) {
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
    queue.setBehind(queue.earliest() <= now);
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
    return table == null ? 0 : transaction.table(table.def()).expireFirst(table, count);
  }

  private void letWritersPass() {
    if (writeLock.hasWaiters()) {
      Pause.nanos(TURN_NANOS);
    }
  }
}
