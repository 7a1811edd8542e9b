package io.tridex.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tridex.Codec;
import io.tridex.HashIndex;
import io.tridex.Index;
import io.tridex.IndexInfo;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.RawTable;
import io.tridex.SortedIndex;
import io.tridex.Store;
import io.tridex.Table;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mapdb.Serializer;

/**
 * The program that wrote the stores in {@code format-1}, with release 1.0.0. Those files are never
 * written again: users' stores are not either.
 */
final class FormatOneSample {
  static final Instant WRITTEN = Instant.parse("2026-01-01T00:00:00Z");

  enum Role {
    ADMIN,
    GUEST
  }

  record Person(
      String email, String team, long score, List<String> tags, Role role, ZonedDateTime seen) {}

  static final SortedIndex<Person, Long> SCORE =
      Index.sorted("score", KeyType.LONG.descending(), Person::score).version(3);
  static final HashIndex<Person, String> EMAIL =
      Index.hashed("email", KeyType.STRING_IGNORE_CASE, Person::email).unique();

  private static final Map<String, List<String>> KEYS =
      Map.ofEntries(
          Map.entry("string", List.of("b", "", "a\0", "é", "\uFFFD", "\uD83D\uDE00")),
          Map.entry("string_ignore_case", List.of("Bob", "ada", "ÉTÉ", "Σς")),
          Map.entry("int", List.of("0", "-2147483648", "2147483647", "-1")),
          Map.entry("long", List.of("0", "-9223372036854775808", "9223372036854775807", "-1")),
          Map.entry("double", List.of("NaN", "0", "-Infinity", "4.9E-324", "-1.5")),
          Map.entry("decimal", List.of("1.5", "0", "-1E+400", "0.000000000000000000001")),
          Map.entry("boolean", List.of("true", "false")),
          Map.entry("bytes", List.of("/w==", "", "AAA=", "AA==")),
          Map.entry(
              "uuid",
              List.of(
                  "f0112233-4455-6677-8899-aabbccddeeff", "00112233-4455-6677-f899-aabbccddeeff")),
          Map.entry("instant", List.of("2026-03-31T12:00:00.000000001Z", "1969-12-31T23:59:59Z")),
          Map.entry("date", List.of("2026-03-31", "0001-01-01")),
          Map.entry("descending(string)", List.of("a", "ab", "")),
          Map.entry(
              "tuple(string_ignore_case,descending(decimal),date)",
              List.of("[\"A\",1,null]", "[\"a\",2.5,\"2026-01-01\"]", "[null,null,null]")));

  private FormatOneSample() {}

  static Options at(Instant now) {
    return Options.defaults().clock(InstantSource.fixed(now));
  }

  /** Opens the table that has every kind of index. */
  static Table<String, Person> people(Store store) {
    return store.table(
        "people",
        KeyType.STRING,
        Codec.json(Person.class),
        SCORE,
        EMAIL,
        Index.keyOrder(),
        Index.sorted("admins", KeyType.LONG, p -> p.role() == Role.ADMIN ? p.score() : null),
        Index.sortedEach("tags", KeyType.STRING, Person::tags),
        Index.hashedEach("tagged", KeyType.STRING, Person::tags),
        Index.sorted("ranking", KeyType.tuple(KeyType.STRING, KeyType.LONG), "team", "score"),
        Index.hashed("team", KeyType.STRING));
  }

  static Person person(int number) {
    return new Person(
        "P" + number + "@example.org",
        number % 7 == 0 ? null : "team" + number % 3,
        number * 37L % 50,
        List.of("a" + number % 2, "b" + number % 5),
        Role.values()[number % 2],
        ZonedDateTime.parse("2025-07-01T00:30+02:00[Europe/Paris]").plusDays(number));
  }

  /** Writes what the last checkpoint of the killed store holds. */
  static void writeFirstHalf(Store store) {
    KEYS.forEach(
        (name, keys) -> {
          KeyType<Object> type = KeyType.named(name);
          Table<Object, String> table = store.table(name, type, Codec.STRING, Index.keyOrder());
          keys.forEach(key -> table.put(type.parse(key), key));
        });
    store.table("codec-long", KeyType.INT, Codec.LONG).put(1, Long.MIN_VALUE);
    store.table("codec-bytes", KeyType.INT, Codec.BYTES).put(1, new byte[] {0, -1});
    store.table("codec-json", KeyType.INT, Codec.JSON).put(1, "{ \"a\": 1.50 }");
    store
        .table("codec-mapdb", KeyType.INT, Codec.of(Serializer.BIG_DECIMAL))
        .put(1, new BigDecimal("1.50"));
    Table<String, Person> people = people(store);
    // More than fit one page of any index.
    store.transaction(
        () -> IntStream.range(0, 80).forEach(i -> people.put("p" + people.nextId(), person(i))));
    people.expire("p2", Duration.ofHours(1));
    people.expire("p3", Duration.ofDays(1));
    people.remove("p4");
    store.compact();
  }

