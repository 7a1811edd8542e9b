package io.tridex.internal.query;

import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where reads go: the live store, or a pinned state of it. */
public interface RowSource {
  /**
   * Returns the unexpired record with a key, or null. The row is valid until this thread next reads
   * one, so take what is needed from it before any code of the user's runs, or {@link Row#keep} it.
   */
  default @Nullable Row find(TableDef table, byte[] key, Row.Detail detail) {
    return read(scope -> scope.find(table, key, detail));
  }

  /** Returns the present definition of a table. */
  default TableDef definition(TableDef table) {
    return read(scope -> scope.definition(table));
  }

  /**
   * Runs a query on one consistent state. The query may be run again, can hold up the writer, and
   * must not call the store: it must be short and contain no code of the user's.
   */
  <R extends @Nullable Object> R read(Function<QueryScope, R> query);

  /**
   * Runs a query of one table on a pinned state, so that it may take long. It must {@link
   * QueryScope#pause} often, and may run the user's code {@link QueryScope#outside}. It may be run
   * again.
   */
  default <R extends @Nullable Object> R readAtLength(
      TableDef table, Function<QueryScope, R> query) {
    return read(query);
  }
}
