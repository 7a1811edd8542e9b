package io.tridex.internal.table;

import io.tridex.Change;
import io.tridex.Subscription;
import io.tridex.error.TridexException;
import io.tridex.internal.codec.RowFormat;
import io.tridex.internal.watch.RowChange;
import io.tridex.internal.watch.Watcher;
import org.jspecify.annotations.Nullable;

/** A change of the engine, decoded on demand. */
record TypedChange<K, V>(RowFormat<K, V> format, RowChange change, long commit)
    implements Change<K, V> {
  /** The subscription that delivers such changes. */
  record Watching(Watcher watcher) implements Subscription {
    @Override
    public @Nullable TridexException failure() {
      return watcher.failure();
    }

    @Override
    public void close() {
      watcher.cancel();
    }
  }

  @Override
  public K key() {
    return format.key(change.row());
  }

  @Override
  public @Nullable V before() {
    return format.valueOrNull(change.before());
  }

  @Override
  public @Nullable V after() {
    return cause() == Cause.PUT ? format.value(change.row()) : null;
  }

  @Override
  public Cause cause() {
    return switch (change.cause()) {
      case PUT -> Cause.PUT;
      case REMOVE -> Cause.REMOVE;
      case EXPIRY -> Cause.EXPIRY;
    };
  }

  @Override
  public String toString() {
    return cause() + " " + format.keyType().format(key()) + " in commit " + commit;
  }
}
