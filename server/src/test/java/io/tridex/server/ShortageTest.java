package io.tridex.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Other code in the server's JVM takes all of the heap, or all descriptors, for a moment. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
@Timeout(600)
class ShortageTest {
  private static final int ROUNDS = Boolean.getBoolean("tridex.long") ? 60 : 3;
  private static final int CLIENTS = 6;

  @TempDir Path directory;
  private Process host;
  private volatile boolean over;

  @AfterEach
  void stop() throws InterruptedException {
    over = true;
    host.destroyForcibly().waitFor();
  }

  @ParameterizedTest
  @ValueSource(strings = {"heap", "descriptors"})
  void everyClientIsAnsweredInOrderOrDroppedAndTheServerGoesOn(String shortage) throws Exception {
    launch();
    int port = Integer.parseInt(host.inputReader().readLine());
    CountDownLatch served = new CountDownLatch(CLIENTS);
    List<CompletableFuture<Long>> clients = new ArrayList<>();
    for (int i = 0; i < CLIENTS; i++) {
      int id = i;
      clients.add(
          CompletableFuture.supplyAsync(
              () -> count(port, id, served), task -> new Thread(task).start()));
    }
    served.await();
    for (int round = 0; round < ROUNDS; round++) {
      host.getOutputStream().write((shortage + "\n").getBytes(UTF_8));
      host.getOutputStream().flush();
      assertThat(host.inputReader().readLine()).isEqualTo("over");
      Thread.sleep(600);
    }
    over = true;

    try (Wire client = new Wire(port)) {
      for (int id = 0; id < CLIENTS; id++) {
        long acknowledged = clients.get(id).get();
        assertThat(Long.parseLong(client.ask("GET n" + id).replace("'", "")))
            .isGreaterThanOrEqualTo(acknowledged);
      }
      // The JVM can break a call site for good in a full heap, and the store then stops writing.
      assertThat(client.ask("INCR after"))
          .matches(shortage.equals("heap") ? ":1|-ERR The store takes no more writes.*" : ":1");
      assertThat(client.ask("KEYS n0")).isEqualTo("['n0']");
      for (int i = 0; i < 300 && !isAlone(client); i++) {
        Thread.sleep(100);
      }
      assertThat(isAlone(client)).as("the sessions of dropped clients have ended").isTrue();
    }
    host.getOutputStream().close();
    assertThat(host.waitFor(60, SECONDS))
        .as("%s", Files.readString(directory.resolve("errors")))
        .isTrue();
    assertThat(directory.resolve("errors"))
        .content()
        .contains("The server met a failure")
        .doesNotContainPattern("(in|from) thread \"tridex-(io|committer|worker)");
    assertThat(host.exitValue()).isZero();
  }

  /** Uses every lane, on connections that are short for even ids. Returns the last count. */
  private long count(int port, int id, CountDownLatch served) {
    long acknowledged = 0;
    for (int visits = 0; !over && visits < 20_000; visits++) {
      try (Wire client = new Wire(port)) {
        for (int n = 0; !over && (id % 2 == 1 || n < 20); n++) {
          client.send("INCR n%d\r\nECHO %d\r\nKEYS none\r\n".formatted(id, n));
          String count = client.read();
          if (!count.startsWith("-")) {
            assertThat(number(count)).isGreaterThan(acknowledged);
            acknowledged = number(count);
          }
          assertThat(client.read()).matches("'" + n + "'|-.*");
          assertThat(client.read()).matches("\\[]|-.*");
          if (visits == 0 && n == 0) {
            served.countDown();
          }
        }
      } catch (IOException | UncheckedIOException dropped) {
        assertThat(dropped.getCause() instanceof SocketTimeoutException)
            .as("client %d waited for half a minute", id)
            .isFalse();
      }
    }
    return acknowledged;
  }

  private static boolean isAlone(Wire client) {
    return client.ask("INFO clients").contains("connected_clients:1\r\n");
  }

  private static long number(String reply) {
    assertThat(reply).startsWith(":");
    return Long.parseLong(reply.substring(1));
  }

  /** An open jar needs no descriptor to give a class. A class that fails to load stays lost. */
  private String jars() {
    List<String> jars = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(":", -1)) {
      if (Files.isDirectory(Path.of(entry)) && !entry.isEmpty()) {
        String jar = directory.resolve(jars.size() + ".jar").toString();
        ToolProvider tool = ToolProvider.findFirst("jar").orElseThrow();
        assertThat(tool.run(System.out, System.err, "cf0", jar, "-C", entry, "io")).isZero();
        jars.add(jar);
      } else {
        jars.add(entry);
      }
    }
    return String.join(":", jars);
  }

  private void launch() throws IOException {
    host =
        new ProcessBuilder(
                "sh",
                "-c",
                "ulimit -n 400 && exec \"$@\"",
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx48m",
                "-XX:+UseSerialGC",
                "-XX:ActiveProcessorCount=4",
                "-cp",
                jars(),
                TroubledHost.class.getName(),
                directory.resolve("store").toString())
            .redirectError(directory.resolve("errors").toFile())
            .start();
  }
}
