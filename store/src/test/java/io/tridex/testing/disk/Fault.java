package io.tridex.testing.disk;

/** What goes wrong at a call of the {@link SimulatedDisk}. */
public enum Fault {
  /** The process or the machine stops: neither this call nor any later one returns. */
  CRASH,
  /** This one call fails. */
  ERROR,
  /** From this call on, whatever needs space fails. */
  FULL
}
