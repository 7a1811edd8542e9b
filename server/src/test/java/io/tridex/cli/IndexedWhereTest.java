package io.tridex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.cli.internal.access.IndexDefinition;
import io.tridex.cli.internal.access.Pick;
import io.tridex.cli.internal.access.Records;
import io.tridex.cli.internal.access.StoreLocation;
import io.tridex.cli.internal.access.TableChange;
import io.tridex.cli.internal.access.TableDescription;
import io.tridex.cli.internal.access.Tables;
import io.tridex.cli.internal.access.Write;
import io.tridex.cli.internal.query.FieldSum;
import io.tridex.cli.internal.query.Where;
import io.tridex.cli.internal.query.WherePlan;
import io.tridex.cli.internal.remote.ServerFlags;
import io.tridex.server.Server;
import io.tridex.server.ServerOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import picocli.CommandLine;

/** Holds that indexes, and a server, change how a query is answered and never what it gives. */
class IndexedWhereTest {
  private static final String DAYS =
      "\"2026-01-01\" \"2026-01-02\" \"2025-12-31\" \"+10000-01-01\"";
  private static final String TEXT =
      "\"a\" \"A\" \"ab\" \"Ab\" \"\" \"7\" 7 7.0 \"007\" true \"TRUE\" \"\\uffff\" \"😀\" ";
  private static final String ID = "0a000000-0000-0000-0000-000000000000";

  /** The types that fit some JSON values, the values, and what conditions compare them with. */
  private record Domain(String types, String values, String operands) {}

  private static final List<Domain> DOMAINS =
      List.of(
          new Domain(
              "int long decimal double string",
              "-1 0 7 \"7\" 7.0 \"007\" 1e1 \"+8\"",
              "7 7.0 7.5 -0.5 007 10 1e30 \"7\" a"),
          new Domain(
              "decimal double",
              "0.1 0.10 \"0.1\" 0.10000000000000000001 -0.0 1e-400",
              "0.1 0 0.10000000000000000001 1e400"),
          new Domain("double", "\"NaN\" \"-Infinity\" 1 2", "1 1.5 NaN"),
          new Domain(
              "string string_ignore_case",
              TEXT + DAYS,
              "a A ab \"\" 7 \"7\" 007 true \uffff 😀 2026-01-01"),
          new Domain(
              "date string", DAYS, "2026-01-01 2026-01-02 2026-01-01T00:00Z \"2026-01-01\" 2026"),
          new Domain(
              "instant string",
              "\"2026-01-01T00:00:00Z\" \"2026-01-01t23:59:59.9z\" \"2026-01-01T23:00:00-01:00\" \"2026-01-01T24:00:00Z\"",
              "2026-01-01 2026-01-02 2026-01-02T00:00:00Z 2026-01-01T01:00+01:00 2026"),
          new Domain("boolean string", "true false \"TRUE\"", "true false TRUE \"true\""),
          new Domain("uuid string", "\"" + ID + "\" \"" + ID.replace('a', 'A') + "\"", ID + " 0a"));

  private static final List<String> FIELDS = List.of("a", "o.b", "o.c");

