package io.tridex.internal.engine;

import io.tridex.internal.host.StackRoom;
import io.tridex.internal.index.Epochs;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A state and a time that no longer change. It is released when its last holder closes it. */
public final class PinnedState implements RowSource, AutoCloseable {
  final State state;

  /** The orders as of its time, by the id of their index or table. */
  final Map<Integer, Unexpired> unexpired = new ConcurrentHashMap<>(0);

  private final long now;
  private final Epochs.Pin pin;
  private final AtomicLong holders = new AtomicLong(1);

  /** The caller must keep the writer from changing {@code live} meanwhile. */
  PinnedState(State live, long now) {
    this.pin = live.core.epochs.pin();
    this.state = live.copy();
    this.now = now;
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
      return state.core.whileMapped(() -> query.apply(QueryScope.of(held, now)));
    }
  }

  @Override
  public void close() {
    if (holders.decrementAndGet() == 0) {
      pin.close();
    }
  }
}