  /** Writes what only the log of the killed store holds: every type of entry and frame. */
  static void writeSecondHalf(Store store) {
    Table<String, Person> people = people(store);
    people.put("p1", person(100));
    people.put("p" + people.nextId(), person(101), Duration.ofHours(1));
    people.put("p" + people.nextId(), person(102), Duration.ofDays(1));
    people.moveToFront("p10");
    people.moveToEnd("p11");
    people.rekey("p12", "renamed");
    store.transaction(
        () -> {
          people.remove("p13");
          store.snapshot().close(); // Makes the transaction go to the log in parts.
          people.update("p14", old -> person(103));
        });
    Table<LocalDate, String> cleared =
        store.table(
            "cleared",
            KeyType.DATE,
            Codec.STRING,
            Index.sorted("dropped", KeyType.INT, String::length));
    cleared.put(LocalDate.EPOCH, "gone");
    cleared.clear();
    cleared.put(LocalDate.MAX, "kept");
    store.dropIndex("cleared", "dropped");
    store.table("dropped", KeyType.INT, Codec.LONG).put(1, 1L);
    store.dropTable("dropped");
  }

  /** Returns every definition, every record and every order, as ASCII. */
  static List<String> describe(Store store) {
    List<String> lines = new ArrayList<>();
    for (String name : store.tableNames()) {
      RawTable table = store.rawTable(name);
      lines.add("table %s: %s to %s".formatted(name, table.keyType(), table.codecName()));
      for (Object key : table.inserted().keys()) {
        boolean text = List.of("string", "json").contains(table.codecName());
        String value =
            text ? new String(table.get(key), UTF_8) : HexFormat.of().formatHex(table.get(key));
        Instant expiry = table.expiresAt(key);
        lines.add(
            "  %s = %s%s"
                .formatted(
                    table.keyType().format(key), value, expiry == null ? "" : " until " + expiry));
      }
      for (IndexInfo index : table.indexes()) {
        lines.add(
            "  index %s: %s, sorted %s, unique %s, version %d, fields %s: %s"
                .formatted(
                    index.name(),
                    index.keyType(),
                    index.sorted(),
                    index.unique(),
                    index.version(),
                    index.fields(),
                    order(table, index).stream().map(table.keyType()::format).toList()));
      }
    }
    return lines.stream().map(FormatOneSample::escaped).toList();
  }

  private static List<Object> order(RawTable table, IndexInfo index) {
    if (index.sorted()) {
      return table.sortedBy(index.name()).keys();
    }
    return IntStream.rangeClosed(0, 103)
        .mapToObj(i -> List.of("team" + i, "a" + i, "b" + i, "p" + i + "@EXAMPLE.org"))
        .flatMap(List::stream)
        .flatMap(group -> table.hashedBy(index.name()).equalTo(group).keys().stream())
        .toList();
  }

  private static String escaped(String line) {
    StringBuilder ascii = new StringBuilder();
    line.chars()
        .forEach(
            c -> ascii.append(c < ' ' || c > '~' ? "<%04X>".formatted(c) : Character.toString(c)));
    return ascii.toString().stripTrailing();
  }

  /** Takes a new directory, and {@code closed}, or {@code killed} to be ended with kill -9. */
  public static void main(String[] arguments) throws IOException {
    Path directory = Path.of(arguments[0]).resolve(arguments[1]);
    try (Store store = Store.open(directory, at(WRITTEN))) {
      writeFirstHalf(store);
      writeSecondHalf(store);
      Files.write(directory.resolveSibling("contents.txt"), describe(store));
      Files.writeString(
          directory.resolveSibling(arguments[1] + "-cursor.txt"),
          people(store).by(SCORE).page(null, 10).next() + "\n");
      if (arguments[1].equals("killed")) {
        store.transaction(() -> awaitKill(store));
      }
    }
  }

  /** Leaves the parts of a transaction that never commits at the end of the log. */
  private static void awaitKill(Store store) {
    people(store).clear();
    store.snapshot().close();
    System.out.println("Kill " + ProcessHandle.current().pid());
    ProcessHandle.current().parent().orElseThrow().onExit().join();
    throw new IllegalStateException("Not killed");
  }
}
