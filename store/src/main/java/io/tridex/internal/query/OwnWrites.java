package io.tridex.internal.query;

import io.tridex.internal.record.TableDef;
import io.tridex.internal.state.State;

/** What a query needs of the transaction that it runs in. */
public interface OwnWrites {
  /** Returns the state with all that the transaction has done, and every index complete. */
  State wholeState();

  /** Returns the transaction's time. */
  long now();

  /** Removes a table's expired records, after which {@link #wholeState} is another. */
  void expireAll(TableDef table);

  /** Makes the addresses of its records hold beyond a rollback, which would hand them out again. */
  void keepAddresses();
}
