package io.tridex.testing.model;

import static java.util.Collections.singletonList;

import io.tridex.Bridge;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.SortedIndex;
import io.tridex.Tuple;
import io.tridex.error.LimitException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * An index as it is declared to the store, beside the plain functions that the model goes by.
 *
 * @param weight null unless it keeps sums
 */
record ModelIndex(
    Index<Item, ?> declared,
    Keys keys,
    Function<Item, ? extends List<?>> function,
    ToLongFunction<Item> weight) {

  /** Indexes of few keys, whose groups are large and overlap. */
  static final List<ModelIndex> COARSE = coarse();

  /** Every kind of index. Where two share a name, declaring one replaces the other. */
  static final List<ModelIndex> ALL = all();

  ModelIndex(Index<Item, ?> declared, Keys keys, Function<Item, ? extends List<?>> function) {
    this(declared, keys, function, null);
  }

  private static List<ModelIndex> coarse() {
    Function<Item, Integer> rest =
        item -> item.score() == null ? null : Math.floorMod(item.score(), 3);
    Function<Item, Object> size = item -> item.name() == null ? 0 : item.name().length() % 3;
    Function<Item, List<Integer>> sizes =
        item -> item.tags().stream().map(tag -> tag.length() % 3).toList();
    // All of this index is one group, though not all records are in it.
    Function<Item, Object> placed = item -> item.place() == null ? null : 1;
    return List.of(
        sorted("placed", Keys.FEW, placed),
        single(Index.hashed("rest", KeyType.INT, rest), Keys.FEW, rest),
        sorted("size", Keys.FEW, size).summing(Item::weightOrZero),
        new ModelIndex(Index.hashedEach("hashedSizes", KeyType.INT, sizes), Keys.FEW, sizes),
        new ModelIndex(Index.sortedEach("sizes", KeyType.INT, sizes), Keys.FEW, sizes)
            .summingField());
  }

  private static List<ModelIndex> all() {
    Keys cityLast = Keys.pairs(Keys.FEW, Keys.WORDS);
    Keys pairs = Keys.pairs(Keys.WORDS, Keys.LONGS.descending());
    Function<Item, Object> tenth = item -> item.score() == null ? null : item.score() / 10;
    Function<Item, Object> pair = item -> Tuple.of(item.city(), item.score());
    KeyType<String> string = KeyType.STRING;
    return List.of(
        sorted("score", Keys.LONGS, Item::score),
        // This weight throws for a record without a key, which must not be weighed.
        sorted("score", Keys.LONGS, Item::score).summing(Item::score),
        sorted("cityLast", cityLast, item -> Tuple.of(item.tags().size() % 3, item.city()))
            .summingField(),
        single(Index.sorted("serials", KeyType.INT, Item::serial).unique(), Keys.INTS, Item::serial)
            .summing(Item::weightOrZero),
        new ModelIndex(
                Index.<Item, String>sorted("weighedTags", string, "tags"), Keys.WORDS, Item::tags)
            .summingField(),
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

  private ModelIndex summing(ToLongFunction<Item> by) {
    return new ModelIndex(((SortedIndex<Item, ?>) declared).summing(by), keys, function, by);
  }

  private ModelIndex summingField() {
    return new ModelIndex(
        ((SortedIndex<Item, ?>) declared).summing("weight"), keys, function, Item::weightOrZero);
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
