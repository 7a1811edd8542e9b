package io.tridex.internal.schema;

import io.tridex.internal.query.Selection;
import io.tridex.internal.query.Window;
import io.tridex.internal.record.IndexDef;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.store.ByteStore;
import java.util.Arrays;
import java.util.List;

/** Catches an index function that has changed without a new version. */
record KeySample(TableDef table, IndexDef index, BuildFailures failures) {
  private static final int RECORDS = 128;

  /**
   * Returns whether the functions of a declaration give what they gave for records spread evenly
   * over the table. Where only one of the two has a function, the index is rebuilt in any case.
   */
  boolean agreesWith(DeclaredIndex declared, ByteStore engine) {
    IndexDef wanted = declared.def();
    boolean keys = DeclaredIndex.hasKeyFunction(index) && DeclaredIndex.hasKeyFunction(wanted);
    boolean weights = DeclaredIndex.hasWeightFunction(index) && declared.isIn(table);
    if (keys && !wanted.keyType().equals(index.keyType())) {
      return false;
    }
    for (int i = 0; i < RECORDS && (keys || weights); i++) {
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
      }
      if (!failures.naming(row, sample -> agrees(sample, declared.source(), keys, weights))) {
        return false;
      }
    }
    return true;
  }

  private boolean agrees(Row row, KeySource source, boolean keys, boolean weights) {
    KeySource.Input input = KeySource.Input.of(row);
    List<byte[]> stored = row.keysIn(index);
    return (!keys || Arrays.deepEquals(source.keys(input).toArray(), stored.toArray()))
        && (!weights || stored.isEmpty() || source.weight(input) == row.weightIn(index));
  }
}
