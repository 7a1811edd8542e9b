package io.tridex.internal.link;

/** A writer's wait for the listeners of the tables that it has changed. One thread at a time. */
public interface Lag {
  /**
   * Returns whether the listeners have caught up, or a second has passed since the first call. Ask
   * from the commit on, until it is true. It never waits.
   */
  boolean isOver();
}
