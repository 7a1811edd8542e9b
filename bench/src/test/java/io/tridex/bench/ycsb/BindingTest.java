package io.tridex.bench.ycsb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.bench.stores.StoreKind;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.Vector;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import site.ycsb.ByteIterator;
import site.ycsb.DB;
import site.ycsb.Status;
import site.ycsb.StringByteIterator;
import site.ycsb.workloads.CoreWorkload;

/** YCSB draws its own random numbers, which cannot be seeded; any sequence must match the model. */
@SuppressWarnings({"JdkObsolete", "NonApiType"}) // YCSB's signatures.
class BindingTest {
  private static final int RECORDS = 200;

  @TempDir Path directory;

  private final NavigableMap<String, Map<String, String>> model = new TreeMap<>();

  @ParameterizedTest
  @EnumSource(names = {"TRIDEX", "LMDB", "ROCKSDB", "SQLITE"})
  void everyAnswerOfEveryWorkloadIsTheModels(StoreKind store) throws Exception {
    try (RowStore rows = RowStore.open(store, directory, true)) {
      CoreWorkload loader = Mix.A.generator(RECORDS);
      for (int i = 0; i < RECORDS; i++) {
        loader.doInsert(new Checked(new Binding(rows)), null);
      }
      rows.settle();
    }
    for (Mix mix : Mix.values()) {
      try (RowStore rows = RowStore.open(store, directory, true)) {
        CoreWorkload generator = mix.generator(model.size());
        DB db = new Checked(new Binding(rows));
        for (int i = 0; i < (mix.scans() ? 60 : 200); i++) {
          generator.doTransaction(db, null);
        }
        db.scan("", model.firstKey(), 2 * RECORDS, null, new Vector<>());
        assertThatThrownBy(() -> db.read("", "absent", null, new HashMap<>()))
            .hasMessageContaining("absent");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "A, 0.5, 0.5, 0, 0, 0, zipfian",
    "B, 0.95, 0.05, 0, 0, 0, zipfian",
    "C, 1, 0, 0, 0, 0, zipfian",
    "D, 0.95, 0, 0.05, 0, 0, latest",
    "E, 0, 0, 0.05, 0.95, 0, zipfian",
    "F, 0.5, 0, 0, 0, 0.5, zipfian"
  })
  void parametersAreTheStandardOnes(
      Mix mix, double read, double update, double insert, double scan, double modify, String keys) {
    Properties properties = mix.properties(RECORDS);
    assertThat(properties).containsKeys("readproportion", "updateproportion");
    Map.of(
            "read",
            read,
            "update",
            update,
            "insert",
            insert,
            "scan",
            scan,
            "readmodifywrite",
            modify)
        .forEach(
            (operation, share) ->
                assertThat(Double.valueOf(properties.getProperty(operation + "proportion", "0")))
                    .isEqualTo(share));
    assertThat(properties)
        .containsEntry("requestdistribution", keys)
        .containsEntry("maxscanlength", "100");
  }

  /** Passes each call on, and holds its answer against the model. */
  private final class Checked extends DB {
    private final DB db;

    Checked(DB db) {
      this.db = db;
    }

    @Override
    public Status read(
        String table, String key, Set<String> fields, Map<String, ByteIterator> result) {
      Status status = db.read(table, key, fields, result);
      assertThat(StringByteIterator.getStringMap(result)).hasSize(10).isEqualTo(model.get(key));
      return status;
    }

    @Override
    public Status scan(
        String table,
        String key,
        int limit,
        Set<String> fields,
        Vector<HashMap<String, ByteIterator>> result) {
      Status status = db.scan(table, key, limit, fields, result);
      assertThat(result.stream().map(StringByteIterator::getStringMap).toList())
          .isEqualTo(model.tailMap(key).values().stream().limit(limit).toList());
      return status;
    }

    @Override
    public Status update(String table, String key, Map<String, ByteIterator> values) {
      Map<String, String> fields = StringByteIterator.getStringMap(values);
      model.get(key).putAll(fields);
      return db.update(table, key, StringByteIterator.getByteIteratorMap(fields));
    }

    @Override
    public Status insert(String table, String key, Map<String, ByteIterator> values) {
      Map<String, String> fields = StringByteIterator.getStringMap(values);
      model.put(key, fields);
      return db.insert(table, key, StringByteIterator.getByteIteratorMap(fields));
    }

    @Override
    public Status delete(String table, String key) {
      return db.delete(table, key);
    }
  }
}
