package io.tridex.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.tridex.Codec;
import io.tridex.Index;
import io.tridex.KeyType;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.server.internal.session.ClientLimits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockingPopTest {
  private static final String POP = "TD.POP jobs @inserted BLOCK 0";

  @AutoClose
  private final Served served =
      new Served(Store.inMemory(), Served.ANY_PORT, ClientLimits.forHeap(16 << 20));

  private final Wire client = served.connect();
  private final Table<String, String> jobs =
      served.store.table(
          "jobs", KeyType.STRING, Codec.JSON, Index.hashed("q", KeyType.STRING, "q"));

  private int blocked() {
    return Integer.parseInt(
        client.ask("INFO clients").replaceFirst("(?s).*blocked_clients:(\\d+).*", "$1"));
  }

  private Wire waiting(String commands) {
    int before = blocked();
    Wire worker = served.connect();
    worker.send(commands + "\n");
    Served.await(() -> blocked() > before);
    return worker;
  }

  @Test
  void waitersAreServedInOrderWhateverTheyAskFor() {
    Wire other = waiting("TD.POP jobs q EQ other BLOCK 0");
    List<Wire> workers =
        Stream.of(POP, "TD.POP jobs q EQ x BLOCK 0", POP, "TD.POP jobs q IN 1 x BLOCK 0", POP)
            .map(this::waiting)
            .toList();
    served.store.transaction(
        () -> IntStream.range(0, 4).forEach(i -> jobs.put("j" + i, "{\"q\":\"x\"}")));
    for (int i = 0; i < 4; i++) {
      assertThat(workers.get(i).read()).startsWith("['j" + i + "'");
    }
    client.ask("TD.PUT jobs last {\"q\":\"other\"}");
    assertThat(other.read()).startsWith("['last'");
    assertThat(blocked()).isOne();
  }

  @ParameterizedTest
  @ValueSource(strings = {"TD.POP jobs @inserted", "MULTI\nTD.POP jobs @inserted\nEXEC"})
  void aNewcomerDoesNotOvertake(String pop) {
    Wire worker = waiting(POP);
    client.send("TD.PUT jobs a 1\n" + pop + "\n");
    assertThat(worker.read()).isEqualTo("['a', '1']");
  }

  @Test
  void aRecordIsTakenInTheCommitThatBringsIt() {
    Wire worker = waiting("TD.POP jobs @inserted LIMIT 5 BLOCK 0");
    long commit = served.store.stats().lastCommit();
    client.ask("TD.PUT jobs a 1");
    assertThat(worker.read()).isEqualTo("['a', '1']");
    assertThat(served.store.stats().lastCommit()).isEqualTo(commit + 1);
  }

  @Test
  void aWaiterSeesNothingOfATransactionButItsResult() {
    Wire worker = waiting(POP);
    client.send("MULTI\nTD.PUT jobs a 1\n" + POP + "\n" + POP + "\nEXEC\n");
    assertThat(Stream.generate(client::read).limit(5).toList()).endsWith("[+OK, ['a', '1'], *-1]");
    client.send("MULTI ATOMIC\nTD.PUT jobs b 1\nTD.PUT jobs c {\nEXEC\nTD.PUT jobs d 1\n");
    assertThat(worker.read()).isEqualTo("['d', '1']");
  }

  @Test
  void anUpdateThatMakesARecordMatchEndsTheWait() {
    jobs.put("a", "{}");
    Wire worker = waiting("TD.POP jobs @inserted AND q EQ x BLOCK 0");
    client.ask("TD.PATCH jobs a {\"q\":\"x\"}");
    assertThat(worker.read()).startsWith("['a'");
    Wire plain = waiting("TD.POP default @inserted BLOCK 0");
    client.ask("SET k v");
    assertThat(plain.read()).isEqualTo("['k', 'v']");
  }

  @Test
  void aPipelineIsAnsweredUpToTheWaitAndGoesOnAfterIt() {
    Wire worker = waiting("SET before 1\n" + POP + "\nSET after 1\nPING");
    assertThat(worker.read()).isEqualTo("+OK");
    assertThat(client.ask("EXISTS after")).isEqualTo(":0");
    jobs.put("a", "1");
    assertThat(List.of(worker.read(), worker.read(), worker.read()))
        .containsExactly("['a', '1']", "+OK", "+PONG");
  }

  @Test
  void theTimeEndsAWaitEvenWhileTheApplicationWrites() {
    assertThat(client.ask("TD.POP jobs @inserted BLOCK 1")).isEqualTo("*-1");
    Wire worker = waiting("TD.POP jobs @inserted BLOCK 1000");
    served.store.transaction(
        () -> {
          jobs.put("a", "1");
          assertThat(worker.read()).isEqualTo("*-1");
        });
    assertThat(client.ask("TD.POP jobs @inserted BLOCK " + Long.MAX_VALUE)).isEqualTo("['a', '1']");
    assertThat(client.ask("TD.POP jobs @inserted LIMIT 0 BLOCK 0")).isEqualTo("[]");
    assertThat(client.ask("TD.POP jobs @inserted BLOCK -1")).contains("must be positive");
    assertThat(blocked()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100_000})
  void aClientThatHasGoneTakesNothing(int pingsBehind) throws IOException {
    Wire closed = waiting(POP + "\nPING".repeat(pingsBehind));
    Wire reset = waiting(POP);
    Wire halfClosed = waiting(POP + "\n" + POP);
    closed.close();
    reset.socket.setSoLinger(true, 0);
    reset.close();
    Served.await(() -> blocked() == 1);
    served.store.transaction(
        () -> {
          jobs.put("a", "1");
          assertThatCode(halfClosed.socket::shutdownOutput).doesNotThrowAnyException();
          assertThat(halfClosed.read()).isEqualTo("*-1");
        });
    assertThat(halfClosed.rest()).isEqualTo("*-1\r\n");
    assertThat(client.ask(POP)).isEqualTo("['a', '1']");
    Served.await(() -> client.ask("INFO clients").contains("connected_clients:1\r"));
  }

  @Test
  void noRecordIsLostBetweenATimeoutOrADepartureAndItsPop() throws Exception {
    List<String> taken = new CopyOnWriteArrayList<>();
    List<Callable<Object>> parties = new ArrayList<>();
    for (String millis : List.of("1", "1", "0", "0")) {
      parties.add(
          () -> {
            for (int i = 0; i < 300; i++) {
              try (Wire worker = new Wire(served.server.port())) {
                worker.send("TD.POP jobs @inserted BLOCK " + millis + "\n");
                if (millis.equals("0")) {
                  LockSupport.parkNanos(i * 3000L);
                  worker.socket.shutdownOutput();
                }
                taken.add(worker.read());
              }
            }
            return millis;
          });
    }
    parties.add(
        () -> {
          for (int i = 0; i < 400; i++) {
            jobs.put("j" + i, "1");
            LockSupport.parkNanos(i * 4000L);
          }
          return jobs;
        });
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      for (Future<Object> party : threads.invokeAll(parties)) {
        party.get();
      }
    } finally {
      threads.shutdown();
    }
    jobs.inserted().keys().forEach(key -> taken.add("['" + key + "', '1']"));
    assertThat(taken)
        .filteredOn(reply -> !reply.equals("*-1"))
        .hasSize(400)
        .doesNotHaveDuplicates();
    assertThat(blocked()).isZero();
  }

  @Test
  void tooMuchInputBehindAWaitEndsIt() {
    Wire worker = waiting(POP);
    worker.send(Wire.frame("SET", "k", "v".repeat(300_000)).repeat(4));
    assertThat(worker.read()).isEqualTo("*-1");
    assertThat(worker.read()).isEqualTo("+OK");
  }

  @Test
  void droppingWhatIsWaitedOnIsAnError() {
    Wire onIndex = waiting("TD.POP jobs q EQ x BLOCK 0");
    Wire onTable = waiting(POP);
    served.store.dropIndex("jobs", "q");
    assertThat(onIndex.read()).startsWith("-ERR").contains("'q'");
    served.store.dropTable("jobs");
    assertThat(onTable.read()).startsWith("-ERR").contains("'jobs'");
    client.ask("TD.CREATE jobs");
    Wire again = waiting(POP);
    client.ask("TD.PUT jobs a 1");
    assertThat(again.read()).isEqualTo("['a', '1']");
  }

  @Test
  void waitersHoldNoThreadAndAreAnsweredAtTheEnd() throws IOException {
    List<Wire> workers = Stream.generate(() -> waiting(POP)).limit(200).toList();
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> thread.getName().startsWith("tridex-"))
        .hasSizeLessThan(100);
    served.server.close();
    for (Wire worker : workers) {
      assertThat(worker.rest()).isEqualTo("*-1\r\n");
    }
  }
}
