package io.tridex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Store;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImportedIndexesTest extends WithImports {
  private static final String ORDERS = "id,score~a,10~b,9";
  private static final Object[] KEYED = {"--key", "id"};
  private static final Object[] SORTED = {"--key", "id", "--sorted", "score"};

  @ParameterizedTest
  @ValueSource(strings = {"id,score", "id,score~c,", "[]", "{\"id\":\"c\",\"score\":null}"})
  void withoutValuesTheTableGivesAnIndexItsType(String empty) {
    load(ORDERS + ".5", KEYED).ok();
    load(empty, SORTED).ok();
    assertThat(valuesBy("score")).containsExactly("{id:\"b\",score:9.5}", "{id:\"a\",score:10}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"id,score", "id,score~c,", "[]", "{\"id\":\"c\",\"score\":null}"})
  void withoutAnyValueAnIndexWaits(String empty) {
    assertThat(notes(empty, SORTED)).contains("no index on 'score' yet", "'score:long'");
    load(ORDERS, KEYED).ok();
    assertThat(values()).contains("{id:\"a\",score:10}");
    load("id,score~d,70", SORTED).ok();
    assertThat(valuesBy("score")).map(value -> value.charAt(5)).containsExactly('b', 'a', 'd');
  }

  @Test
  void aTypeMakesTheIndexAtOnce() {
    assertThat(notes("id,score", "--key", "id", "--sorted", "score:long")).isEmpty();
    load(ORDERS, KEYED).ok();
    assertThat(valuesBy("score")).first().isEqualTo("{id:\"b\",score:9}");
  }

  @Test
  void anotherTypeSaysHowToDropTheIndex() {
    load(ORDERS, "--key", "id", "--sorted", "score:string").ok();
    load("id,score", "--key", "id", "--sorted", "score:long")
        .fails(1, "of type string", "tridex index");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,score~c,9.5",
        "id;score~c;9,5",
        "{\"id\":\"c\",\"score\":9.5}",
        "{\"key\":\"c\",\"value\":{\"id\":\"c\",\"score\":9.5}}"
      })
  void aFractionForALongIndexNamesItAndLeavesItAlone(String file) {
    Object[] flags = file.contains("value") ? new Object[0] : KEYED;
    load(ORDERS, SORTED).ok();
    load(file, flags).fails(1, "index 'score'", "long");
    assertThat(valuesBy("score")).hasSize(2);
    shell.run("index", shell.directory(), "t", "--drop", "score", "--sorted", "score:decimal").ok();
    load(file, flags).ok();
    assertThat(valuesBy("score")).hasSize(3).element(1).isEqualTo("{id:\"c\",score:9.5}");
  }

  @Test
  void aFailedImportOrAWholeNumberLeavesTheIndexLong() {
    load(ORDERS, SORTED).ok();
    assertThat(load("id,score~c,9.5", SORTED).err())
        .contains("of type long")
        .doesNotContain("--null");
    load("id,score~c,n/a", SORTED).fails(1, "--null 'n/a'");
    load("id,score~c,9.5", "--key", "id", "--sorted", "score:long").fails(1, "not a valid long");
    assertThat(load("id,score~c,12.0", SORTED).err()).contains("score (long)");
    assertThat(valuesBy("score")).hasSize(3).last().isEqualTo("{id:\"c\",score:12}");
  }

  @Test
  void anIndexThatNoImportMadeIsNamedAndLeftAlone() {
    load(ORDERS, KEYED).ok();
    try (Store store = Store.open(shell.directory())) {
      store.rawTable("t").addIndex(Index.sorted("rank", KeyType.LONG, "score"));
    }
    load("id,score~c,9.5", KEYED).fails(1, "Line 2", "the index 'rank' is of type long");
    load("{\"id\":\"c\",\"score\":9.5}", KEYED).fails(1, "Line 1", "'rank'", "long");
  }
}
