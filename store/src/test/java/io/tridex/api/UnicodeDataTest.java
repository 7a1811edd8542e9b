package io.tridex.api;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Unicode Consortium's character database, loaded, reopened and compared with plain lists. */
class UnicodeDataTest {
  private static final Path FILE = Path.of("/usr/share/unicode/UnicodeData.txt");

  record Glyph(int code, String name, String category) {}

  private static final HashIndex<Glyph, String> CATEGORY =
      Index.hashed("category", KeyType.STRING, Glyph::category);
  private static final SortedIndex<Glyph, String> NAME =
      Index.sorted("name", KeyType.STRING, Glyph::name);

  private static Table<Integer, Glyph> glyphs(Store store) {
    return store.table("glyphs", KeyType.INT, Codec.json(Glyph.class), CATEGORY, NAME);
  }

  @Test
  void countsRangesAndRanksSurviveReopening(@TempDir Path directory) throws IOException {
    assumeTrue(Files.exists(FILE), FILE + " is missing; Debian's unicode-data package has it");
    List<Glyph> all =
        Files.readAllLines(FILE).stream()
            .map(line -> line.split(";", -1))
            .map(fields -> new Glyph(Integer.parseInt(fields[0], 16), fields[1], fields[2]))
            .toList();
    try (Store store = Store.open(directory)) {
      Table<Integer, Glyph> table = glyphs(store);
      store.transaction(() -> all.forEach(glyph -> table.put(glyph.code, glyph)));
    }
    List<Glyph> byName = all.stream().sorted(Comparator.comparing(Glyph::name)).toList();
    try (Store store = Store.open(directory)) {
      Table<Integer, Glyph> table = glyphs(store);
      assertThat(table.inserted().values()).isEqualTo(all);
      all.stream()
          .collect(groupingBy(Glyph::category, mapping(Glyph::code, toList())))
          .forEach(
              (category, codes) ->
                  assertThat(table.by(CATEGORY).equalTo(category).keys()).isEqualTo(codes));
      assertThat(table.by(NAME).startingWith("GREEK ").values())
          .isEqualTo(byName.stream().filter(glyph -> glyph.name.startsWith("GREEK ")).toList());
      assertThat(table.by(NAME).atLeast("B").lessThan("E").count())
          .isEqualTo(all.stream().filter(glyph -> glyph.name.matches("[B-D].*")).count());
      for (int rank = 0; rank < byName.size(); rank++) {
        assertThat(table.by(NAME).rankOf(byName.get(rank).code)).isEqualTo(rank);
      }
      assertThat(store.verify().problems()).isEmpty();
    }
  }
}
