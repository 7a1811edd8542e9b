package io.tridex.internal.query;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.host.StackRoom;
import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.Ranked;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.state.State;
import io.tridex.internal.state.TableState;
import io.tridex.internal.state.Unexpired;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A state and a time that no longer change. It is released when its last holder closes it. */
public final class PinnedState implements RowSource, AutoCloseable {
  private final State state;

  /** The orders as of its time, by the id of their index or table. */
  private final Map<Integer, Ranked> unexpired = new ConcurrentHashMap<>(0);

  private final long now;
  private final Gate gate;
  private final Epochs.Pin pin;
  private final AtomicLong holders = new AtomicLong(1);

  /** The caller must keep the writer from changing {@code live} meanwhile. */
  PinnedState(State live, long now, Gate gate) {
    this.pin = live.pin();
    this.state = live.copy();
    this.now = now;
    this.gate = gate;
  }

  /** Returns the state, to be read while this is held and the files are kept mapped. */
  public State state() {
    return state;
  }

  long now() {
    return now;
  }

  /** Returns an order without the records that had expired at its time, however many they are. */
  Ranked unexpired(TableState table, @Nullable IndexDef index, long expired) {
    int id = table.def().orderId(index);
    Ranked order = unexpired.get(id);
    if (order == null) {
      order = requireNonNull(Unexpired.of(table, index, expired, Long.MAX_VALUE));
      unexpired.put(id, order);
    }
    return order;
  }

  /** Adds a holder. */
  PinnedState retain() {
    if (holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) == 0) {
      throw new IllegalStateException("The snapshot is closed");
    }
    return this;
  }

  @Override
  public <R extends @Nullable Object> R read(Function<QueryScope, R> query) {
    StackRoom.ensure();
    try (PinnedState held = retain()) {
      return gate.whileMapped(() -> query.apply(QueryScope.of(held, gate)));
    }
  }

  @Override
  public void close() {
    if (holders.decrementAndGet() == 0) {
      pin.close();
    }
  }
}
