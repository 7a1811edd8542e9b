package io.tridex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonRowsTest extends WithImports {
  private static final String PAIRS =
      json("{'key':'colour','value':'red'}~{'key':'colour','value':'blue'}");

  private static String json(String text) {
    return text.replace('\'', '"');
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'type':'FeatureCollection','features':[{'n':1},{'n':2}]}",
        "{'bbox':[0,0,1,1],'features':[{'n':1},{'n':2}],'links':[{}],'type':'FeatureCollection'}"
      })
  void theFeaturesOfGeoJsonAreItsRows(String file) {
    assertThat(notes(json(file))).contains("GeoJSON");
    assertThat(values()).containsExactly("{n:1}", "{n:2}");
  }

  @Test
  void anEmptyCollectionHasNoRowsAndJsonLinesKeepsOneWhole() {
    load(json("{'type':'FeatureCollection','features':[]}")).ok();
    assertThat(values()).isEmpty();
    load(json("{'type':'FeatureCollection','features':[{},{}]}"), "--format", "jsonl").ok();
    assertThat(values()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'data':{'items':[{'n':1},{'n':2}]}} | data.items
          {'a':[1],'b':{'c':[],'d':{'e':[{'n':1},{'n':2}]},'f':[{}]}} | b.d.e
          {'a':{'b':[{}]},'a.b':[{'n':1},{'n':2}]} | a.b
          {'a':1,'a':[{'n':1},{'n':2}]} | a
          """)
  void aNestedArrayIsNamedInANoteAndCanBeAskedFor(String file, String path) {
    assertThat(notes(json(file))).contains("'" + path + "'", "--array");
    load(json(file), "--array", "nope").fails(1, "no array 'nope'", path);
    load(json(file), "--array", path).ok();
    assertThat(values()).hasSize(3).endsWith("{n:1}", "{n:2}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[{'key':'a','value':{'l':[{}]}}]", "{'key':'a','value':{'l':[{}]}}"})
  void anExportIsRestoredFromAnArrayOrFromLines(String file) {
    assertThat(notes(json(file))).contains("--no-restore").doesNotContain("--array");
    assertThat(shell.run("get DIR t a").ok()).isEqualTo(json("{'l':[{}]}\n"));
  }

  @Test
  void pairsWhoseKeysRepeatAreNumberedRows() {
    assertThat(notes(PAIRS)).contains("'colour' comes again on line 2", "numbered");
    load(json("{'key':'size','value':3}")).ok();
    assertThat(values())
        .containsExactly(
            "{key:\"colour\",value:\"red\"}",
            "{key:\"colour\",value:\"blue\"}",
            "{key:\"size\",value:3}");
  }

  @Test
  void soArePairsWithoutAKeyOrUnderTheFlag() {
    load(json("{'key':null,'value':1}")).ok();
    load(json("{'key':7,'value':2}"), "--no-restore").ok();
    assertThat(values()).containsExactly("{key:null,value:1}", "{key:7,value:2}");
  }

  @Test
  void joinedExportsAreStillRestored() {
    load(PAIRS, "--on-duplicate", "last").ok();
    assertThat(shell.run("get DIR t colour").ok()).isEqualTo("\"blue\"\n");
    load(PAIRS).fails(1, "taken as an export", "--no-restore");
  }

  @Test
  void aRepeatTooFarDownToRememberNamesTheFlag() {
    String padding = "k".repeat(50_000);
    String file =
        IntStream.rangeClosed(0, 100)
            .mapToObj(i -> json("{'key':'" + Math.min(i, 99) + padding + "','value':1}"))
            .collect(Collectors.joining("\n"));
    load(file).fails(1, "Line 101", "--no-restore");
  }
}
