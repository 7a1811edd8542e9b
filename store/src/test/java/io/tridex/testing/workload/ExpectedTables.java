package io.tridex.testing.workload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Bridge;
import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.RawTable;
import io.tridex.Store;
import io.tridex.internal.record.Row;
import io.tridex.internal.record.TableDef;
import io.tridex.internal.store.ByteStore;
import io.tridex.testing.tools.PlainLogReader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** What a store should hold after some commits, and a description to compare it with one. */
public final class ExpectedTables {
  static final List<String> INDEXES = List.of("group", "letters", "rank", "sums", "value");
  private static final int GROUPS = 3;

  /** A record; the expiry is null if it has none. */
  record Item(int key, String value, Instant expiry) {}

  /** One table, with its records in insertion order. */
  static final class Contents {
    final List<Item> items = new ArrayList<>();

    /**
     * The keys in the order that breaks ties, which moves between records leave. Some are stale.
     */
    final List<Integer> ties = new ArrayList<>();

    final Set<String> indexes = new TreeSet<>();
    long lastId;

    int placeOf(int key) {
      return items.stream().map(Item::key).toList().indexOf(key);
    }

    void put(Item item) {
      int place = placeOf(item.key);
      if (place < 0) {
        add(item, false);
      } else {
        items.set(place, item);
      }
    }

    /** Adds an absent record at the front or at the end. */
    void add(Item item, boolean front) {
      ties.remove((Integer) item.key);
      ties.add(front ? 0 : ties.size(), item.key);
      items.add(front ? 0 : items.size(), item);
    }

    void rekey(int key, int absent) {
      int place = placeOf(key);
      items.set(place, new Item(absent, items.get(place).value, items.get(place).expiry));
      ties.remove((Integer) absent);
      ties.set(ties.indexOf(key), absent);
    }

    /** Moves a record beside another, and returns whether both are present. */
    boolean move(int key, int anchor, boolean before) {
      boolean present = placeOf(key) >= 0 && placeOf(anchor) >= 0;
      if (present && key != anchor) {
        Item item = items.remove(placeOf(key));
        items.add(placeOf(anchor) + (before ? 0 : 1), item);
      }
      return present;
    }
  }

  final Map<String, Contents> tables = new TreeMap<>();
  final Map<String, String> notes = new TreeMap<>();

  /** Returns a copy without the records that have expired. */
  public ExpectedTables at(Instant now) {
    ExpectedTables copy = new ExpectedTables();
    copy.notes.putAll(notes);
    tables.forEach(
        (name, table) -> {
          Contents contents = new Contents();
          contents.items.addAll(table.items);
          contents.items.removeIf(item -> item.expiry != null && !item.expiry.isAfter(now));
          contents.ties.addAll(table.ties);
          contents.indexes.addAll(table.indexes);
          contents.lastId = table.lastId;
          copy.tables.put(name, contents);
        });
    return copy;
  }

  public boolean has(String table) {
    return tables.containsKey(table);
  }

  /** Expects an empty table without indexes. */
  public void create(String table) {
    tables.put(table, new Contents());
  }

  /** Expects a record that does not expire. */
  public void put(String table, int key, String value) {
    tables.get(table).put(new Item(key, value, null));
  }

  /** Lets every table give its ids again, as one does that has been made anew. */
  public void forgetIds() {
    tables.values().forEach(table -> table.lastId = 0);
  }

  /** Gives each table's name and the names of its indexes. */
  public void forEachTable(BiConsumer<String, Set<String>> action) {
    tables.forEach(
        (name, table) -> action.accept(name, Collections.unmodifiableSet(table.indexes)));
  }

  /** Opens each table, and draws an id that it must not have given before. */
  public void declareAndDrawIds(Store store) {
    tables.forEach(
        (name, table) -> {
          declare(store, name, table.indexes);
          assertThat(store.rawTable(name).nextId()).as("a new id").isGreaterThan(table.lastId);
        });
  }

  /** Opens a table with these indexes, and builds those that it lacks. */
  @SuppressWarnings("unchecked") // An array of a generic type.
  public static void declare(Store store, String name, Set<String> indexes) {
    Index<String, ?>[] all =
        indexes.stream()
            .map(ExpectedTables::index)
            .toArray(size -> (Index<String, ?>[]) new Index<?, ?>[size]);
    store.table(name, KeyType.INT, Codec.STRING, all);
  }

  private static Index<String, ?> index(String name) {
    Function<String, List<String>> keys = value -> keysOf(name, value);
    return switch (name) {
      case "group" -> Index.hashedEach(name, KeyType.STRING, keys);
      case "value" -> Index.sortedEach(name, KeyType.STRING, keys).unique();
      case "sums" -> Index.sortedEach(name, KeyType.STRING, keys).summing(ExpectedTables::weight);
      default -> Index.sortedEach(name, KeyType.STRING, keys);
    };
  }

