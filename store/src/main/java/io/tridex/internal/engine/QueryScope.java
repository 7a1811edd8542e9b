package io.tridex.internal.engine;

import io.tridex.internal.index.Ranked;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One state at one time, for the length of a query. It hides the records that have expired by then.
 */
public final class QueryScope {
  /** Hiding more expired records than this takes too long to keep the writer waiting. */
  private static final int MOST_HIDDEN_LIVE = 256;

  private static final long NOT_READ = Long.MIN_VALUE;

  /** Asks for a live query to be repeated on a frozen state. */
  static final class TooSlow extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooSlow() {
      super(null, null, false, false);
    }
  }

  /** Changes only in a transaction, when reading an order removes expired records first. */
  State state;

  private final @Nullable PinnedState frozen;
  private final @Nullable Transaction transaction;
  private long now;

  private QueryScope(
      State state, long now, @Nullable PinnedState frozen, @Nullable Transaction transaction) {
    this.state = state;
    this.now = now;
    this.frozen = frozen;
    this.transaction = transaction;
  }

  static QueryScope live(State state) {
    return new QueryScope(state, NOT_READ, null, null);
  }

  static QueryScope of(PinnedState frozen, long now) {
    return new QueryScope(frozen.state, now, frozen, null);
  }

  static QueryScope of(Transaction transaction) {
    return new QueryScope(transaction.wholeState(), NOT_READ, null, transaction);
  }

  /** Keeps this state and time beyond the query. The caller closes the result. */
  public PinnedState freeze() {
    if (frozen != null) {
      return frozen.retain();
    }
    if (transaction != null) {
      // A rollback would hand the addresses of buffered records out again.
      state.core.log().flush();
    }
    return new PinnedState(state, now());
  }

  /** Returns the definitions of all tables, oldest first. */
  public List<TableDef> tables() {
    return state.definitions();
  }

  /** Returns the present definition of a table. */
  public TableDef definition(TableDef table) {
    return state.table(table).def;
  }

  /** See {@link RowSource#find}. */
  public @Nullable Row find(TableDef table, byte[] key, Row.Detail detail) {
    TableState found = state.table(table);
    // The clock is the user's code, so it is read before a row is borrowed.
    long time = found.expiries.size() == 0 ? Long.MIN_VALUE : now();
    Row row = found.borrow(key, state.core.hash(key, 0, key.length), detail);
    return row != null && row.expiry() != Row.NEVER && row.expiry() <= time ? null : row;
  }

  public long size(TableDef table) {
    TableState found = state.table(table);
    return found.positions.size() - expired(found);
  }

  /** Returns a table in order to read its {@link #order}. */
  TableState ordered(TableDef table) {
    if (transaction != null && expired(state.table(table)) > 0) {
      // Hiding them would have to be done again after each write.
      transaction.table(table).expireAll();
      state = transaction.wholeState();
    }
    return state.table(table);
  }

  /** Returns the order of an index, or insertion order for null. */
  Ranked order(TableState table, @Nullable IndexDef index) {
    long expired = expired(table);
    if (expired == 0) {
      return index == null ? table.positions : table.tree(index);
    }
    int id = index == null ? table.def.id() : index.id();
    Unexpired order = frozen == null ? null : frozen.unexpired.get(id);
    if (order == null) {
      order = hide(table, index, id, expired);
    }
    if (frozen != null) {
      frozen.unexpired.put(id, order);
    }
    return order;
  }

  private Unexpired hide(TableState table, @Nullable IndexDef index, int id, long expired) {
    Map<Integer, Unexpired> known = table.unexpired;
    if (known == null) {
      known = new ConcurrentHashMap<>();
      table.unexpired = known;
    }
    Unexpired start = Unexpired.upTo(known.get(id), expired);
    long more = expired - (start == null ? 0 : start.expired());
    if (start != null && more == 0) {
      return start;
    } else if (more > MOST_HIDDEN_LIVE && frozen == null) {
      throw new TooSlow();
    }
    Unexpired order = Unexpired.extend(start, table, index, expired);
    known.put(id, order);
    return order;
  }

  private long expired(TableState table) {
    return table.expiries.size() == 0 ? 0 : table.expiredAt(now());
  }

  private long now() {
    if (now == NOT_READ) {
      now = transaction == null ? state.core.now() : transaction.now();
    }
    return now;
  }
}
