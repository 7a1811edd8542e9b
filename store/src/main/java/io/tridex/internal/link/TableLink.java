package io.tridex.internal.link;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the server can do to a live table beyond its public methods. */
public interface TableLink {
  /** Every table of a store is one. */
  interface Source {
    TableLink link();
  }

  static TableLink of(Object table) {
    return ((Source) table).link();
  }

  /**
   * Lays a wire that trips when a record is stored under a key, or its expiry is set. A removal
   * does not trip it, nor a write that an open transaction has made already; reading shows those.
   */
  Tripwire tripOnKey(Object key);

  /**
   * Lays a wire that trips when any record is stored, the indexes change, or the table is dropped.
   *
   * @param alarm runs under the write lock at the commit that trips it, and must not wait or throw
   */
  Tripwire tripOnTable(Runnable alarm);

  /**
   * For a transaction that holds the writes of several clients, outside any savepoint: makes its
   * changes so far, to whichever table, count to listeners as a commit of their own. The calling
   * thread will not wait for those listeners.
   *
   * @param earlier what the same client owes already, or null
   * @return all the waiting that the client owes after the commit, or null if there is none
   */
  @Nullable Lag endPart(@Nullable Lag earlier);

  /** Returns bounds of a sorted index in its order, without those that another covers. */
  List<Object> inOrder(String index, List<Object> bounds);
}
