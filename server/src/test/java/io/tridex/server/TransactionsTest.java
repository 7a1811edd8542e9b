package io.tridex.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** TD.WATCH and MULTI ATOMIC, beside other clients and the application. */
class TransactionsTest {
  private volatile Instant now = Instant.ofEpochSecond(1000);

  @AutoClose
  private final Served served =
      new Served(Store.inMemory(Options.defaults().clock(() -> now)), Served.ANY_PORT);

  private final Wire client = served.connect();
  private final Wire other = served.connect();
  private final Table<String, String> table =
      served.store.table("p", KeyType.STRING_IGNORE_CASE, Codec.JSON);

  @BeforeEach
  void fill() {
    table.put("a", "{\"n\":1}");
    table.put("b", "2");
    client.ask("SET k v");
  }

  private String exec(String... commands) {
    for (String command : commands) {
      client.ask(command);
    }
    return client.ask("EXEC");
  }

  private boolean holds() {
    return !exec("MULTI", "PING").equals("*-1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          TD.WATCH p a; TD.PUT p A {"n":1}; false
          TD.WATCH p a; TD.PATCH p a {}; false
          TD.WATCH p a; TD.INCRBY p a n 0; false
          TD.WATCH p a; TD.PEXPIRE p a 900|TD.PERSIST p a; false
          TD.WATCH p b a; TD.POP p @inserted; false
          TD.WATCH p z; TD.PUT p z 1|TD.DEL p z; false
          TD.WATCH p z; TD.DROP p|TD.CREATE p; false
          WATCH k; TD.PUT default k v; false
          TD.WATCH default k; SET k v; false
          TD.WATCH default k; FLUSHDB; false
          TD.WATCH default z; FLUSHDB; true
          TD.WATCH p a; TD.PUT p b 3|SET a 1|TD.PUT p a 1 NX|TD.PUT p a {|TD.PERSIST p a; true
          TD.WATCH p a; TD.MOVE p a END|TD.MOVE p a BEFORE b|TD.INDEX p n SORTED ON n long; true
          TD.WATCH p a; MULTI ATOMIC|TD.PUT p a 5|TD.PUT p a {|EXEC; true
          """)
  void aWatchBreaksWhenItsRecordIsWritten(String watch, String commands, boolean holds) {
    assertThat(client.ask(watch)).isEqualTo("+OK");
    Stream.of(commands.split("\\|")).forEach(other::ask);
    assertThat(holds()).isEqualTo(holds);
    assertThat(holds()).isTrue();
  }

  @Test
  void theApplicationsWritesBreakAWatchEvenIfUndoneAgain() {
    Runnable rekeyed =
        () ->
            List.of(table.rekey("a", "c"), table.rekey("c", "a"))
                .forEach(done -> assertThat(done).isTrue());
    for (Runnable write :
        List.<Runnable>of(() -> table.put("a", "{\"n\":1}"), rekeyed, table::clear)) {
      client.ask("TD.WATCH p a");
      write.run();
      assertThat(holds()).isFalse();
    }
  }

  @Test
  void rollbacksAndCompactionLeaveAWatchAlone() {
    client.ask("TD.WATCH p a");
    Runnable undone =
        () ->
            assertThatThrownBy(
                    () ->
                        served.store.transaction(
                            () -> {
                              table.put("a", "5");
                              table.put("a", "{");
                            }))
                .isInstanceOf(IllegalArgumentException.class);
    undone.run();
    served.store.transaction(
        () -> {
          undone.run();
          table.put("b", "3");
        });
    served.store.compact();
    assertThat(holds()).isTrue();
  }

  @Test
  void aWriteThatWasUnderWayAtWatchBreaksIt() {
    served.store.transaction(
        () -> {
          table.put("a", "5");
          client.ask("TD.WATCH p a");
        });
    assertThat(holds()).isFalse();
  }

  @Test
  void aWriteInTheSameCommitAsExecBreaksIt() {
    client.ask("TD.WATCH p b");
    client.send("TD.PUT p b 2\nMULTI\nEXEC\n");
    assertThat(List.of(client.read(), client.read(), client.read()))
        .containsExactly("+OK", "+OK", "*-1");
  }

  @Test
  void expiryBreaksAWatchOnlyAfterItBegan() {
    table.expire("a", Duration.ofSeconds(1));
    table.expire("b", Duration.ofSeconds(3));
    now = now.plusSeconds(2);
    client.ask("TD.WATCH p a");
    assertThat(holds()).isTrue();
    client.ask("TD.WATCH p b");
    now = now.plusSeconds(2);
    assertThat(holds()).isFalse();
  }

  @Test
  void aRefusedWatchWatchesNothing() {
    assertThat(client.ask("TD.WATCH p a " + "k".repeat(70_000))).startsWith("-ERR");
    assertThat(client.ask("TD.WATCH p" + " a".repeat(200_000))).contains("exceed the limit");
    table.remove("a");
    assertThat(holds()).isTrue();
  }

  @Test
  void anAtomicTransactionIsUndoneByAnyFailure() {
    assertThat(
            exec("MULTI ATOMIC", "TD.CREATE q", "TD.POP p @inserted", "HELLO 3", "INCR k", "DEL k"))
        .isEqualTo(
            "-EXECABORT Transaction discarded because of: command 4 failed: ERR value is not an integer or out of range");
    assertThat(served.store.tableNames()).doesNotContain("q");
    assertThat(table.size()).isEqualTo(2);
    assertThat(client.ask("HELLO")).contains("'proto', :2");
    assertThat(exec("MULTI atomic", "TD.PUT p a 1 NX", "TD.DEL p b")).isEqualTo("[$-1, :1]");
    assertThat(exec("MULTI", "INCR k", "DEL k")).endsWith(":1]");
    assertThat(client.ask("MULTI ATOM")).startsWith("-ERR wrong number");
  }
}
