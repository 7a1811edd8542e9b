package io.tridex.internal.link;

/** Tells of writes as they are made, which a listener hears of only later. A rollback undoes it. */
public interface Tripwire extends AutoCloseable {
  /** Returns whether a commit or the caller's transaction has tripped it. Only in a transaction. */
  boolean isTripped();

  /** Forgets all writes so far. Only in a transaction. */
  void reset();

  /** Takes it away. Any thread may, and more than once. */
  @Override
  void close();
}
