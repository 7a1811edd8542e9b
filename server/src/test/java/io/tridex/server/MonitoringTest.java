package io.tridex.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Options;
import io.tridex.Store;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** INFO and MEMORY USAGE. {@link SameAsRedisTest} compares the counts of the plain commands. */
class MonitoringTest {
  private final AtomicLong millis = new AtomicLong(1_800_000_000_000L);

  @AutoClose
  private final Served served =
      new Served(
          Store.inMemory(Options.defaults().clock(() -> Instant.ofEpochMilli(millis.get()))),
          Served.ANY_PORT);

  private final Wire client = served.connect();

  private String info(String field) {
    return Pattern.compile("(?m)^" + Pattern.quote(field) + ":(.*)")
        .matcher(client.ask("INFO ALL"))
        .results()
        .map(line -> line.group(1))
        .findFirst()
        .orElse("no line");
  }

  @Test
  void theKeyspaceFollowsExpiry() {
    assertThat(info("db0")).isEqualTo("no line");
    client.ask("SET a 1");
    client.ask("SET b 1 PX 1000");
    client.ask("SET c 1 PX 5000");
    assertThat(info("db0")).isEqualTo("keys=3,expires=2,avg_ttl=3000");
    millis.addAndGet(1000);
    assertThat(info("db0")).isEqualTo("keys=2,expires=1,avg_ttl=4000");
    client.ask("DEL c");
    assertThat(info("db0")).isEqualTo("keys=1,expires=0,avg_ttl=0");
    assertThat(info("expired_keys")).isEqualTo("1");
  }

  @Test
  void tablesAreListedAndTheirNamesForgeNothing() {
    String name = "t\r\ndb0:keys=7,x %";
    client.call("TD.CREATE", name);
    client.call("TD.PUT", name, "k", "{}", "PX", "70");
    assertThat(info("table_t%0D%0Adb0%3Akeys%3D7%2Cx+%25"))
        .matches("records=1,expires=1,avg_ttl=70,expired=0,live_bytes=[1-9]\\d*");
    assertThat(info("db0")).isEqualTo("no line");
  }

  @Test
  void sectionsComeAsAskedFor() {
    assertThat(client.ask("INFO")).contains("# Tables", "# Errorstats").doesNotContain("cmdstat");
    assertThat(client.ask("INFO default commandstats")).contains("# Server", "cmdstat_info:");
    assertThat(client.ask("INFO Cluster")).isEqualTo("'# Cluster\r\ncluster_enabled:0\r\n'");
  }

  @Test
  void readsOfRecordsAreHitsAndMisses() {
    client.ask("TD.CREATE t");
    client.ask("TD.PUT t a {}");
    client.ask("TD.PUT t get {} XX");
    client.ask("TD.PUT t a {} GET");
    client.ask("TD.GET t a");
    client.ask("TD.MGET t a b c");
    client.ask("TD.PTTL t b");
    client.ask("TD.GET absent a");
    assertThat(List.of(info("keyspace_hits"), info("keyspace_misses"))).containsExactly("3", "3");
    assertThat(info("cmdstat_td.get")).matches("calls=2,.*,rejected_calls=0,failed_calls=1");
  }

  @Test
  void aPipelineCountsForItsOwnInfoAndForOthers() {
    client.send("GET a\r\nGET a\r\nSET a 1\r\nGET a\r\nGET a\r\nINFO ALL\r\nSET a 2\r\n");
    assertThat(Stream.generate(client::read).limit(7).toList().get(5))
        .contains("cmdstat_get:calls=4,", "cmdstat_set:calls=1,", "hits:2\r", "misses:2\r");
    assertThat(served.connect().ask("INFO commandstats")).contains("cmdstat_set:calls=2,");
    client.ask("GET a");
    assertThat(served.connect().ask("INFO ALL")).contains("cmdstat_get:calls=5,", "hits:3\r");
  }

  @Test
  void infoInATransactionSeesTheCommandsBeforeIt() {
    client.ask("MULTI");
    client.ask("GET a");
    client.ask("INFO ALL");
    assertThat(client.ask("EXEC")).contains("cmdstat_get:calls=1,", "keyspace_misses:1\r");
  }

  @Test
  void streamedValuesCountOnce() {
    client.call("SET", "large", "x".repeat(100_000));
    List<String> words = new ArrayList<>(List.of("MGET", "absent"));
    words.addAll(Collections.nCopies(30, "large"));
    client.call(words.toArray(String[]::new));
    assertThat(List.of(info("keyspace_hits"), info("keyspace_misses"))).containsExactly("30", "1");
  }

  @Test
  void memoryUsageIsNearWhatTheStoreTakes() {
    client.ask("SET key:0 " + "x".repeat(100));
    long usage = Long.parseLong(client.ask("MEMORY USAGE key:0 SAMPLES 5").substring(1));
    long logged = served.store.stats().liveBytes();
    assertThat(usage).isBetween(logged, logged + 32);
    client.ask("APPEND key:0 " + "x".repeat(1000));
    assertThat(client.ask("MEMORY USAGE key:0")).isEqualTo(":" + (usage + 1000));
  }
}
