package io.tridex.cli.internal.access;

import io.tridex.cli.internal.text.Failure;

/** One row of a write could not be stored, so none was. */
public final class RefusedRow extends Failure {
  private static final long serialVersionUID = 1L;

  private final long place;
  private final boolean keyTaken;

  public RefusedRow(long place, String reason) {
    this(place, reason, false);
  }

  private RefusedRow(long place, String reason, boolean keyTaken) {
    super(reason);
    this.place = place;
    this.keyTaken = keyTaken;
  }

  public static RefusedRow forItsKey(long place) {
    return new RefusedRow(place, "The key is taken", true);
  }

  /** Returns the number of rows before it. */
  public long place() {
    return place;
  }

  public boolean keyTaken() {
    return keyTaken;
  }
}
