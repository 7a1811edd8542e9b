package io.tridex.cli.internal.access;

import io.tridex.cli.internal.text.Failure;
import io.tridex.cli.internal.text.Visible;

/** A write is more than a server holds for one transaction, so none of it was done. */
public final class OversizedWrite extends Failure {
  private static final long serialVersionUID = 1L;

  private final long rowsThatFit;

  public OversizedWrite(long mostBytes, long rowsThatFit) {
    super(
        "The server takes at most %s in one transaction, and this is more"
            .formatted(Visible.count(mostBytes, "byte")));
    this.rowsThatFit = rowsThatFit;
  }

  public long rowsThatFit() {
    return rowsThatFit;
  }
}
