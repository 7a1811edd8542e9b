package io.tridex.internal.query;

import io.tridex.error.CorruptionException;
import io.tridex.internal.host.StackRoom;
import io.tridex.internal.index.PageDamage;
import io.tridex.internal.lock.CommittedState;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.lock.IndexHealth;
import io.tridex.internal.log.FirstFailure;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.state.State;
import java.time.InstantSource;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs queries on the store as it is now, and has the indexes repaired if they cannot answer. */
public final class LiveQueries {
  private final CommittedState committed;
  private final Gate gate;
  private final IndexHealth health;
  private final FirstFailure failure;
  private final InstantSource clock;
  private final Runnable repair;

  /** Takes, last, what brings the indexes level with the log. That is run with no latch held. */
  public LiveQueries(
      CommittedState committed,
      Gate gate,
      IndexHealth health,
      FirstFailure failure,
      InstantSource clock,
      Runnable repair) {
    this.committed = committed;
    this.gate = gate;
    this.health = health;
    this.failure = failure;
    this.clock = clock;
    this.repair = repair;
  }

  /** See {@link RowSource#find}. */
  public @Nullable Row find(TableDef table, byte[] key, Row.Detail detail) {
    return onCommitted(state -> scopeOf(state).find(table, key, detail));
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

  /** Pins the committed state and the time. The caller closes the result. */
  public PinnedState pin() {
    return onCommitted(state -> scopeOf(state).pin());
  }

  /** As {@link #read}, for a query that does not mind expired records. */
  public <R extends @Nullable Object> R onCommitted(Function<State, R> query) {
    StackRoom.ensure();
    for (boolean damaged = false; ; ) {
      try {
        return committed.read(query);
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
