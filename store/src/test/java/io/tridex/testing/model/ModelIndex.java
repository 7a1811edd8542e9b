package io.tridex.testing.model;

import static java.util.Collections.singletonList;

import io.tridex.Bridge;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Tuple;
import io.tridex.error.LimitException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** An index as it is declared to the store, beside the plain function that the model goes by. */
record ModelIndex(Index<Item, ?> declared, Keys keys, Function<Item, ? extends List<?>> function) {

  /** Every kind of index. Where two share a name, declaring one replaces the other. */
  static final List<ModelIndex> ALL = all();

  private static List<ModelIndex> all() {
    Keys pairs = Keys.pairs(Keys.WORDS, Keys.LONGS.descending());
    Function<Item, Object> tenth = item -> item.score() == null ? null : item.score() / 10;
    Function<Item, Object> pair = item -> Tuple.of(item.city(), item.score());
    KeyType<String> string = KeyType.STRING;
    return List.of(
        sorted("score", Keys.LONGS, Item::score),
        single(Index.sorted("score", Keys.LONGS.type(), tenth).version(2), Keys.LONGS, tenth),
        sorted("name", Keys.TEXTS, Item::name),
        sorted("folded", Keys.TEXTS.ignoringCase().descending(), Item::name),
        sorted("pair", pairs, pair),
        sorted(
            "partial",
            Keys.DOUBLES,
            item -> item.score() != null && item.score() > 0 ? item.score() / 4.0 : null),
        sorted("trap", Keys.WORDS, item -> item.failIf(Item.Fault.IN_INDEX_FUNCTION).city()),
        single(Index.hashed("hashedName", string, Item::name), Keys.TEXTS, Item::name),
        single(Index.hashed("city", string, Item::city), Keys.WORDS, Item::city),
        single(Index.hashed("serial", KeyType.INT, Item::serial), Keys.INTS, Item::serial),
        single(Index.hashed("serial", KeyType.INT, Item::serial).unique(), Keys.INTS, Item::serial),
        new ModelIndex(
            Index.sortedEach("codes", KeyType.INT, Item::codes).unique(), Keys.INTS, Item::codes),
        new ModelIndex(Index.sortedEach("tags", string, Item::tags), Keys.WORDS, Item::tags),
        new ModelIndex(Index.hashedEach("hashedTags", string, Item::tags), Keys.WORDS, Item::tags),
        new ModelIndex(Index.hashed("jsonTags", string, "tags"), Keys.WORDS, Item::tags),
        single(
            Index.<Item, Integer>sorted("jsonSerial", KeyType.INT, "serial").unique(),
            Keys.INTS,
            Item::serial),
        single(
            Index.sorted("jsonPair", pairs.type(), "place.city", "score"),
            pairs,
            item -> item.city() == null && item.score() == null ? null : pair.apply(item)));
  }

  static ModelIndex keyOrder(Keys keys) {
    return new ModelIndex(Index.keyOrder(), keys, null);
  }

  private static ModelIndex sorted(String name, Keys keys, Function<Item, Object> key) {
    return single(Index.sorted(name, keys.type(), key), keys, key);
  }

  private static ModelIndex single(Index<Item, ?> declared, Keys keys, Function<Item, ?> key) {
    return new ModelIndex(declared, keys, item -> singletonList(key.apply(item)));
  }

  String name() {
    return declared.name();
  }

  boolean unique() {
    return Bridge.isUnique(declared);
  }

  /** Returns a record's distinct keys, or throws what the store must throw for it. */
  List<Object> keysOf(Object primaryKey, Item item) {
    List<?> all = function == null ? List.of(primaryKey) : function.apply(item);
    if (all.stream().anyMatch(key -> key instanceof String text && text.length() > 4096)) {
      throw new LimitException("index key");
    }
    return all.stream().filter(Objects::nonNull).map(keys.normal()).distinct().toList();
  }
}
