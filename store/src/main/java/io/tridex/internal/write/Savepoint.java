package io.tridex.internal.write;

import io.tridex.internal.index.Epochs;
import io.tridex.internal.state.State;
import org.jspecify.annotations.Nullable;

/** What a rollback within a transaction returns to. */
final class Savepoint {
  final long logPosition;
  final long bytes;
  final Staged staged;
  final int stagedOps;
  final int changes;
  final int touches;

  /** The state under {@link #staged}, kept from when those ops are first applied. */
  @Nullable State base;

  Epochs.@Nullable Pin pin;

  Savepoint(long logPosition, long bytes, Staged staged, int changes, int touches) {
    this.logPosition = logPosition;
    this.bytes = bytes;
    this.staged = staged;
    this.stagedOps = staged.size();
    this.changes = changes;
    this.touches = touches;
  }
}