  @Property(tries = 60, seed = "15")
  void indexesChangeNoResult(@ForAll Random random) throws IOException {
    Path directory = Files.createTempDirectory("tridex");
    try {
      compare(random, directory);
    } finally {
      MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static void compare(Random random, Path directory) {
    List<Domain> domains = FIELDS.stream().map(field -> any(random, DOMAINS)).toList();
    List<Write> rows = Stream.generate(() -> row(random, domains)).limit(30).toList();
    List<IndexDefinition> indexes =
        IntStream.range(0, 3).mapToObj(i -> index(random, "i" + i, domains)).toList();
    List<List<Where>> queries =
        Stream.generate(
                () ->
                    Stream.generate(() -> where(random, domains))
                        .limit(1 + random.nextInt(3))
                        .toList())
            .limit(60)
            .toList();
    List<String> expected;
    try (Tables tables = new StoreLocation(directory).create()) {
      TableChange table = TableChange.of("t", KeyType.named("long"), "json");
      tables.write(table, rows::forEach);
      expected = answers(tables, queries);
      tables.write(table.withIndexes(List.of(), indexes), none -> {});
      assertThat(answers(tables, queries))
          .as("with %s", indexes)
          .containsExactlyElementsOf(expected);
    }
    try (Store store = Store.open(directory);
        Server server = Server.start(store, ServerOptions.defaults().port(0));
        Tables tables =
            requireNonNull(
                    CommandLine.populateCommand(new ServerFlags(), "--port=" + server.port())
                        .location())
                .read()) {
      assertThat(answers(tables, queries))
          .as("served with %s", indexes)
          .containsExactlyElementsOf(expected);
    }
  }

  private static List<String> answers(Tables tables, List<List<Where>> queries) {
    TableDescription table = tables.describe("t");
    List<String> answers = new ArrayList<>();
    for (List<Where> query : queries) {
      int turn = answers.size();
      Pick order = new Pick(null, turn % 2 == 1, List.of(), List.of(), null, 0, Long.MAX_VALUE);
      Pick pick =
          new WherePlan(table, query, "w").narrow(turn % 5 == 0 ? order.window(1, 3) : order);
      Records records = tables.select(table, pick);
      List<Object> keys = new ArrayList<>();
      records.forEach(record -> keys.add(record.getKey()));
      answers.add(
          query
              + ": "
              + keys
              + " "
              + records.count()
              + " "
              + new FieldSum(table, pick, "w").in(tables));
    }
    return answers;
  }

  private static Write row(Random random, List<Domain> domains) {
    // Two values for each field, which the shapes take by their places.
    Object[] values =
        IntStream.range(0, 6)
            .mapToObj(i -> word(random, domains.get(i / 2).values() + " null"))
            .toArray();
    String first = word(random, "'x':0 'a':%1$s 'a':%1$s 'a':[] 'a':[[%1$s],%2$s]");
    String nested =
        word(
            random,
            "'y':0 'o':{'b':%3$s,'c':%5$s} 'o.b':%3$s 'o':[{},{'c':%5$s}] 'o.b':%3$s,'o':{'b':null}"
                + " 'o':{'b':[%3$s,%4$s],'c':[%5$s,%6$s]} 'o':[{'b':%3$s,'c':%5$s},{'b':%4$s,'c':%6$s}]");
    String weight = word(random, "1 20 '300' 4.0 null " + Long.MAX_VALUE);
    String json =
        String.join(",", first, nested, "'v':1,'w':" + weight).replace('\'', '"').formatted(values);
    return new Write(null, ("{" + json + "}").getBytes(UTF_8), Write.IfTaken.FAIL, null);
  }

  private static IndexDefinition index(Random random, String name, List<Domain> domains) {
    List<Integer> parts = new ArrayList<>(List.of(0, 1, 2));
    Collections.shuffle(parts, random);
    parts.subList(1 + random.nextInt(3), 3).clear();
    KeyType<?>[] types =
        parts.stream()
            .map(part -> KeyType.named(word(random, domains.get(part).types())))
            .map(type -> random.nextInt(4) == 0 ? type.descending() : type)
            .toArray(KeyType<?>[]::new);
    KeyType<?> type = types.length == 1 ? types[0] : KeyType.tuple(types);
    boolean sorted = random.nextInt(3) > 0;
    String summed = sorted && random.nextBoolean() ? word(random, "w w v") : null;
    return new IndexDefinition(
        name,
        KeyType.named(type.name()),
        sorted,
        false,
        parts.stream().map(FIELDS::get).toList(),
        summed != null,
        summed);
  }

  private static Where where(Random random, List<Domain> domains) {
    int field = random.nextInt(FIELDS.size());
    String operands = domains.get(field).operands();
    String form =
        word(random, "=%s =%s =%s !=%s <%s <=%s >%s >=%s ^=%s =[%s,%s] !=[%s,%s] =null !=null");
    return Where.parse(
        FIELDS.get(field) + form.formatted(word(random, operands), word(random, operands)));
  }

  private static String word(Random random, String words) {
    return any(random, List.of(words.split(" ")));
  }

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
