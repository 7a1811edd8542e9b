package io.tridex.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.testing.tools.Logged;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fields that are written in the path syntax of other systems. */
class FieldSpellingTest {
  private final Store store = Store.inMemory();
  private RawTable table;

  @BeforeEach
  void create() {
    store.table("t", KeyType.INT, Codec.JSON);
    table = store.rawTable("t");
  }

  @AfterEach
  void close() {
    store.close();
  }

  private void put(int key, String json) {
    table.put(key, json.replace('\'', '"').getBytes(UTF_8));
  }

  private static <V> SortedIndex<V, Long> over(String field) {
    return Index.sorted("i", KeyType.LONG, field);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      delimiter = '|',
      textBlock =
          """
          $.t             | 't'
          @.t             | 't'
          $..t            | 't'
          $['t']          | 't'
          $["a b"]['c']   | 'a b.c'
          $.a[*].b        | 'a.b'
          $.a[?(@.n>1)].b | 'a.b'
          t[0]            | 't'
          t[-1][0:2]      | 't'
          t[*]            | 't'
          t[]             | 't'
          a.*.b           | 'a.b'
          /t              | 't'
          /a/0/b~1c       | 'a.b/c'
          a..b            | 'a.b'
          .t              | 't'
          t.              | 't'
          $[0]            | names joined by dots
          """)
  void pathSyntaxIsRefusedWithTheRightSpelling(String field, String right) {
    SortedIndex<byte[], Object> pair =
        Index.sorted("i", KeyType.named("tuple(long,long)"), "t", field);
    SortedIndex<byte[], Long> plain = over("t");
    for (int records = 0; records < 2; records++) {
      for (Index<byte[], ?> index : List.of(pair, plain.summing(field))) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> table.addIndex(index))
            .withMessageContainingAll("'" + field + "'", "write " + right);
      }
      put(records, "{'t':[1],'a':{'b':2}}");
    }
    assertThat(table.indexes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.b",
        "Price [EUR]",
        "Price[EUR]",
        "Weight [1]",
        "a[1]b",
        "km/h",
        "$",
        "$ref",
        "_id.$oid",
        "@type",
        "v1.0",
        "*",
        "/",
        "a*b"
      })
  void anOddNameNeedsNoRecord(String field) {
    table.addIndex(over(field));
    put(1, "{'" + field + "':5}");
    assertThat(table.sortedBy("i").equalTo(5L).keys()).containsExactly(1);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      delimiter = '|',
      textBlock =
          """
          $.t  | {'$':{'t':1}}      | 1
          $.t  | {'$':[{'t':[]}]}   | 0
          No.  | {'No.':1}          | 1
          No.  | {'No.':null}       | 0
          t[0] | {'t[0]':[1,2]}     | 2
          a..b | {'a':{'':{'b':1}}} | 1
          """)
  void oneRecordWithThatVeryFieldSettlesIt(String field, String value, long keys) {
    put(1, "{'t':1}");
    put(2, value);
    table.addIndex(over(field));
    assertThat(table.sortedBy("i").count()).isEqualTo(keys);

    table.clear();
    table.addIndex(over(field));
    assertThat(table.indexes()).hasSize(1);
  }

  @Test
  void recordsOfTheSameTransactionCount() {
    store.bulkLoad(
        () -> {
          put(1, "{'No.':1}");
          table.addIndex(over("No."));
        });
    assertThat(table.sortedBy("i").count()).isOne();
  }

  @Test
  void aDeclarationIsOnlyWarnedOf() {
    try (Logged logged = new Logged()) {
      store.table("new", KeyType.INT, Codec.JSON, over("$.t")).put(1, "{\"$\":{\"t\":1}}");
      assertThat(logged.await("'$.t'").getMessage()).contains("table 'new'", "write 't'");
    }
    assertThat(store.rawTable("new").sortedBy("i").count()).isOne();
  }
}
