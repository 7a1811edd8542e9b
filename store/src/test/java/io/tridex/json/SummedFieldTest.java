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
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a field of JSON weighs in a summing index. */
class SummedFieldTest {
  record Sale(String shop, long cents) {}

  private final Store store = Store.inMemory();
  private RawTable sales;

  @BeforeEach
  void declare() {
    SortedIndex<Object, String> shop = Index.sorted("shop", KeyType.STRING);
    store.table("sales", KeyType.INT, Codec.json(Object.class), shop.summing("price.cents"));
    sales = store.rawTable("sales");
  }

  @AfterEach
  void close() {
    store.close();
  }

  private void put(String price) {
    sales.put(1, ("{'shop':'a','price':" + price + "}").replace('\'', '"').getBytes(UTF_8));
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      delimiter = '|',
      textBlock =
          """
          {'cents':5}                    | 5
          { 'cents' : -5 }               | -5
          {'cents':9223372036854775807}  | 9223372036854775807
          {'cents':-9223372036854775808} | -9223372036854775808
          {'cents':5.0}                  | 5
          {'cents':5e2}                  | 500
          {'cents':'5'}                  | 5
          {'cents':[5]}                  | 5
          {'cents':[]}                   | 0
          {'cents':null}                 | 0
          {'euros':5}                    | 0
          null                           | 0
          """)
  void aWholeNumberIsTheWeightAndNothingWeighsNothing(String price, long weight) {
    put(price);
    assertThat(sales.sortedBy("shop").sum()).isEqualTo(weight);
    assertThat(sales.sortedBy("shop").count()).isOne();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5",
        "'five'",
        "''",
        "true",
        "[1,2]",
        "[1,1]",
        "9223372036854775808",
        "1e19",
        "1e999999999"
      })
  void anythingElseIsRefusedByName(String cents) {
    put("{'cents':7}");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> put("{'cents':" + cents + "}"))
        .withMessageContainingAll("'price.cents'", "'shop'");
    assertThat(sales.sortedBy("shop").sum()).isEqualTo(7);
  }

  @Test
  void anObjectIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> put("{'cents':{'amount':5}}"))
        .withMessageContainingAll("sums the field 'price.cents'", "not an object");
    assertThat(sales.size()).isZero();
  }

  @Test
  void aFieldThatTheClassLacksIsWarnedOf() {
    SortedIndex<Sale, String> shop = Index.sorted("shop", KeyType.STRING);
    try (Logged logged = new Logged()) {
      store.table("typed", KeyType.INT, Codec.json(Sale.class), shop.summing("pence"));
      assertThat(logged.await("pence").getMessage()).contains("cents");
    }
  }
}
