package io.tridex.fuzz;

import static io.tridex.fuzz.FuzzSample.expect;

import io.tridex.Report;
import io.tridex.Store;
import io.tridex.error.CorruptionException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What is asked of a manifest or a page that passes its checksum and is false. No read can tell
 * that a count or an address is wrong, but verify() can: if it finds nothing, the records are those
 * of the log.
 */
final class Forgeries {
  private final List<List<String>> tables = new ArrayList<>();

  Forgeries(FuzzSample sample) {
    try (Store store = FuzzSample.openReadOnly(sample.closed)) {
      store.tableNames().forEach(name -> tables.add(values(store, name)));
    }
  }

  void check(Map<String, byte[]> files) {
    try (Store store = unlessImpossible(() -> FuzzSample.openReadOnly(files))) {
      Report report = store == null ? null : unlessImpossible(store::verify);
      if (report != null && report.ok()) {
        // Table by table, since verify() does not compare definitions with the log.
        for (String name : store.tableNames()) {
          List<String> values = values(store, name);
          expect(values == null || tables.contains(values), "verify() passes " + values);
        }
      }
    }
  }

  /** Returns null if the table's key type has become an unknown one. */
  private static List<String> values(Store store, String name) {
    try {
      return FuzzSample.values(store.rawTable(name).inserted());
    } catch (IllegalArgumentException unknownKeyType) {
      return null;
    }
  }

  /** Returns the result of a step, or null if it finds that the files cannot be. */
  static <R> R unlessImpossible(Supplier<R> step) {
    try {
      return step.get();
    } catch (CorruptionException e) {
      return null;
    } catch (StackOverflowError e) {
      // A false branch can be its own descendant.
      return null;
    }
  }
}
