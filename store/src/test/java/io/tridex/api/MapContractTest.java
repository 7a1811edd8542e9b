package io.tridex.api;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.testing.ConcurrentMapTestSuiteBuilder;
import com.google.common.collect.testing.NavigableMapTestSuiteBuilder;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.TestStringSortedMapGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.MapFeature;
import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the suites that guava-testlib generates for the map views and all their sub-views. */
class MapContractTest {
  private static final List<Feature<?>> FEATURES =
      List.of(
          MapFeature.GENERAL_PURPOSE,
          CollectionFeature.SUPPORTS_ITERATOR_REMOVE,
          CollectionFeature.KNOWN_ORDER,
          CollectionSize.ANY);

  private final Store store = Store.inMemory();
  private int tables;

  @AfterEach
  void close() {
    store.close();
  }

  @TestFactory
  Stream<DynamicTest> asMapIsAConcurrentMap() {
    TestStringMapGenerator maps =
        new TestStringMapGenerator() {
          @Override
          protected Map<String, String> create(Map.Entry<String, String>[] entries) {
            return filled(entries).asMap();
          }
        };
    return tests(
        ConcurrentMapTestSuiteBuilder.using(maps)
            .named("asMap")
            .withFeatures(FEATURES)
            .createTestSuite());
  }

  @TestFactory
  Stream<DynamicTest> asSortedMapIsANavigableMap() {
    TestStringSortedMapGenerator maps =
        new TestStringSortedMapGenerator() {
          @Override
          protected SortedMap<String, String> create(Map.Entry<String, String>[] entries) {
            return filled(entries).asSortedMap();
          }
        };
    return tests(
        NavigableMapTestSuiteBuilder.using(maps)
            .named("asSortedMap")
            .withFeatures(FEATURES)
            .createTestSuite());
  }

  private Table<String, String> filled(Map.Entry<String, String>[] entries) {
    // A test holds a few maps at a time; older ones go, so that the store stays small.
    store.dropTable("map" + (tables - 4));
    Table<String, String> table =
        store.table("map" + tables++, KeyType.STRING, Codec.STRING, Index.keyOrder());
    for (Map.Entry<String, String> entry : entries) {
      table.put(entry.getKey(), entry.getValue());
    }
    return table;
  }

  /**
   * One dynamic test for each tester of each view: reporting every case costs more than it does.
   */
  private static Stream<DynamicTest> tests(TestSuite suite) {
    List<junit.framework.Test> children = Collections.list(suite.tests());
    List<TestCase> cases =
        children.stream().filter(TestCase.class::isInstance).map(TestCase.class::cast).toList();
    Stream<DynamicTest> nested =
        children.stream()
            .filter(TestSuite.class::isInstance)
            .flatMap(child -> tests((TestSuite) child));
    return cases.isEmpty()
        ? nested
        : Stream.concat(Stream.of(dynamicTest(suite.getName(), () -> run(cases))), nested);
  }

  private static void run(List<TestCase> cases) {
    for (TestCase test : cases) {
      try {
        test.runBare();
      } catch (Throwable e) {
        throw new AssertionError(test.getName(), e);
      }
    }
  }
}