  private static List<String> keysOf(String index, String value) {
    String serial = value.substring(0, value.indexOf(':'));
    return switch (index) {
      case "group" -> List.of("" + value.length() % GROUPS);
      case "letters" -> serial.chars().distinct().mapToObj(Character::toString).toList();
      case "rank" -> value.length() % 5 == 0 ? List.of() : List.of("" + value.length() % 7);
      case "sums" -> List.of("a", "b").subList(0, value.length() % 3);
      default -> List.of(serial);
    };
  }

  /** Of either sign and of many widths, or 0. A put often changes it and keeps the keys. */
  private static long weight(String value) {
    return (Long.parseLong(value.substring(0, value.indexOf(':'))) % 7 - 3) << value.length() % 48;
  }

  public List<String> describe() {
    List<String> lines = new ArrayList<>();
    tables.forEach(
        (name, table) -> {
          lines.add(name + " has " + table.items.size());
          table.items.forEach(item -> lines.add(item.toString()));
          lines.add("ties " + table.ties.stream().filter(key -> table.placeOf(key) >= 0).toList());
          table.indexes.forEach(index -> lines.add(index + " " + describe(table, index)));
        });
    notes.forEach((name, text) -> lines.add("note " + name + " " + text));
    return lines;
  }

  private static String describe(Contents table, String index) {
    List<Item> order =
        table.items.stream()
            .sorted(Comparator.comparing(item -> table.ties.indexOf(item.key)))
            .flatMap(item -> keysOf(index, item.value).stream().map(key -> Map.entry(key, item)))
            .sorted(Comparator.comparing(Map.Entry::getKey))
            .map(Map.Entry::getValue)
            .toList();
    return order.stream().map(Item::key).toList()
        + sums(
            index, skip -> order.stream().skip(skip).mapToLong(item -> weight(item.value)).sum());
  }

  /** Takes what sums an index without its first entries. */
  private static String sums(String index, IntToLongFunction sum) {
    return index.equals("sums")
        ? IntStream.of(0, 3, 10).mapToLong(sum).boxed().toList().toString()
        : "";
  }

  /** Checks that a reader of the format finds the notes, and each table's values in order. */
  public void assertLogged(PlainLogReader log, Instant now) {
    assertThat(log.notes).isEqualTo(notes);
    at(now)
        .tables
        .forEach(
            (name, table) ->
                assertThat(log.records(name))
                    .filteredOn(row -> row.expiry() == null || row.expiry() > now.toEpochMilli())
                    .map(row -> new String(HexFormat.of().parseHex(row.value()), UTF_8))
                    .isEqualTo(table.items.stream().map(Item::value).toList()));
  }

  /** Describes a store in the same words, reading each record and each index. */
  public static List<String> describe(Store store) {
    List<String> lines = new ArrayList<>();
    for (String name : store.tableNames()) {
      RawTable table = store.rawTable(name);
      lines.add(name + " has " + table.size());
      for (Object key : table.inserted().keys()) {
        byte[] value = table.get(key);
        String text = value == null ? "not found by its key" : new String(value, UTF_8);
        lines.add(new Item((Integer) key, text, table.expiresAt(key)).toString());
      }
      lines.add("ties " + ties(store, table));
      table.indexes().stream()
          .map(IndexInfo::name)
          .sorted()
          .forEach(
              index ->
                  lines.add(
                      index
                          + " "
                          + order(table, index)
                          + sums(index, skip -> table.sortedBy(index).skip(skip).sum())));
    }
    Notes.of(store).forEach((name, text) -> lines.add("note " + name + " " + text));
    return lines;
  }

  /** Two commits may differ in this alone, which shows only once the records share an index key. */
  private static List<Object> ties(Store store, RawTable table) {
    ByteStore engine = Notes.engine(store);
    TableDef def = engine.table(table.name());
    Map<Long, Object> keys = new TreeMap<>();
    for (Object key : table.inserted().keys()) {
      keys.put(
          engine.find(def, Bridge.encode(table.keyType(), key), Row.Detail.KEY).position(), key);
    }
    return List.copyOf(keys.values());
  }

  private static List<Object> order(RawTable table, String index) {
    if (!index.equals("group")) {
      return table.sortedBy(index).keys();
    }
    return IntStream.range(0, GROUPS)
        .boxed()
        .flatMap(group -> table.hashedBy(index).equalTo("" + group).keys().stream())
        .toList();
  }
}
