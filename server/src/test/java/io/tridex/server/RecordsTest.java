package io.tridex.server;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Options;
import io.tridex.Store;
import io.tridex.server.internal.session.ClientLimits;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading and editing single records over the socket. */
class RecordsTest {
  private static final InstantSource CLOCK = InstantSource.fixed(Instant.ofEpochSecond(1000));

  @AutoClose
  private final Served served =
      new Served(
          Store.inMemory(Options.defaults().clock(CLOCK)),
          Served.ANY_PORT,
          ClientLimits.forHeap(16 << 20));

  private final Wire client = served.connect();

  @BeforeEach
  void fill() {
    client.ask("TD.CREATE p");
    client.ask("TD.PUT p a {\"n\":1} EX 9");
    client.ask("TD.PUT p b 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          TD.MGET p b z b; ['2', $-1, '2']
          TD.PUT p b 3 GET|TD.GET p b; '2'|'3'
          TD.PUT p b 3 GET NX|TD.GET p b; '2'|'2'
          TD.PUT p a 3 KEEPTTL|TD.PTTL p a; +OK|:9000
          TD.PUT p a 3|TD.PTTL p a|TD.PTTL p z; +OK|:-1|:-2
          TD.PUT p b 3 EXAT 1002|TD.PTTL p b; +OK|:2000
          TD.PEXPIRE p a 5 GT|TD.PEXPIRE p a 5|TD.PTTL p a; :0|:1|:5
          TD.PEXPIRE p z 5|TD.PEXPIRE p b 0|TD.GET p b; :0|:1|$-1
          TD.PERSIST p a|TD.PERSIST p a|TD.PTTL p a; :1|:0|:-1
          TD.PATCH p a {"m":2}|TD.PTTL p a; '{"n":1,"m":2}'|:9000
          TD.PATCH p z {}|TD.GET p z; $-1|$-1
          TD.MOVE p b BEFORE a|TD.RANGE p @inserted KEYSONLY; :1|['b', 'a']
          TD.MOVE p a AFTER b|TD.RANK p @inserted a|TD.MOVE p a AFTER z; :1|:1|:0
          TD.ADD p * 1|TD.ADD p * 2|TD.GET p *; '*'|-EXISTS the table has a record with this key|'1'
          TD.CREATE l KEY long|TD.ADD l 2 0|TD.ADD l * 0|TD.ADD l * 0; +OK|'2'|'1'|'3'
          TD.INCRBY p a $.n 1|TD.INCRBY p a /n 5; `-ERR The record has no field '$.n'; write 'n'|:5`
          TD.PUT p a {"$":{"n":1}}|TD.INCRBY p a $.n 1; +OK|:2
          TD.CREATE s CODEC string|TD.PUT s a {|TD.GET s a; +OK|+OK|'{'
          """)
  void commandsReplyAsDocumented(String commands, String replies) {
    assertThat(Stream.of(commands.split("\\|")).map(client::ask).collect(joining("|")))
        .isEqualTo(replies);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          { "x" : 1.50 , "y":[1, {"z":null}] }; {"w":1e400}; {"x":1.50,"y":[1, {"z":null}],"w":1e400}
          {"x":1,"y":2,"z":3}; { "x" : null , "z" : "a, :" }; {"y":2,"z":"a, :"}
          {"x":{"y":1,"z":2},"k":null}; {"x":{"y":null,"v":{"u":null}}}; {"x":{"z":2,"v":{}},"k":null}
          {"x":[1,2]}; {"x":{"y":[null]}}; {"x":{"y":[null]}}
          {"\\u0078":1}; {"x":2,"a\\"b":3}; {"\\u0078":2,"a\\"b":3}
          {"x":1,"x":2}; {"x":null}; {}
          [1]; {"x":1,"x":null,"y":true}; {"y":true}
          7; {}; {}
          {"x":1}; [2]; [2]
          {"x":1}; null; null
          """)
  void aPatchMergesAndKeepsWhatItDoesNotName(String value, String patch, String result) {
    client.call("TD.PUT", "p", "k", value);
    assertThat(client.call("TD.PATCH", "p", "k", patch))
        .isEqualTo("'" + result + "'")
        .isEqualTo(client.ask("TD.GET p k"));
  }

  @Test
  void aBadPatchChangesNothing() {
    client.ask("TD.INDEX p n SORTED ON n long");
    for (String patch :
        List.of("", "{", "{}{}", "{\"n\":1,}", "{\"m\":\"\\x\"}", "{\"m\":\"\u00ff\"}")) {
      assertThat(client.call("TD.PATCH", "p", "a", patch)).containsPattern("^-ERR .*not valid");
    }
    assertThat(client.ask("TD.PATCH p a {\"n\":\"x\"}")).startsWith("-ERR").contains("long");
    assertThat(client.ask("TD.PATCH p a " + "{\"n\":".repeat(100_000))).contains("500");
    assertThat(client.ask("TD.PATCH p a {" + "\"n\":1,".repeat(10_000) + "\"n\":1}"))
        .contains("at most 10000 members");
    assertThat(client.ask("TD.PATCH default a {}")).contains("have no fields");
    assertThat(client.ask("TD.GET p a")).isEqualTo("'{\"n\":1}'");
    client.ask("TD.PUT p b {\"x\":1,\"x\":2}");
    assertThat(client.ask("TD.PATCH p b {\"x\":3}")).contains("member twice");
  }

  @Test
  void patchesCannotGrowAValuePastTheLimit() {
    String text = "x".repeat(600_000);
    assertThat(client.ask("TD.PATCH p a {\"x\":\"" + text + "\"}")).startsWith("'{");
    assertThat(client.ask("TD.PATCH p a {\"y\":\"" + text + "\"}"))
        .contains("longer than 1048576 bytes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"70", "\"70\"", "\"+70\"", "\"070\"", "\"\\u00370\"", "7e1", "\"70.\""})
  void whatALongIndexTakesCanBeAddedTo(String number) {
    client.ask("TD.INDEX p n SORTED ON n long");
    assertThat(client.ask("TD.PUT p k {\"n\":" + number + ",\"m\":0}")).isEqualTo("+OK");
    assertThat(client.ask("TD.INCRBY p k n 5")).isEqualTo(":75");
    String stored = number.startsWith("\"") ? "\"75\"" : "75";
    assertThat(client.ask("TD.RANGE p n EQ 75"))
        .isEqualTo("['k', '{\"n\":" + stored + ",\"m\":0}']");
  }

  @Test
  void everySumCanBeAddedToAgain() {
    for (String amount : List.of("1e600", "1e-600", "1e500", "1e-501", "9".repeat(500))) {
      assertThat(client.ask("TD.INCRBY p a n " + amount)).contains("more than 500 digits");
    }
    assertThat(client.ask("TD.INCRBY p a n -9e499")).hasSize(503);
    assertThat(client.ask("TD.INCRBY p a n 1e-500")).hasSize(1004);
    assertThat(client.ask("TD.INCRBY p a n 9e499")).isEqualTo("'1." + "0".repeat(499) + "1'");
  }

  @Test
  void aLargeMgetIsOfOneMoment() {
    String value = "\"" + "x".repeat(1000) + "\"";
    client.ask("TD.PUT p b " + value);
    client.send(Wire.frame(("TD.MGET p" + " b".repeat(2000)).split(" ")) + "TD.DEL p b\n");
    assertThat(client.read()).isEqualTo(Collections.nCopies(2000, "'" + value + "'").toString());
  }
}
