package io.tridex.cli.internal.load;

import io.tridex.cli.internal.access.Write;

/** What happens to a row whose key is taken, by an earlier row or by a record of the table. */
enum OnDuplicate {
  FAIL(Write.IfTaken.FAIL),
  FIRST(Write.IfTaken.KEEP),
  LAST(Write.IfTaken.REPLACE);

  final Write.IfTaken ifTaken;

  OnDuplicate(Write.IfTaken ifTaken) {
    this.ifTaken = ifTaken;
  }
}
