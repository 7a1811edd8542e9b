package io.tridex.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.error.LimitException;
import java.util.Collections;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys of a composite index whose fields lie in arrays. */
class ArrayFieldsTest {
  private final Store store = Store.inMemory();

  @AfterEach
  void close() {
    store.close();
  }

  private RawTable table() {
    store.table("t", KeyType.INT, Codec.JSON);
    return store.rawTable("t");
  }

  private RawTable indexed(String... fields) {
    String type = String.join(",", Collections.nCopies(fields.length, "string"));
    table().addIndex(Index.sorted("i", KeyType.named("tuple(" + type + ")"), fields));
    return table();
  }

  private static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  private String keys() {
    KeyType<Object> type = table().indexes().get(0).keyType();
    return table()
        .sortedBy("i")
        .counts()
        .map(key -> type.format(key.getKey()).replace("null", "-").replaceAll("[\\[\\]\",]", ""))
        .collect(joining(" "));
  }

  private void assertKeys(String fields, String value, String keys) {
    indexed(fields.split(" ")).put(1, json(value));
    assertThat(keys()).as("written").isEqualTo(keys);
    store.dropIndex("t", "i");
    indexed(fields.split(" "));
    assertThat(keys()).as("built").isEqualTo(keys);
    table().remove(1);
    assertThat(keys()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      delimiter = '|',
      textBlock =
          """
          a b           | {'a':[1,2],'b':['x','y']}                                      | 1x 1y 2x 2y
          a b           | {'b':['x',null,['y']],'a':[2,1,2]}                             | 1x 1y 2x 2y
          a c b         | {'a':[1,2],'b':['x','y'],'c':'k'}                              | 1kx 1ky 2kx 2ky
          a c b         | {'a':[1,2],'b':['x','y'],'c':[]}                               | 1-x 1-y 2-x 2-y
          a a           | {'a':[1,2]}                                                    | 11 22
          i.s i.n       | {'i':[{'s':'a','n':1},{'n':2,'s':'b'}]}                        | a1 b2
          i.s i.n       | {'i':[{'s':'a','n':1},{'s':'b'},{},7,{'s':null,'n':3}]}        | -3 a1 b-
          i.s i.n       | {'i':[[{'s':'a','n':1}],[{'s':'b','n':2},{'s':'c','n':3}]]}    | a1 b2 c3
          i.s i.n       | {'i':[{'s':['a','b'],'n':[1,2]},{'s':'c','n':3}]}              | a1 a2 b1 b2 c3
          i.s i.n       | {'i':{'s':['a','b'],'n':[1,2]}}                                | a1 a2 b1 b2
          i.s t i.n     | {'i':[{'s':'a','n':1},{'s':'b','n':2}],'t':['x','y']}          | ax1 ay1 bx2 by2
          o.k o.i.s     | {'o':[{'k':1,'i':[{'s':'a'},{'s':'b'}]},{'k':2,'i':{'s':'c'}}]} | 1a 1b 2c
          i.s i.n       | {'i.s':['a','b'],'i':[{'n':1},{'n':2}]}                        | a1 a2 b1 b2
          a b           | {'a':[8,9],'a':[1,2],'\\u0062':['x','y']}                      | 1x 1y 2x 2y
          """)
  void oneArrayPairsUpAndSeparateOnesCombine(String fields, String value, String keys) {
    assertKeys(fields, value, keys);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      delimiter = '|',
      textBlock =
          """
          a b     | {'a':[1,2],'b':['x']}             | 1x 2x
          a b     | {'a':[1,2],'b':[]}                | 1- 2-
          i.s i.n | {'i':[{'s':'a','n':1},{'s':'b'}]} | a1 b1
          i.s i.n | {'i':[{'s':'a'},{'n':1}]}         | a1
          """)
  void whatTheFirstReleaseAcceptedHasTheKeysItHad(String fields, String value, String keys) {
    assertKeys(fields, value, keys);
  }

  private static String numbers(int count) {
    return IntStream.range(0, count).mapToObj(String::valueOf).collect(joining(",", "[", "]"));
  }

  @Test
  void tooManyCombinationsAreRefusedByTheirNumber() {
    RawTable table = indexed("a", "b", "c", "d", "e", "f", "g");
    table.put(1, json("{'a':[1,2],'b':[3,4]}"));
    String value = "{'a':#,'b':#,'c':#,'d':#,'e':#,'f':#,'g':#}".replace("#", numbers(1024));
    assertThatThrownBy(() -> table.put(1, json(value)))
        .isInstanceOf(LimitException.class)
        .hasMessageContainingAll("index 'i'", "1048576 keys or more", "32 MiB");
    assertThat(table.sortedBy("i").count()).isEqualTo(4);
  }

  @Test
  void theLengthOfThePartsCountsBeforeAnyKeyIsMade() {
    String value = "{'a':#,'b':#,'c':'%s'}".replace("#", numbers(100)).formatted("x".repeat(4000));
    assertThatThrownBy(() -> indexed("a", "b", "c").put(1, json(value)))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("10000 keys or more");
  }

  @Test
  void pairsCountOnceEach() {
    String items =
        IntStream.range(0, 2000).mapToObj(n -> "{'s':%d,'n':1}".formatted(n)).collect(joining(","));
    indexed("i.s", "i.n").put(1, json("{'i':[" + items + "]}"));
    assertThat(table().sortedBy("i").count()).isEqualTo(2000);
  }
}
