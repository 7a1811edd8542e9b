package io.tridex.server.internal.command;

import java.util.Locale;

/**
 * What is known of a command without running it.
 *
 * @param number its place in the command table, which has its handler
 * @param name in lower case; {@code client|id} for a subcommand
 * @param arity the number of words with the name, or minus the least number
 * @param syntax the arguments, as help shows them
 */
public record Command(int number, String name, int arity, Kind kind, String syntax) {
  /** When and where a command may run. */
  public enum Kind {
    /** A short read, or a change of the session alone. */
    READ(Lane.QUICK),
    /** A read that may take long. */
    SEARCH(Lane.SLOW),
    WRITE(Lane.WRITE),
    /** Allowed before AUTH. */
    GREETING(Lane.QUICK),
    /** Allowed before AUTH, and never queued by MULTI. */
    PARTING(Lane.QUICK),
    /** Steers a transaction, so it is never queued. */
    CONTROL(Lane.QUICK),
    /** EXEC: never queued, and a write. */
    COMMIT(Lane.WRITE),
    /** Takes long, and is refused inside MULTI. */
    UPKEEP(Lane.SLOW);

    private final Lane lane;

    Kind(Lane lane) {
      this.lane = lane;
    }

    public Lane lane() {
      return lane;
    }

    public boolean needsPassword() {
      return this != GREETING && this != PARTING;
    }

    public boolean isQueued() {
      return this != PARTING && this != CONTROL && this != COMMIT;
    }
  }

  public boolean accepts(int words) {
    return arity < 0 ? words >= -arity : words == arity;
  }

  /** Returns the name as people write it, and the syntax. */
  public String usage() {
    return (name.replace('|', ' ').toUpperCase(Locale.ROOT) + " " + syntax).strip();
  }
}
