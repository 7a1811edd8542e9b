package io.tridex.server;

import static io.tridex.server.Served.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Options;
import io.tridex.Store;
import io.tridex.error.StorageException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the application around a server can do to its threads. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HostFailuresTest {
  private final Set<Thread> earlier = Thread.getAllStackTraces().keySet();
  private volatile boolean storeFails;
  private Served served;
  private Wire client;

  @BeforeEach
  void start(@TempDir Path directory) {
    served =
        new Served(Store.open(directory, Options.defaults().clock(this::now)), Served.ANY_PORT);
    served.store.table(
        "t", KeyType.STRING, Codec.JSON, Index.sorted("i", KeyType.INT, HostFailuresTest::keyOf));
    client = served.connect();
  }

  @AfterEach
  void stop() throws Exception {
    served.close();
  }

  @Test
  void anErrorInAnIndexFunctionFailsOnlyItsCommand() {
    assertThat(pipeline("SET a 1", "TD.PUT t k 1", "GET a", "TD.PUT t k 0"))
        .containsExactly("+OK", "-ERR java.lang.NoClassDefFoundError: gone", "'1'", "+OK");
  }

  @Test
  void aWriteThatRunsOutOfHeapUndoesItsWholeCommit() {
    // A slow machine may give the two writes a commit each.
    List<String> replies = List.of("+OK");
    for (int i = 0; i < 100 && replies.get(0).equals("+OK"); i++) {
      client.ask("DEL a");
      replies = pipeline("SET a 1", "TD.PUT t k 2", "GET a");
    }
    assertThat(replies)
        .map(reply -> reply.split(" ", -1)[0])
        .containsExactly("-OOM", "-OOM", "$-1");
    assertThat(pipeline("MULTI", "SET a 1", "TD.PUT t k 2", "EXEC"))
        .last()
        .asString()
        .startsWith("-");
    assertThat(client.ask("GET a")).isEqualTo("$-1");
    assertThat(client.ask("SET a 1")).isEqualTo("+OK");
  }

  @Test
  void aPopWhoseCommitIsUndoneGetsAnErrorAndItsRecordGoesToTheNext() {
    client.ask("TD.CREATE jobs");
    Wire first = served.connect();
    Wire second = served.connect();
    // A slow machine may give the writes a commit each, and then the first worker keeps its job.
    String reply = "";
    for (int i = 0; i < 100 && !reply.startsWith("-OOM"); i++) {
      first.send("TD.POP jobs @inserted BLOCK 0\r\n");
      await(() -> client.ask("INFO clients").contains("blocked_clients:1"));
      pipeline("TD.PUT jobs a 1", "TD.POP jobs @inserted", "TD.PUT t k 2");
      reply = first.read();
    }
    assertThat(reply).startsWith("-OOM");

    // The client takes a job, the second worker finds none, and then the client's commit fails.
    reply = "";
    for (int i = 0; i < 100 && !reply.startsWith("-OOM"); i++) {
      client.ask("TD.PUT jobs b 1");
      Wire failing = served.connect();
      served.store.transaction(
          () -> {
            first.send("SET holds committer\r\n");
            for (Runnable send :
                List.<Runnable>of(
                    () -> client.send("TD.POP jobs @inserted\r\n"),
                    () -> second.send("TD.POP jobs @inserted BLOCK 200\r\n"),
                    () -> failing.send("TD.PUT t k 2\r\n"))) {
              LockSupport.parkNanos(20_000_000);
              send.run();
            }
            LockSupport.parkNanos(20_000_000);
          });
      first.read();
      failing.read();
      reply = client.read();
      String taken = second.read();
      assertThat(List.of(reply, taken)).containsOnlyOnce("['b', '1']");
    }
    assertThat(reply).startsWith("-OOM");
  }

  @Test
  void waitersThatTheStoreCannotServeGetItsError() {
    client.ask("SET lease 1 EX 1000");
    Wire worker = served.connect();
    worker.send("PING\r\nTD.POP t @inserted BLOCK 0\r\n");
    worker.read();
    await(() -> client.ask("INFO clients").contains("blocked_clients:1"));
    storeFails = true;
    assertThat(client.ask("SET a 1")).isEqualTo("-ERR not now");
    assertThat(client.ask("INFO clients")).contains("blocked_clients:1");
    served.store.rawTable("t").put("job", new byte[] {'0'});
    assertThat(worker.read()).isEqualTo("-ERR not now");
    storeFails = false;
    assertThat(worker.ask("TD.POP t @inserted BLOCK 0")).isEqualTo("['job', '0']");
  }

  @Test
  void writesThatTheStoreRefusesGetErrorsAndLaterOnesSucceed() {
    // With a record that expires, every transaction begins by reading the clock.
    client.ask("SET lease 1 EX 1000");
    storeFails = true;
    assertThat(pipeline("SET a 1", "INCR n", "PING", "MULTI", "INCR n", "EXEC"))
        .containsExactly(
            "-ERR not now",
            "-ERR not now",
            "+PONG",
            "+OK",
            "+QUEUED",
            "-EXECABORT Transaction discarded because of: not now");
    storeFails = false;
    assertThat(pipeline("GET a", "INCR n")).containsExactly("$-1", ":1");
  }

  @Test
  void writesThatTimeOutGetErrorsAndLaterOnesSucceed() throws Exception {
    Store store = Store.inMemory(Options.defaults().writeTimeout(Duration.ofMillis(50)));
    try (Served impatient = new Served(store, Served.ANY_PORT)) {
      List<Wire> clients = List.of(impatient.connect(), impatient.connect());
      store.transaction(
          () -> {
            clients.forEach(each -> each.send("INCR n\r\nINCR n\r\nGET n\r\n"));
            for (Wire each : clients) {
              assertThat(List.of(each.read(), each.read()))
                  .allMatch(reply -> reply.matches("-ERR .*write timeout.*"));
              assertThat(each.read()).isEqualTo("$-1");
            }
          });
      assertThat(clients.get(0).ask("INCR n")).isEqualTo(":1");
    }
  }

  @Test
  void interruptsStopNoThreadAndKeepNoneAwake() {
    for (int n = 1; n <= 50; n++) {
      client.send("INCR n\r\nKEYS n\r\n");
      serverThreads().forEach(Thread::interrupt);
      assertThat(client.read()).isEqualTo(":" + n);
      assertThat(client.read()).isEqualTo("['n']");
    }
    serverThreads().forEach(Thread::interrupt);
    await(() -> serverThreads().noneMatch(Thread::isInterrupted));
  }

  @Test
  void noThreadOutlivesCloseOnAnInterruptedCaller() {
    pipeline("SET a 1", "KEYS *");
    List<Thread> threads = serverThreads().toList();
    assertThat(threads).hasSizeGreaterThanOrEqualTo(3);
    Thread.currentThread().interrupt();
    served.server.close();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(threads).noneMatch(Thread::isAlive);
    assertThat(serverThreads()).isEmpty();
  }

  @Test
  void noThreadOutlivesAStartThatFails() {
    List<Thread> running = serverThreads().toList();
    ServerOptions taken = ServerOptions.defaults().port(served.server.port());
    assertThatThrownBy(() -> Server.start(served.store, taken))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageEndingWith("Address already in use");
    assertThat(serverThreads()).isSubsetOf(running);
  }

  @Test
  void closeEndsInsideATransactionThatAWriteWaitsFor() throws Exception {
    Thread committer =
        serverThreads().filter(t -> t.getName().equals("tridex-committer")).findAny().orElseThrow();
    served.store.transaction(
        () -> {
          client.send("SET late 1\r\n");
          await(
              () ->
                  Stream.of(committer.getStackTrace())
                      .anyMatch(frame -> frame.getMethodName().equals("transaction")));
          served.server.close();
        });
    assertThat(committer.isDaemon()).isTrue();
    committer.join();
    assertThat(client.rest()).isEmpty();
    assertThat(served.store.rawTable("default").size()).isZero();
  }

  private List<String> pipeline(String... commands) {
    client.send(String.join("\r\n", commands) + "\r\n");
    return Stream.of(commands).map(command -> client.read()).toList();
  }

  private Stream<Thread> serverThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> !earlier.contains(thread))
        .filter(thread -> thread.getName().matches("(tridex-(io|committer|worker)|globalEvent).*"));
  }

  private Instant now() {
    if (storeFails && Thread.currentThread().getName().equals("tridex-committer")) {
      throw new StorageException("not now", null);
    }
    return Instant.now();
  }

  private static int keyOf(String json) {
    return switch (json) {
      case "1" -> throw new NoClassDefFoundError("gone");
      case "2" -> throw new OutOfMemoryError("staged");
      default -> 0;
    };
  }
}
