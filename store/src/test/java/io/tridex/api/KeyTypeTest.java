package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.Tuple;
import io.tridex.error.LimitException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTypeTest {
  @ParameterizedTest
  @ValueSource(strings = {"\uD800", "a\uDC00", "\uDC00\uD800", "\uD800a"})
  void unpairedSurrogatesAreRefused(String text) {
    for (KeyType<String> type :
        List.of(KeyType.STRING, KeyType.STRING_IGNORE_CASE, KeyType.STRING.descending())) {
      assertThatThrownBy(() -> Bridge.encode(type, text))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("unpaired surrogate");
    }
    assertThatThrownBy(() -> Codec.STRING.encode(text)).hasMessageContaining("unpaired surrogate");
  }

  @Test
  void caseFoldsAlikeOnEveryJdk() {
    CRC32C all = new CRC32C();
    IntStream.rangeClosed(0, Character.MAX_CODE_POINT)
        .filter(c -> Character.getType(c) != Character.SURROGATE)
        .forEach(c -> all.update(Bridge.encode(KeyType.STRING_IGNORE_CASE, Character.toString(c))));
    assertThat(all.getValue()).isEqualTo(1044908008L);
  }

  @Test
  void aPrimaryKeyThatIgnoresCaseKeepsItsFirstSpelling() {
    try (Store store = Store.inMemory()) {
      Table<String, Long> table = store.table("t", KeyType.STRING_IGNORE_CASE, Codec.LONG);
      table.put("McCoy", 1L);
      table.put("MCCOY", 2L);
      assertThat(table.inserted()).containsExactly(Map.entry("McCoy", 2L));
      table.rekey("mccoy", "Mccoy");
      assertThat(table.inserted().keys()).containsExactly("Mccoy");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1.50,1.5",
    "100,100",
    "1E+2,100",
    "-0.00,0",
    "1E+41,1E+41",
    "1E-2147483647,1E-2147483647"
  })
  void decimalsReadBackInOneForm(String given, String expected) {
    assertThat(
            Bridge.decode(KeyType.DECIMAL, Bridge.encode(KeyType.DECIMAL, new BigDecimal(given))))
        .hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "long|1.5",
        "long|1e999999999",
        "long|9223372036854775808",
        "int|2147483648",
        "long|''",
        "double|1f",
        "double|0x1p3",
        "double|1e999",
        "boolean|yes",
        "uuid|1-1-1-1-1",
        "date|2026-02-30",
        "instant|2026-01-01",
        "bytes|!",
        "decimal|1,5",
        "tuple(int)|[1,2]",
        "tuple(int)|1",
        "tuple(int)|[{}]",
        "tuple(int)|[1"
      })
  void textThatIsNoKeyIsRefusedByName(String type, String text) {
    assertThatThrownBy(() -> KeyType.named(type).parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("'" + text + "' is not a valid " + type);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "text", "tuple()", "tuple(int", "int)", "descending", "tuple(int,)"})
  void unknownNamesListTheTypes(String name) {
    assertThatThrownBy(() -> KeyType.named(name))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("string_ignore_case");
  }

  @Test
  void aNameCannotNestDeeplyEnoughToOverflowTheStack() {
    assertThatThrownBy(() -> KeyType.named("tuple(".repeat(100_000)))
        .isInstanceOf(LimitException.class);
  }

  @Test
  void aTupleOfTheWrongShapeIsRefused() {
    KeyType<Tuple> type = KeyType.tuple(KeyType.STRING, KeyType.LONG);
    assertThatThrownBy(() -> Bridge.encode(type, Tuple.of("a")))
        .hasMessageContaining("has 2 parts, not 1");
    assertThatThrownBy(() -> Bridge.encode(type, Tuple.of("a", 1.0)))
        .hasMessageContaining("must be a Long, not a Double");
  }

  @Test
  void aSimpleTypeIsItsConstantHoweverItIsReached() {
    assertThat(KeyType.named("LONG")).isSameAs(KeyType.LONG);
    assertThat(KeyType.LONG.descending().descending()).isSameAs(KeyType.LONG);
    assertThat(KeyType.named("tuple(date,long)").parts().get(1)).isSameAs(KeyType.LONG);
    try (Store store = Store.inMemory()) {
      store.table("ids", KeyType.LONG, Codec.STRING);
      assertThat(store.rawTable("ids").keyType()).isSameAs(KeyType.LONG);
    }
  }
}
