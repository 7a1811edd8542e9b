package io.tridex.internal.lock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.internal.disk.MemoryDisk;
import io.tridex.internal.index.Epochs;
import io.tridex.internal.index.Geometry;
import io.tridex.internal.index.PageFiles;
import io.tridex.internal.index.Pages;
import io.tridex.internal.log.Log;
import io.tridex.internal.log.Segments;
import io.tridex.internal.record.KeyHasher;
import io.tridex.internal.record.LogRows;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.settings.Tuning;
import io.tridex.internal.state.HotKeys;
import io.tridex.internal.state.State;
import io.tridex.internal.write.ExpiryQueue;
import java.time.InstantSource;
import java.util.List;
import java.util.function.Function;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** The owners of shared state keep their rules, whatever a caller does. */
class SharedStateTest {
  private final Settings settings =
      new Settings(false, false, 1 << 20, Long.MAX_VALUE, InstantSource.system(), Tuning.DEFAULT);
  private final IndexHealth health = new IndexHealth();
  private final Gate gate = new Gate("memory", health);
  private final WriteLock lock = new WriteLock("memory", settings, gate);
  private final State first = emptyState();
  private final CommittedState committed = new CommittedState(first, lock, gate, health);

  private long read(Function<State, Long> query) {
    return (Long) committed.reader((state, first, second) -> query.apply(state)).apply(this, this);
  }

  private static State emptyState() {
    MemoryDisk disk = new MemoryDisk();
    Segments.create(disk, 1);
    Pages pages = new Pages(Geometry.TINY, new Epochs(), new PageFiles(disk, false), 1 << 20);
    return new State(
        pages,
        new LogRows(new Log(Segments.open(disk))),
        new KeyHasher(1),
        new HotKeys(0, bytes -> {}));
  }

  @Test
  void onlyTheHolderOfTheWriteLockGetsPastTheLatch() {
    List<ThrowingCallable> calls =
        List.of(
            committed::forWriter,
            committed::dropIfHalfApplied,
            committed::takeHalfAppliedCause,
            () -> committed.publish(first, state -> {}, 7),
            () -> committed.replace(first.empty(3)),
            () -> lock.tryWithoutReaders(() -> {}));
    for (ThrowingCallable call : calls) {
      assertThatThrownBy(call).isInstanceOf(IllegalMonitorStateException.class);
    }
    assertThat(read(State::commit)).isZero();

    lock.run(() -> committed.publish(committed.forWriter(), state -> {}, 7));
    assertThat(read(State::commit)).isEqualTo(7);
  }

  @Test
  void onlyTheHolderOfTheWriteLockChangesWhenTablesAreDue() {
    ExpiryQueue queue = new ExpiryQueue(lock);
    List<ThrowingCallable> calls =
        List.of(
            () -> queue.set(1, 5),
            () -> queue.due(9, 1, table -> true),
            () -> queue.setBehind(true));
    for (ThrowingCallable call : calls) {
      assertThatThrownBy(call).isInstanceOf(IllegalMonitorStateException.class);
    }
    assertThat(queue.earliest()).isEqualTo(ExpiryQueue.NEVER);

    lock.run(() -> queue.set(1, 5));
    assertThat(queue.earliest()).isEqualTo(5);
  }

  @Test
  void aCommitThatFailsHalfwayIsHiddenUntilTheStateIsReplaced() {
    Error shortage = new OutOfMemoryError();
    lock.run(
        () ->
            committed.publish(
                first,
                state -> {
                  throw shortage;
                },
                7));
    assertThatThrownBy(() -> read(State::commit)).isInstanceOf(CommittedState.HalfApplied.class);
    assertThat(health.isDamaged()).isFalse();
    assertThat(lock.get(committed::takeHalfAppliedCause)).isSameAs(shortage);

    lock.run(() -> committed.replace(first.empty(3)));
    assertThat(read(State::firstSegment)).isEqualTo(3);
    assertThat(health.needsRepair()).isFalse();
  }
}
