package io.tridex.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.resps.CommandDocument;

/** What the server says to someone who does not know its commands. */
class HelpTest {
  @AutoClose private final Served served = new Served();
  private final Wire client = served.connect();

  @Test
  void everyCommandAndSubcommandHasASummary() {
    List<String> subcommands = new ArrayList<>();
    try (Jedis jedis = new Jedis("127.0.0.1", served.server.port())) {
      for (String name : jedis.commandList()) {
        CommandDocument document = jedis.commandDocs(name).get(name);
        assertThat(document.getSummary()).as(name).matches("[A-Z][a-z]+s .*\\.");
        assertThat(client.ask("TD.HELP " + name)).contains(document.getSummary());
        if (client.ask("COMMAND DOCS " + name).contains("'subcommands'")) {
          subcommands.add(client.ask(name + " HELP"));
        }
      }
      assertThat(jedis.commandDocs("td.patch").get("td.patch").getSince()).isEqualTo("1.1.0");
      assertThat(jedis.commandDocs("td.put").get("td.put").getSince()).isEqualTo("1.0.0");
    }
    assertThat(subcommands)
        .allMatch(help -> help.matches("\\[(\\+[A-Z]+ [A-Z]+.*?, \\+    [A-Z].*?\\.(, )?)+]"))
        .anyMatch(help -> help.contains("+SLOWLOG RESET, +    Empties the slow log."));
  }

  @Test
  void helpListsEveryCommandAndExplainsOne() {
    String overview = client.ask("TD.HELP");
    try (Jedis jedis = new Jedis("127.0.0.1", served.server.port())) {
      jedis.commandList().forEach(name -> assertThat(overview).containsIgnoringCase(name));
    }
    assertThat(client.ask("TD.HELP td.pop"))
        .startsWith("[+TD.POP table index ")
        .contains("+    Removes and returns", "+    BLOCK: ", "+    index: ")
        .doesNotContain("type: ")
        .isEqualTo(client.ask("TD.HELP POP"));
    assertThat(client.ask("TD.HELP get")).isEqualTo("[+GET key, +    Returns the value of a key.]");
    assertThat(client.ask("TD.HELP config get")).startsWith("[+CONFIG GET pattern ");
    assertThat(client.ask("TD.HELP nosuch")).startsWith("-ERR unknown command 'nosuch'");
  }

  @Test
  void errorsOfOurOwnSyntaxShowIt() {
    client.ask("TD.CREATE t");
    assertThat(client.ask("TD.GET t"))
        .isEqualTo("-ERR wrong number of arguments for 'td.get' command. Usage: TD.GET table key");
    assertThat(client.ask("TD.MOVE t k UP"))
        .startsWith("-ERR syntax error")
        .contains(". Usage: TD.MOVE table key FRONT|END");
    assertThat(client.ask("MULTI NOW")).endsWith(". Usage: MULTI [ATOMIC]");
    client.ask("MULTI");
    client.ask("TD.MOVE t k UP");
    assertThat(client.ask("EXEC")).containsOnlyOnce("Usage: TD.MOVE");
    assertThat(client.ask("TD.GET absent k")).startsWith("-ERR ").doesNotContain("Usage");
    assertThat(client.ask("SET k v UP")).isEqualTo("-ERR syntax error");
  }

  @Test
  void whatOnlyRedisHasIsRefusedWithTheCauseAndDoomsATransaction() {
    assertThat(client.ask("hSet h f v"))
        .isEqualTo("-ERR unsupported command 'HSET': Redis has it, but Tridex has no hashes");
    assertThat(client.ask("CONFIG SET a b")).startsWith("-ERR unsupported command 'CONFIG SET': ");
    client.ask("MULTI");
    client.ask("SET k v");
    assertThat(client.ask("SCRIPT LOAD x")).endsWith("Tridex has no scripts");
    assertThat(client.ask("EXEC")).startsWith("-EXECABORT");
  }

  @Test
  void theKeyOfASubcommandIsItsThirdWord() {
    assertThat(client.ask("COMMAND INFO memory|usage"))
        .startsWith("[['memory|usage', :-3, [+readonly], :2, :2, :1, ");
  }
}
