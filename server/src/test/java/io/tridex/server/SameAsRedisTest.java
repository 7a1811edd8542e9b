package io.tridex.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.SkipExecutionHook;

/** Two clients send the same commands to Tridex and to a real redis-server. */
@AddLifecycleHook(LongProfile.class)
@AddLifecycleHook(SameAsRedisTest.NeedsRedis.class)
class SameAsRedisTest {
  static final class NeedsRedis implements SkipExecutionHook {
    @Override
    public SkipResult shouldBeSkipped(LifecycleContext context) {
      try {
        new ProcessBuilder("redis-server", "--version").start().onExit().join();
        return SkipResult.doNotSkip();
      } catch (IOException e) {
        String reason = "redis-server is not installed, so replies are not compared with Redis";
        System.err.println(reason);
        return SkipResult.skip(reason);
      }
    }
  }

  record Step(int client, List<String> words) {}

  private Process redis;
  private int redisPort;
  private Served tridex;

  @BeforeProperty
  void start() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      redisPort = free.getLocalPort();
    }
    String flags = "--bind 127.0.0.1 --databases 1 --proto-max-bulk-len 67108864 --port ";
    redis =
        new ProcessBuilder(("redis-server " + flags + redisPort + " --save ").split(" ", -1))
            .start();
    BufferedReader log = redis.inputReader();
    assertThat(log.lines().anyMatch(line -> line.contains("Ready to accept"))).isTrue();
    tridex = new Served();
  }

  @AfterProperty
  void stop() throws IOException, InterruptedException {
    redis.destroyForcibly().waitFor();
    tridex.close();
  }

  @Provide
  Arbitrary<List<Step>> scripts() {
    return steps().list().ofMaxSize(120);
  }

  private static Arbitrary<Step> steps() {
    return Combinators.combine(Arbitraries.of(0, 0, 0, 1), PlainCommands.any()).as(Step::new);
  }

  @Property(tries = 1000, seed = "20260101")
  void repliesAreEqual(@ForAll("scripts") List<Step> script, @ForAll boolean resp3)
      throws IOException {
    assertThat(replies(tridex.server.port(), script, resp3))
        .containsExactlyElementsOf(replies(redisPort, script, resp3));
  }

  @Provide
  Arbitrary<List<Step>> longScripts() {
    // Redis also counts the keys that SCAN passes to filter by TYPE, and a GETEX that then fails.
    return steps()
        .filter(step -> !String.join(" ", step.words).matches("(?s)SCAN.*TYPE.*|GETEX.*XAT .{1,2}"))
        .list()
        .ofSize(5000);
  }

  @Property(
      tries = 2,
      seed = "20260102",
      shrinking = ShrinkingMode.OFF,
      edgeCases = EdgeCasesMode.NONE)
  void countsAreEqual(@ForAll("longScripts") List<Step> script) throws IOException {
    assertThat(counts(tridex.server.port(), script))
        .hasSizeGreaterThan(50)
        .containsExactlyInAnyOrderElementsOf(counts(redisPort, script));
  }

  private static List<String> counts(int port, List<Step> script) throws IOException {
    replies(port, script, false);
    try (Wire client = new Wire(port)) {
      return client
          .ask("INFO ALL")
          .lines()
          .filter(line -> line.matches("(cmdstat_|errorstat_|keyspace_|total_error|db0).*"))
          .map(line -> line.replaceAll(",(usec|usec_per_call|avg_ttl)=[^,]*", ""))
          .toList();
    }
  }

  @Example
  void noCommandOfRedisIsCalledUnknown() throws IOException {
    try (Wire real = new Wire(redisPort)) {
      List<String> names =
          Pattern.compile("'(.*?)'")
              .matcher(real.ask("COMMAND LIST"))
              .results()
              .map(name -> name.group(1))
              .toList();
      assertThat(names).contains("evalsha", "config|set");
      Wire client = tridex.connect();
      for (String name : names) {
        // Help refuses a name as running it would, and runs nothing.
        assertThat(client.ask("TD.HELP " + name.replace('|', ' ')))
            .as(name)
            .matches("\\[.*|-ERR unsupported command .*|-ERR This instance has cluster .*");
      }
    }
  }

  @Example
  void probesAndMonitorsGetTheSameReplies() throws IOException {
    List<Step> script =
        """
        CLUSTER INFO
        READONLY
        WAITAOF 0 0 0
        HEXPIRE h 1 FIELDS 1 f
        CLIENT MAINT_NOTIFICATIONS ON
        config|set a b
        SLOWLOG
        SLOWLOG RESET
        SLOWLOG GET -2
        SLOWLOG GET x
        SLOWLOG GET 0
        SLOWLOG WHAT
        MEMORY USAGE absent SAMPLES 0
        MEMORY USAGE absent SAMPLES
        MEMORY USAGE absent SAMPLES -1
        MEMORY USAGE absent SAMPLES x
        MEMORY USAGE absent x 1
        MEMORY USAGE
        CONFIG GET slowlog-log-slower-than
        CONFIG GET slowlog-max-len
        INFO keyspace
        """
            .lines()
            .map(line -> new Step(0, List.of(line.split(" "))))
            .toList();
    repliesAreEqual(script, false);
    repliesAreEqual(script, true);
  }

  private static List<String> replies(int port, List<Step> script, boolean resp3)
      throws IOException {
    try (Wire first = new Wire(port);
        Wire second = new Wire(port)) {
      List<Wire> clients = List.of(first, second);
      clients.forEach(client -> client.ask(resp3 ? "HELLO 3" : "FLUSHALL"));
      first.ask("FLUSHALL");
      return script.stream()
          .map(step -> step + " gave " + comparable(step, clients.get(step.client)))
          .toList();
    }
  }

  /** Keys come in another order, so a list of them is sorted. */
  private static String comparable(Step step, Wire client) {
    String reply = client.call(step.words.toArray(String[]::new));
    String name = step.words.get(0);
    boolean listsKeys = name.matches("KEYS|SCAN");
    if (listsKeys && reply.equals("+QUEUED")) {
      // Inside EXEC the order could not be set aside, so this transaction ends here.
      return client.ask("DISCARD");
    } else if (!listsKeys || reply.startsWith("-")) {
      return reply;
    }
    String[] keys = reply.replaceAll("^\\[('0', \\[)?|(?<=['\\[])]+$", "").split(", ", -1);
    Arrays.sort(keys);
    return Arrays.toString(keys);
  }
}
