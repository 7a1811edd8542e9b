package io.tridex.internal.query;

import io.tridex.error.CorruptionException;
import io.tridex.internal.host.StackRoom;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.lock.CommittedState;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.lock.IndexHealth;
import io.tridex.internal.log.FirstFailure;
import io.tridex.internal.record.Lent;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.state.State;
import io.tridex.internal.state.TableState;
import java.time.InstantSource;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs queries on the store as it is now, and has the indexes repaired if they cannot answer. */
public final class LiveQueries {

  private final Gate gate;
  private final IndexHealth health;
  private final FirstFailure failure;
  private final InstantSource clock;
  private final Runnable repair;
  private final BiFunction<TableDef, byte[], @Nullable Object> lender;
  private final BiFunction<Function<State, ?>, Object, @Nullable Object> reader;

  /** Takes, last, what brings the indexes level with the log. That is run with no latch held. */
  public LiveQueries(
      CommittedState committed,
      Gate gate,
      IndexHealth health,
      FirstFailure failure,
      InstantSource clock,
      Runnable repair) {

    this.gate = gate;
    this.health = health;
    this.failure = failure;
    this.clock = clock;
    this.repair = repair;
    this.lender = committed.reader(this::lend);
    this.reader = committed.reader((state, query, none) -> query.apply(state));
  }

  /** See {@link RowSource#find}. */
  public @Nullable Row find(TableDef table, byte[] key, Row.Detail detail) {
    return onCommitted(state -> scopeOf(state).find(table, key, detail));
  }

  /** As {@link #find}, for a whole record in the form of {@link Lent}. */
  public byte @Nullable [] lend(TableDef table, byte[] key) {
    return (byte[]) repairing(lender, table, key);
  }

  private byte @Nullable [] lend(State state, TableDef table, byte[] key) {
    TableState found = state.table(table);
    if (!found.hasExpiries()) {
      return state.lendCommitted(found, key);
    }
    long now = clock.millis(); // It is the user's code, so it runs before the array is filled.
    byte[] lent = state.lendCommitted(found, key);
    return lent == null || Row.hasExpired(Lent.expiry(lent), now) ? null : lent;
  }

  /** Runs a query on the committed state; see {@link RowSource#read}. */
  public <R extends @Nullable Object> R read(Function<QueryScope, R> query) {
    try {
      return onCommitted(state -> query.apply(scopeOf(state)));
    } catch (QueryScope.TooSlow e) {
      try (PinnedState pinned = pin()) {
        return pinned.read(query);
      }
    }
  }

  /** Runs a query on the state of this thread's open transaction. */
  public <R extends @Nullable Object> R readWithin(
      OwnWrites transaction, Function<QueryScope, R> query) {
    return query.apply(QueryScope.within(transaction, gate));
  }

  /** Runs a query on a pin of the committed state; see {@link RowSource#readAtLength}. */
  public <R extends @Nullable Object> R readAtLength(Function<QueryScope, R> query) {
    try (PinnedState pinned = pin()) {
      return pinned.read(query);
    } catch (CorruptionException e) {
      if (!health.isDamaged() || failure.isSet()) {
        throw e;
      }
    }
    repair.run();
    try (PinnedState pinned = pin()) {
      return pinned.read(query);
    }
  }

  /**
   * As {@link #readAtLength}, in this thread's open transaction, which the user's code may go on
   * with.
   */
  public <R extends @Nullable Object> R readAtLength(
      OwnWrites transaction, TableDef table, Function<QueryScope, R> query) {
    try (PinnedState pinned = QueryScope.within(transaction, gate).pinOrdered(table)) {
      return pinned.read(query);
    }
  }

  /** Pins the committed state and the time. The caller closes the result. */
  public PinnedState pin() {
    return onCommitted(state -> scopeOf(state).pin());
  }

  /** As {@link #read}, for a query that does not mind expired records. */
  @SuppressWarnings("unchecked") // It is what the query returned.
  public <R extends @Nullable Object> R onCommitted(Function<State, R> query) {
    return (R) repairing(reader, query, this);
  }

  private <A, B, R extends @Nullable Object> R repairing(
      BiFunction<A, B, R> read, A first, B second) {
    StackRoom.ensure();
    for (boolean damaged = false; ; ) {
      try {
        return read.apply(first, second);
      } catch (CommittedState.HalfApplied e) {
        // It is repaired below.
      } catch (PageDamage e) {
        CorruptionException error = health.noteDamage(e);
        if (damaged || failure.isSet()) {
          throw error;
        }
        damaged = true;
      }
      repair.run();
    }
  }

  private QueryScope scopeOf(State state) {
    return QueryScope.live(state, gate, clock);
  }
}
