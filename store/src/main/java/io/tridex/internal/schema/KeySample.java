package io.tridex.internal.schema;

import io.tridex.internal.query.Selection;
import io.tridex.internal.query.Window;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.store.ByteStore;
import java.util.Arrays;

/** Catches an index function that has changed without a new version. */
record KeySample(TableDef table, IndexDef index) {
  private static final int RECORDS = 128;

  /** Returns whether a source gives the stored keys of records spread evenly over the table. */
  boolean agreesWith(KeySource source, ByteStore engine) {
    for (int i = 0; i < RECORDS; i++) {
      int step = i;
      Row row =
          engine.read(
              scope -> {
                Window all = Selection.inserted(table).in(scope);
                IndexDef now = scope.definition(table).index(index.name());
                return now != null && now.id() == index.id()
                    ? all.nth(
                        all.count() <= RECORDS ? step : (all.count() - 1) * step / (RECORDS - 1))
                    : null;
              });
      if (row == null) {
        break;
      } else if (!Arrays.deepEquals(
          source.keys(KeySource.Input.of(row)).toArray(), row.keysIn(index).toArray())) {
        return false;
      }
    }
    return true;
  }
}
