package io.tridex.cli.internal.access;

import java.util.Map;
import java.util.OptionalLong;

/** What a {@link Pick} selects. Each pass sees one moment, and ends the pass before it. */
public interface Records extends Iterable<Map.Entry<Object, byte[]>> {
  long count();

  /**
   * Adds the {@linkplain Pick#weights weights} of a pick that has no filter. Empty if the sum does
   * not fit a long.
   */
  OptionalLong sum();

  /** Returns how the store would read a pick that has no filter. */
  String explain();

  /** Returns the records of one moment, for any number of passes while the store is open. */
  Iterable<Map.Entry<Object, byte[]>> held();
}
