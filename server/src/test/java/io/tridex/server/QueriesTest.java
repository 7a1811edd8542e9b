package io.tridex.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Indexes combined, summed and popped over the socket. */
class QueriesTest {
  @AutoClose private final Served served = new Served();
  private final Wire client = served.connect();

  @BeforeEach
  void fill() {
    client.ask("TD.CREATE o");
    client.ask("TD.INDEX o n SORTED ON n long SUM w");
    client.ask("TD.INDEX o c HASHED ON c string");
    client.ask("TD.INDEX o t SORTED ON t string");
    client.ask("TD.INDEX o cn SORTED ON c string n long");
    client.ask("TD.PUT o a {\"n\":3,\"w\":1,\"c\":\"x\",\"t\":[\"p\",\"q\",\"r\"]}");
    client.ask("TD.PUT o b {\"n\":1,\"w\":10,\"c\":\"y\",\"t\":[\"q\"]}");
    client.ask("TD.PUT o c {\"n\":2,\"w\":100,\"c\":\"x\",\"t\":[\"r\"]}");
    client.ask("TD.PUT o d {\"n\":1,\"w\":1000}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          TD.RANGE o n AND c EQ x KEYSONLY; ['c', 'a']
          TD.RANGE o n REV EXCEPT c EQ x KEYSONLY; ['d', 'b']
          TD.RANGE o n EXCEPT c KEYSONLY; ['d']
          TD.RANGE o n EXCEPT t EQ p AND t IN 2 q r KEYSONLY; ['b', 'c']
          TD.RANGE o c IN 3 y x x KEYSONLY; ['a', 'b', 'c']
          TD.RANGE o n IN 3 3 1 3 KEYSONLY; ['b', 'd', 'a']
          TD.RANGE o n IN 2 1 3 REV SKIP 1 LIMIT 1 KEYSONLY; ['d']
          TD.RANGE o t IN 2 r p KEYSONLY; ['a', 'a', 'c']
          TD.RANGE o cn IN 3 ["y"] ["x",3] ["x"] KEYSONLY; ['c', 'a', 'b']
          TD.RANGE o n IN 0; []
          TD.RANGE o c IN 1 AND; []
          TD.PAGE o n AND c EQ x KEYSONLY; [$-1, ['c', 'a']]
          TD.COUNT o n GE 2 AND t EQ q; :1
          TD.COUNT o n SKIP 1 LIMIT 9; :3
          TD.RANK o n a IN 2 3 1; :2
          TD.RANK o n a AND c EQ x; :1
          TD.SUM o n; :1111
          TD.SUM o n IN 2 1 3 EXCEPT c EQ y; :1001
          TD.SUM o c EQ x AND n; :101
          TD.SUM o n REV LIMIT 2; :101
          TD.SUM o t; -ERR neither the first index
          TD.SUM o t EXCEPT n; -ERR neither the first index
          TD.EXPLAIN o n AND c EQ y; '
          TD.RANGE o n IN 2 1; -ERR syntax error: IN takes
          TD.RANGE o n IN -1; -ERR syntax error: IN takes
          TD.RANGE o n IN 1 1 GT 0; -ERR syntax error: GT does not go
          TD.RANGE o n AND; -ERR syntax error
          TD.RANGE o n LIMIT; -ERR syntax error: a value is missing
          TD.COUNT o n KEYSONLY; -ERR syntax error: 'KEYSONLY' is out of place
          TD.RANGE o n AND c GT x; -ERR Index 'c' is hashed
          TD.RANGE o n AND zz; -ERR Table 'o' has no index 'zz'
          TD.RANGE o @inserted IN 1 a; -ERR @inserted has no keys
          TD.INDEX o h HASHED ON n long SUM w; -ERR only a sorted index keeps sums
          """)
  void commandsReplyAsDocumented(String command, String reply) {
    assertThat(client.ask(command)).startsWith(reply);
  }

  @Test
  void mistakesInAnIndexAreNamed() {
    assertThat(client.ask("TD.INDEX o bad SORTED ON c long"))
        .startsWith("-ERR")
        .contains("'a'", "'x'");
    assertThat(client.ask("TD.INDEX o bad SORTED UNIQUE ON n long"))
        .startsWith("-UNIQUE")
        .contains("'b'", "'d'");
    assertThat(client.ask("TD.INDEX o bad SORTED ON $.t string")).contains("write 't'");
    assertThat(client.ask("TD.INDEX o two SORTED ON t string u long")).isEqualTo("+OK");
    assertThat(client.ask("TD.PUT o e {\"t\":[\"y\",\"z\"],\"u\":[1,2]}")).isEqualTo("+OK");
    assertThat(client.ask("TD.COUNT o two GE [\"y\"]")).isEqualTo(":4");
  }

  @Test
  void sumBeforeATypeIsStillAField() {
    client.ask("TD.CREATE f");
    client.ask("TD.INDEX f old SORTED ON n long sum long");
    client.ask("TD.INDEX f new SORTED UNIQUE SUM long ON n long");
    assertThat(client.ask("TD.DESCRIBE f"))
        .endsWith(
            "'fields', ['n', 'sum']], ['name', 'new', 'kind', 'sorted', 'unique', :1, 'type', 'long', 'fields', ['n'], 'sum', 'long']]]");
  }

  @Test
  void onlyTheWholeSumHasToFit() {
    client.ask("TD.PUT o e {\"n\":1,\"w\":" + Long.MAX_VALUE + "}");
    client.ask("TD.PUT o f {\"n\":2,\"w\":-2000}");
    assertThat(client.ask("TD.SUM o n EQ 1")).isEqualTo("-ERR the sum does not fit 64 bits");
    assertThat(client.ask("TD.SUM o n IN 2 1 2")).isEqualTo(":" + (Long.MAX_VALUE - 890));
  }

  @ParameterizedTest
  @CsvSource({"t IN 3 r z p, a a c", "t IN 2 p r REV, c a a", "n IN 3 1 2 3 AND t EQ q, b a"})
  void pagesRunThroughTheValuesOfIn(String query, String keys) {
    List<String> seen = new ArrayList<>();
    for (String after = ""; after != null; ) {
      String[] page = client.ask("TD.PAGE o " + query + " LIMIT 1 KEYSONLY" + after).split("'", -1);
      seen.add(page[page.length - 2]);
      after = page.length == 3 ? null : " AFTER " + page[1];
    }
    assertThat(String.join(" ", seen)).isEqualTo(keys);
  }

  @Test
  void aCursorAtTheLastMatchOfAValueMissesNoLaterOne() {
    String page = "TD.PAGE o n IN 2 1 2 AND t KEYSONLY";
    String cursor = client.ask(page + " LIMIT 1").split("'", -1)[1];
    client.ask("TD.PATCH o d {\"t\":\"z\"}");
    assertThat(client.ask(page + " AFTER " + cursor)).isEqualTo("[$-1, ['d', 'c']]");
  }

  @Test
  void popTakesARecordWithSeveralKeysOnce() {
    assertThat(client.ask("TD.POP o t LIMIT 2")).matches("\\['a', '[^']*', 'b', '[^']*']");
    assertThat(client.ask("TD.RANGE o @inserted KEYSONLY")).isEqualTo("['c', 'd']");
  }

  @Test
  void aStreamedPopTakesEachRecordOnceToo() {
    client.ask("TD.CREATE big KEY long");
    client.ask("TD.INDEX big t SORTED ON t long");
    var table = served.store.rawTable("big");
    List<String> expected = new ArrayList<>();
    for (long i = 0; i < 10_000; i++) {
      String value = "{\"t\":[" + i + "," + (i + 2) + "]}";
      table.put(i, value.getBytes(UTF_8));
      expected.addAll(i < 9000 ? List.of("'" + i + "'", "'" + value + "'") : List.of());
    }
    assertThat(client.ask("TD.POP big t LIMIT 9000")).isEqualTo(expected.toString());
    assertThat(table.size()).isEqualTo(1000);
    assertThat(client.ask("TD.RANGE big t IN 2 10001 9000 KEYSONLY")).isEqualTo("['9000', '9999']");
  }

  @Test
  void queriesPastALimitAreRefused() {
    String most = " AND c EQ x".repeat(32);
    assertThat(client.ask("TD.COUNT o n" + most)).isEqualTo(":2");
    assertThat(client.ask("TD.COUNT o n AND c" + most)).contains("at most 32 times");
    assertThat(client.ask("TD.COUNT o n" + in(1000))).isEqualTo(":4");
    assertThat(client.ask("TD.COUNT o c EQ x AND n" + in(1000))).isEqualTo(":2");
    assertThat(client.ask("TD.COUNT o n" + in(1001))).contains("at most 1000 values");
    assertThat(client.ask("TD.COUNT o c" + in(100_000))).isEqualTo(":0");
    assertThat(client.ask("TD.COUNT o c" + in(100_001))).contains("at most 100000 values");
    assertThat(client.ask("TD.COUNT o n" + in(1000) + " AND c" + in(100))).isEqualTo(":0");
    assertThat(client.ask("TD.COUNT o n" + in(1000) + " AND c" + in(101)))
        .contains("at most 100000 pairs");
  }

  private static String in(int values) {
    return IntStream.range(0, values)
        .mapToObj(i -> " " + i)
        .collect(joining("", " IN " + values, ""));
  }
}
