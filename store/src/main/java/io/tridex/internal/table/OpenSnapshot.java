package io.tridex.internal.table;

import static java.util.Objects.requireNonNull;

import io.tridex.RawTable;
import io.tridex.Snapshot;
import io.tridex.Table;
import io.tridex.internal.host.StackRoom;
import io.tridex.internal.query.PinnedState;
import io.tridex.internal.query.QueryScope;
import io.tridex.internal.query.RowSource;
import io.tridex.internal.store.ByteStore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A pinned state, held until it is closed. Iterators that have begun hold it too, until they end.
 */
public final class OpenSnapshot implements Snapshot, RowSource {
  private final ByteStore engine;
  private final PinnedState pinned;
  private final AtomicBoolean closed = new AtomicBoolean();

  public OpenSnapshot(ByteStore engine) {
    this.engine = engine;
    this.pinned = engine.read(QueryScope::pin);
  }

  @Override
  public <K, V> Table<K, V> table(Table<K, V> table) {
    if (requireNonNull(table, "table") instanceof TypedTable<K, V> typed
        && typed.access.engine().equals(engine)) {
      return typed.on(this);
    }
    throw new IllegalArgumentException("The table belongs to another store");
  }

  @Override
  public RawTable table(RawTable table) {
    return (RawTable) table((Table<Object, byte[]>) table);
  }

  @Override
  public <R extends @Nullable Object> R read(Function<QueryScope, R> query) {
    if (closed.get()) {
      throw new IllegalStateException("The snapshot is closed");
    }
    return pinned.read(query);
  }

  @Override
  public void close() {
    StackRoom.ensure();
    if (closed.compareAndSet(false, true)) {
      pinned.close();
    }
  }
}
