package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.SortedView;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.Tuple;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Questions about some parts of a composite key. */
class TuplePartsTest {
  private static final Tuple EMMA = Tuple.of("Austen", "Emma", 1815L);
  private static final Tuple PERSUASION = Tuple.of("Austen", "Persuasion", 1817L);
  private static final Tuple REPRINT = Tuple.of("Austen", "Persuasion", 1833L);
  private static final Tuple UNTITLED = Tuple.of("Austen", null, 1805L);
  private static final Tuple PERSONS = Tuple.of("Austen-Leigh", "Persons", 1870L);

  private final Store store = Store.inMemory();

  @AfterEach
  void close() {
    store.close();
  }

  private static KeyType<Tuple> withTitle(KeyType<String> title) {
    return KeyType.tuple(KeyType.STRING, title, KeyType.LONG);
  }

  private <K> Table<K, String> table(KeyType<K> type, List<K> keys) {
    Table<K, String> table = store.table(type.name(), type, Codec.STRING, Index.keyOrder());
    keys.forEach(key -> table.put(key, ""));
    return table;
  }

  private Table<Tuple, String> books(KeyType<Tuple> type) {
    return table(type, List.of(EMMA, PERSUASION, REPRINT, UNTITLED, PERSONS));
  }

  @Test
  void onlyTheLastPartGivenIsAPrefix() {
    KeyType<Tuple> plain = withTitle(KeyType.STRING);
    for (KeyType<Tuple> type :
        List.of(plain, plain.descending(), withTitle(KeyType.STRING.descending()))) {
      SortedView<Tuple, Tuple, String> books = books(type).byKey();
      for (String start : List.of("P", "Pers", "Persuasion")) {
        assertThat(books.startingWithText(Tuple.of("Austen", start)).keys())
            .containsExactlyInAnyOrder(PERSUASION, REPRINT);
      }
      assertThat(books.startingWithText(Tuple.of("Austen", "")).count()).isEqualTo(3);
      assertThat(books.startingWithText(Tuple.of("Austen")).count()).isEqualTo(5);
      assertThat(books.startingWithText(Tuple.of("Aust", "Pers")).count()).isZero();
      assertThat(books.startingWithText(Tuple.of("Austen", "Persuasion\0")).count()).isZero();
      assertThat(books.startingWith(Tuple.of("Austen", "Pers")).count()).isZero();
    }
  }

  @Test
  void aPrefixMayIgnoreCaseBeBytesOrLieInAnInnerTuple() {
    SortedView<Tuple, Tuple, String> books = books(withTitle(KeyType.STRING_IGNORE_CASE)).byKey();
    assertThat(books.startingWithText(Tuple.of("Austen", "eM")).keys()).containsExactly(EMMA);
    List<Tuple> blobs =
        Stream.of(new byte[] {0}, new byte[] {0, -1}, new byte[] {1})
            .map(bytes -> Tuple.of(1, Tuple.of((Object) bytes)))
            .toList();
    assertThat(
            table(KeyType.tuple(KeyType.INT, KeyType.tuple(KeyType.BYTES)), blobs)
                .byKey()
                .startingWithText(blobs.get(0))
                .count())
        .isEqualTo(2);
    assertThat(table(KeyType.STRING, List.of("ab", "b")).byKey().startingWithText("a").keys())
        .containsExactly("ab");
  }

  @Test
  void aLastPartThatIsNoTextIsRefused() {
    SortedView<Tuple, Tuple, String> books = books(withTitle(KeyType.STRING)).byKey();
    for (Tuple bad : List.of(Tuple.of("Austen", null), EMMA, Tuple.of("Austen", 5), Tuple.of())) {
      assertThatIllegalArgumentException().isThrownBy(() -> books.startingWithText(bad));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> table(KeyType.INT, List.of()).byKey().startingWithText(1));
  }

  @Test
  void countsGoByLeadingPartsWithinTheBoundsAndInTheViewsOrder() {
    SortedView<Tuple, Tuple, String> books = books(withTitle(KeyType.STRING)).byKey();
    assertThat(books.counts(1).toList()).hasToString("[(Austen)=4, (Austen-Leigh)=1]");
    assertThat(books.atMost(PERSUASION).reversed().counts(2).toList())
        .hasToString("[(Austen, Persuasion)=1, (Austen, Emma)=1, (Austen, null)=1]");
    assertThat(books.counts(3).toList()).isEqualTo(books.counts().toList());
    assertThat(books(withTitle(KeyType.STRING).descending()).byKey().counts(1).toList())
        .hasToString("[(Austen-Leigh)=1, (Austen)=4]");
    for (int parts : new int[] {-1, 0, 4}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> books.counts(parts))
          .withMessageContaining("1 to 3");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> table(KeyType.INT, List.of()).byKey().counts(1))
        .withMessageContaining("tuple");
  }

  @Test
  void anIntegerWillDoForALongButNotTheOtherWayRound() {
    KeyType<Tuple> type = KeyType.tuple(KeyType.LONG, KeyType.LONG.descending(), KeyType.INT);
    Table<Tuple, String> table = table(type, List.of(Tuple.of(-1, 2, 3), Tuple.of(-1L, 2L, 3)));
    assertThat(table.inserted().keys()).containsExactly(Tuple.of(-1L, 2L, 3));
    assertThat(table.byKey().startingWith(Tuple.of(-1)).count()).isOne();
    assertThat(table.asMap().containsKey(Tuple.of(-1, 2, 3))).isTrue();
    assertThat(type.format(Tuple.of(-1, 2, 3))).isEqualTo("[-1,2,3]");
    for (Tuple bad : List.of(Tuple.of(1, 2, 3L), Tuple.of(1.0, 2, 3))) {
      assertThatIllegalArgumentException().isThrownBy(() -> table.put(bad, ""));
    }
  }
}
