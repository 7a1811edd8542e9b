package io.tridex.internal.watch;

import io.tridex.internal.host.Pause;
import io.tridex.internal.host.Preload;
import io.tridex.internal.link.Lag;
import io.tridex.internal.record.TableDef;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** The watchers of a store, by table. One is listed until its thread has ended. */
public final class Watchers {
  static {
    Preload.classes(MethodHandles.lookup(), List.of(Watcher.Ending.class, ListenerLag.class));
  }

  private final LongConsumer awaitDurable;
  private final long patienceNanos;
  private final Map<Integer, List<Watcher>> byTable = new ConcurrentHashMap<>();

  private final Waiters waiters = new Waiters();
  private final Tripwires wires = new Tripwires();

  /**
   * Makes an empty set.
   *
   * @param awaitDurable returns once a listener may be told of the commit that ends at an address
   * @param patienceNanos how long {@link #drain} may take
   */
  public Watchers(LongConsumer awaitDurable, long patienceNanos) {
    this.awaitDurable = awaitDurable;
    this.patienceNanos = patienceNanos;
  }

  /** Returns the threads that wait for records, and are told of commits too. */
  public Waiters waiters() {
    return waiters;
  }

  public Tripwires wires() {
    return wires;
  }

  /** Starts a watcher. The caller holds the write lock. */
  public Watcher add(TableDef table, Watcher.Listener listener) {
    Watcher watcher = new Watcher(table, this, awaitDurable, listener);
    try {
      byTable.merge(
          table.id(),
          List.of(watcher),
          (old, added) -> Stream.concat(old.stream(), added.stream()).toList());
      watcher.start();
      return watcher;
    } catch (RuntimeException | Error e) {
      watcher.cancel();
      remove(watcher);
      throw e;
    }
  }

  void remove(Watcher watcher) {
    try {
      byTable.computeIfPresent(
          watcher.table(),
          (table, old) -> {
            List<Watcher> rest = old.stream().filter(other -> !other.equals(watcher)).toList();
            return rest.isEmpty() ? null : rest;
          });
    } catch (OutOfMemoryError e) {
      // It has ended, so it does no harm in the list.
    }
  }

  boolean isEmpty() {
    return byTable.isEmpty();
  }

  /** Allocates nothing, so it may be called after a commit. */
  List<Watcher> of(Integer table) {
    return byTable.getOrDefault(table, List.of());
  }

  boolean isWatched(int table) {
    return !isEmpty() && !of(table).stream().allMatch(Watcher::isEnded);
  }

  public boolean isBehind(int table) {
    return !isEmpty() && of(table).stream().anyMatch(Watcher::isBehind);
  }

  /** Holds the writer of some tables back, for a second at most, while their listeners catch up. */
  public void awaitRoom(List<Integer> tables) {
    if (!Watcher.isAnyListening()) {
      Lag lag = new ListenerLag(this).also(tables);
      while (!lag.isOver()) {
        Pause.nanos(Watcher.LOOK_NANOS);
      }
    }
  }

  /**
   * Gives the listeners a bounded time to take what is queued, while they can still use the store.
   */
  public void drain() {
    long deadline = System.nanoTime() + patienceNanos;
    all().forEach(watcher -> watcher.drain(deadline));
  }

  /** Ends all watchers, once no commit can follow. It takes a second at most. */
  public void finish() {
    List<Watcher> all = all();
    all.forEach(Watcher::end);
    long deadline = System.nanoTime() + Watcher.STALL_NANOS;
    all.forEach(watcher -> watcher.finish(deadline));
  }

  private List<Watcher> all() {
    return byTable.values().stream().flatMap(List::stream).toList();
  }
}
