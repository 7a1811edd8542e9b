package io.tridex.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.Tuple;
import io.tridex.error.SchemaException;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Enums as keys, also after the enum has changed. */
class EnumKeyTest {
  enum Size {
    SMALL,
    MEDIUM,
    LARGE {
      @Override
      public String toString() {
        return "big";
      }
    }
  }

  /** A later version of {@link Size}. */
  enum Resized {
    LARGE,
    HUGE,
    SMALL
  }

  enum Renamed {
    @JsonProperty("in-stock")
    IN_STOCK
  }

  record Shirt(Size size, int price) {}

  record Shelf(Renamed state) {}

  private static final KeyType<Size> SIZE = KeyType.ofEnum(Size.class);

  private final Store store = Store.inMemory();

  @AfterEach
  void close() {
    store.close();
  }

  private Table<Size, String> labels() {
    Table<Size, String> labels = store.table("labels", SIZE, Codec.STRING, Index.keyOrder());
    for (Size size : Size.values()) {
      labels.put(size, size.name().substring(0, 1));
    }
    return labels;
  }

  @SafeVarargs
  private Table<Integer, Shirt> shirts(Index<Shirt, ?>... indexes) {
    Table<Integer, Shirt> shirts = store.table("s", KeyType.INT, Codec.json(Shirt.class), indexes);
    shirts.put(1, new Shirt(Size.SMALL, 5));
    shirts.put(2, new Shirt(Size.LARGE, 9));
    shirts.put(3, new Shirt(null, 1));
    shirts.put(4, new Shirt(Size.LARGE, 7));
    return shirts;
  }

  @Test
  void primaryKeysSortByNameWhateverTheirText() {
    Table<Size, String> labels = labels();
    assertThat(labels.get(Size.LARGE)).isEqualTo("L");
    assertThat(labels.byKey().keys()).containsExactly(Size.LARGE, Size.MEDIUM, Size.SMALL);
    assertThat(labels.byKey().greaterThan(Size.LARGE).values()).containsExactly("M", "S");
    assertThat(SIZE.format(Size.LARGE)).isEqualTo("LARGE");
    assertThat(SIZE.parse("LARGE")).isSameAs(Size.LARGE);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SIZE.parse("big"))
        .withMessageContaining("big");
  }

  @Test
  void aMapOfThemAgreesWithItsComparatorAndHasNoOtherKeys() {
    Table<Size, String> labels = labels();
    assertThat(labels.asMap())
        .isEqualTo(Map.of(Size.SMALL, "S", Size.MEDIUM, "M", Size.LARGE, "L"));
    for (Object stranger : List.of("SMALL", Resized.SMALL)) {
      assertThat(labels.asMap().get(stranger)).isNull();
    }
    assertThat(List.copyOf(labels.asSortedMap().keySet()))
        .isSortedAccordingTo(labels.asSortedMap().comparator());
    assertThat(labels.asSortedMap().headMap(Size.MEDIUM)).containsOnlyKeys(Size.LARGE);
  }

  @Test
  void theyServeInIndexesAndTuplesEitherWayUp() {
    HashIndex<Shirt, Size> group = Index.hashed("group", SIZE, Shirt::size);
    SortedIndex<Shirt, Size> down = Index.sorted("down", SIZE.descending(), Shirt::size);
    SortedIndex<Shirt, Tuple> pair =
        Index.sorted("pair", KeyType.tuple(SIZE, KeyType.INT), s -> Tuple.of(s.size, s.price));
    Table<Integer, Shirt> shirts = shirts(group, down, pair);
    assertThat(shirts.by(group).equalTo(Size.LARGE).keys()).containsExactly(2, 4);
    assertThat(shirts.by(down).counts())
        .containsExactly(Map.entry(Size.SMALL, 1L), Map.entry(Size.LARGE, 2L));
    assertThat(shirts.by(pair).keys()).containsExactly(3, 4, 2, 1);
    assertThat(shirts.by(pair).startingWith(Tuple.of(Size.LARGE)).counts(1))
        .containsExactly(Map.entry(Tuple.of(Size.LARGE), 2L));
    for (Object stranger : List.of("SMALL", Resized.SMALL)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> shirts.by(pair).equalTo(Tuple.of(stranger)))
          .withMessageContaining("Size");
    }
  }

  @Test
  void aFieldIndexFindsAConstantWhateverItsText() {
    SortedIndex<Shirt, Size> size = Index.sorted("size", SIZE);
    Table<Integer, Shirt> shirts = shirts(size);
    assertThat(shirts.by(size).equalTo(Size.SMALL).keys()).containsExactly(1);
    assertThat(shirts.by(size).equalTo(Size.LARGE).keys()).containsExactly(2, 4);
  }

  @Test
  void aFieldIndexRefusesAConstantThatJsonRenames() {
    HashIndex<Shelf, Renamed> state = Index.hashed("state", KeyType.ofEnum(Renamed.class));
    Table<Integer, Shelf> shelves = store.table("s", KeyType.INT, Codec.json(Shelf.class), state);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shelves.put(1, new Shelf(Renamed.IN_STOCK)))
        .withMessageContainingAll("'state'", "in-stock");
    assertThat(shelves.size()).isZero();
  }

  @Test
  void reorderingIsHarmlessAndARemovedConstantIsMendedThroughTheRawTable() {
    labels();
    Table<Resized, String> labels =
        store.table("labels", KeyType.ofEnum(Resized.class), Codec.STRING);
    assertThat(labels.get(Resized.SMALL)).isEqualTo("S");
    assertThat(labels.get(Resized.HUGE)).isNull();
    for (ThrowingCallable call :
        List.<ThrowingCallable>of(labels.inserted()::keys, labels.inserted().skip(1)::pollFirst)) {
      assertThatThrownBy(call)
          .isInstanceOf(SchemaException.class)
          .hasMessageContainingAll("MEDIUM", "Resized", "rawTable");
    }
    RawTable raw = store.rawTable("labels");
    assertThat(raw.keyType()).hasToString("enum");
    assertThat(raw.inserted().keys()).containsExactly("SMALL", "MEDIUM", "LARGE");
    raw.rekey("MEDIUM", "HUGE");
    assertThat(labels.byKey().keys()).containsExactly(Resized.HUGE, Resized.LARGE, Resized.SMALL);
  }

  @Test
  void theyAreNotStringsAndNeedTheEnumsOwnClass() {
    labels();
    assertThatThrownBy(() -> store.table("labels", KeyType.STRING, Codec.STRING))
        .isInstanceOf(SchemaException.class);
    assertThatNullPointerException().isThrownBy(() -> KeyType.<Size>ofEnum(null));
    @SuppressWarnings({"unchecked", "GetClassOnEnum"})
    Class<Size> body = (Class<Size>) Size.LARGE.getClass();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> KeyType.ofEnum(body))
        .withMessageContaining("not an enum");
  }
}
