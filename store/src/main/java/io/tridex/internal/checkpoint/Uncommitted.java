package io.tridex.internal.checkpoint;

import io.tridex.internal.state.State;
import java.util.stream.Stream;

/** What a checkpoint needs of the transaction in which it is started. */
public interface Uncommitted {
  /** Returns the log's end when the transaction began, which is where a replay must start. */
  long startAddress();

  /**
   * Returns every state that the transaction can still continue from, but for the committed one.
   */
  Stream<State> states();
}
