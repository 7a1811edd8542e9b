package io.tridex.internal.query;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.index.Ranked;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.state.State;
import io.tridex.internal.state.TableState;
import io.tridex.internal.state.Unexpired;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One state at one time, for the length of a query. It hides the records that have expired by then.
 */
public final class QueryScope {
  /** Hiding more expired records than this takes too long to keep the writer waiting. */
  private static final int MOST_HIDDEN_LIVE = 256;

  private static final long NOT_READ = Long.MIN_VALUE;

  /** Asks for a live query to be repeated on a pinned state. */
  static final class TooSlow extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooSlow() {
      super(null, null, false, false);
    }
  }

  /** Changes only in a transaction, when reading an order removes expired records first. */
  private State state;

  private final Gate gate;

  // Exactly one of these three tells the time.
  private final @Nullable InstantSource clock;
  private final @Nullable PinnedState pinned;
  private final @Nullable OwnWrites transaction;

  private long now = NOT_READ;

  private QueryScope(
      State state,
      Gate gate,
      @Nullable InstantSource clock,
      @Nullable PinnedState pinned,
      @Nullable OwnWrites transaction) {
    this.state = state;
    this.gate = gate;
    this.clock = clock;
    this.pinned = pinned;
    this.transaction = transaction;
  }

  static QueryScope live(State state, Gate gate, InstantSource clock) {
    return new QueryScope(state, gate, clock, null, null);
  }

  static QueryScope of(PinnedState pinned, Gate gate) {
    return new QueryScope(pinned.state(), gate, null, pinned, null);
  }

  static QueryScope within(OwnWrites transaction, Gate gate) {
    return new QueryScope(transaction.wholeState(), gate, null, null, transaction);
  }

  /** Returns the state, which still has its expired records. */
  public State state() {
    return state;
  }

  /** Keeps this state and time beyond the query. The caller closes the result. */
  public PinnedState pin() {
    if (pinned != null) {
      return pinned.retain();
    }
    if (transaction != null) {
      transaction.keepAddresses();
    }
    return new PinnedState(state, now(), gate);
  }

  /** Returns the definitions of all tables, oldest first. */
  public List<TableDef> tables() {
    return state.definitions();
  }

  /** Returns the present definition of a table. */
  public TableDef definition(TableDef table) {
    return state.table(table).def();
  }

  /** See {@link RowSource#find}. */
  public @Nullable Row find(TableDef table, byte[] key, Row.Detail detail) {
    TableState found = state.table(table);
    // The clock is the user's code, so it is read before a row is borrowed.
    long time = found.hasExpiries() ? now() : Long.MIN_VALUE;
    Row row = found.rows().borrow(key, found.hasher().hash(key), detail);
    return row != null && row.hasExpiredAt(time) ? null : row;
  }

  public long size(TableDef table) {
    TableState found = state.table(table);
    return found.size() - expired(found);
  }

  /** Lets files be unmapped, or the store close. It is for a query on a pinned state. */
  public void pause() {
    gate.pauseMapped();
  }

  /** Runs code that may take long or call the store. It is for a query on a pinned state. */
  public void outside(Runnable code) {
    gate.outsideMapped(code);
  }

  /** As {@link #pin}, in order to read a table's orders. */
  PinnedState pinOrdered(TableDef table) {
    var unused = ordered(table);
    return pin();
  }

  /** Returns a table in order to read its {@link #order}. */
  public TableState ordered(TableDef table) {
    if (transaction != null && expired(state.table(table)) > 0) {
      // Hiding them would have to be done again after each write.
      transaction.expireAll(table);
      state = transaction.wholeState();
    }
    return state.table(table);
  }

  /** Returns the order of an index, or insertion order for null. */
  Ranked order(TableState table, @Nullable IndexDef index) {
    long expired = expired(table);
    if (expired == 0) {
      return table.order(index);
    } else if (pinned != null) {
      return pinned.unexpired(table, index, expired);
    }
    Ranked order = Unexpired.of(table, index, expired, MOST_HIDDEN_LIVE);
    if (order == null) {
      throw new TooSlow();
    }
    return order;
  }

  private long expired(TableState table) {
    return table.hasExpiries() ? table.expiredAt(now()) : 0;
  }

  /** Returns the time of the query, and reads the clock if it has not yet. */
  public long now() {
    if (pinned != null) {
      return pinned.now();
    } else if (now == NOT_READ) {
      now = transaction == null ? requireNonNull(clock).millis() : transaction.now();
    }
    return now;
  }
}
