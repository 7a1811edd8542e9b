package io.tridex.internal.checkpoint;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.log.Commits;
import io.tridex.internal.log.Entry;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.Reindexing;
import io.tridex.internal.state.State;

/** A pass over the log that applies only definitions, leaving a state of empty tables. */
final class Catalog implements Commits.Visitor {
  private final State state;
  private final Reindexing indexes = new Reindexing(() -> {});

  Catalog(State state) {
    this.state = state;
  }

  static boolean isDefinition(byte[] entry) {
    int type = Entry.type(entry);
    return type == Op.DEFINE || type == Op.DROP || type == Op.TRIM;
  }

  @Override
  public void entry(long address, byte[] entry) {
    if (isDefinition(entry)) {
      indexes.apply(requireNonNull(Op.read(address, entry, state)), state);
    }
  }
}
