package io.tridex.internal.watch;

import io.tridex.internal.link.Lag;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds the writer of some tables back while their listeners catch up, and ends those that stall.
 */
final class ListenerLag implements Lag {
  /** A listener that was behind, and how many changes it had taken by then. */
  private record Behind(Watcher watcher, long delivered) {}

  private final Watchers watchers;
  private final Set<Integer> tables = new HashSet<>(2);
  private @Nullable List<Behind> behind;
  private long startNanos;

  ListenerLag(Watchers watchers) {
    this.watchers = watchers;
  }

  ListenerLag also(List<Integer> changed) {
    tables.addAll(changed);
    return this;
  }

  @Override
  public boolean isOver() {
    if (behind == null) {
      startNanos = System.nanoTime();
      behind = new ArrayList<>(0);
      for (Integer table : tables) {
        for (Watcher watcher : watchers.of(table)) {
          if (watcher.isBehind()) {
            behind.add(new Behind(watcher, watcher.delivered()));
          } else {
            watcher.warn();
          }
        }
      }
    }
    if (System.nanoTime() - startNanos < Watcher.STALL_NANOS
        && behind.stream().anyMatch(one -> one.watcher.isBehind())) {
      return false;
    }
    behind.forEach(one -> one.watcher.endIfStalledAt(one.delivered));
    return true;
  }
}
