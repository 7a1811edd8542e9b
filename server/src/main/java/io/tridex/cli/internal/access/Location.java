package io.tridex.cli.internal.access;

/** Where a store is: in a directory, or behind a server. Its text names it in messages. */
public interface Location {
  /** Returns false if only {@link #create} would work. Fails if a server cannot be reached. */
  boolean exists();

  /** Opens a store that exists, without changing anything in it. */
  Tables read();

  /** Opens a store that exists, to change it. */
  Tables change();

  /** Opens a store to change it, and makes it first if need be. */
  Tables create();
}
