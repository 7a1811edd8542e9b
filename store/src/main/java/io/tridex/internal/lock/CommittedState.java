package io.tridex.internal.lock;

import io.tridex.internal.host.Preload;
import io.tridex.internal.host.Shortage;
import io.tridex.internal.state.State;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The state after the last commit, which the writer changes in place. It is read under the write
 * lock or under the latch of live readers, and changed under both.
 */
public final class CommittedState {
  /** The state cannot be read until it is repaired. */
  public static final class HalfApplied extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private HalfApplied() {}
  }

  /** A query with two arguments. */
  public interface Query<A, B> {
    @Nullable Object on(State state, A first, B second);
  }

  static {
    Preload.classes(MethodHandles.lookup(), List.of(HalfApplied.class));
  }

  private final WriteLock writeLock;
  private final Gate gate;
  private final Latch readers;
  private final IndexHealth health;

  private State state;

  /** Why a commit was applied in part, until that is repaired. Guarded by the write lock. */
  private @Nullable Throwable halfAppliedBy;

  public CommittedState(State first, WriteLock writeLock, Gate gate, IndexHealth health) {
    this.state = first;
    this.writeLock = writeLock;
    this.gate = gate;
    this.readers = gate.liveReaders;
    this.health = health;
  }

  /**
   * Returns what runs a short query, from any thread, while the writer is kept from changing the
   * state. That allocates nothing, and throws {@link HalfApplied} if the state must be repaired.
   */
  public <A, B> BiFunction<A, B, @Nullable Object> reader(Query<A, B> query) {
    BiFunction<A, B, @Nullable Object> body =
        (first, second) -> query.on(latchedState(), first, second);
    return (first, second) -> readers.apply(body, first, second);
  }

  private State latchedState() {
    gate.checkNotClosed();
    if (health.isHalfApplied()) {
      throw new HalfApplied();
    }
    return state;
  }

  /** Returns the state for the holder of the write lock to read, until it lets go. */
  public State forWriter() {
    writeLock.checkHeld();
    return state;
  }

  /**
   * Makes a logged commit visible. The commit stands whatever fails here, so nothing is thrown: the
   * state is then marked as half applied.
   *
   * @param next the present state, or a fork of it
   * @param rest applies the ops that {@code next} still lacks
   */
  public void publish(State next, Consumer<State> rest, long number) {
    writeLock.checkHeld();
    try {
      readers.close();
      if (!next.equals(state)) {
        next.publishedAll();
      }
      state = next;
      rest.accept(next);
      next.committed(number);
    } catch (RuntimeException | Error e) {
      noteHalfApplied(e);
    } finally {
      readers.open();
    }
  }

  /**
   * Notes that a logged commit could not be applied, so that the indexes are made to match before
   * anybody reads them. It needs no heap.
   */
  public void noteHalfApplied(Throwable cause) {
    health.noteHalfApplied();
    halfAppliedBy = cause;
    if (!Shortage.explains(cause)) {
      health.noteDamage();
    }
  }

  /** Returns, once, why a commit was applied in part, or null. */
  public @Nullable Throwable takeHalfAppliedCause() {
    writeLock.checkHeld();
    Throwable cause = halfAppliedBy;
    halfAppliedBy = null;
    return cause;
  }

  /**
   * Frees the heap of a state that is half applied. Nobody reads such a one, and a shortage of heap
   * is the likely reason for it.
   */
  public void dropIfHalfApplied() {
    writeLock.checkHeld();
    if (health.isHalfApplied()) {
      state = state.empty(state.firstSegment());
    }
  }

  /** Puts a state that has been made from the log in place of this one, which mends all damage. */
  public void replace(State recovered) {
    writeLock.checkHeld();
    readers.close();
    recovered.publishedAll();
    state = recovered;
    health.noteRepaired();
    readers.open();
  }
}
