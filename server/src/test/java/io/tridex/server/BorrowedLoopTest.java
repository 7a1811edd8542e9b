package io.tridex.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tridex.Durability;
import io.tridex.Options;
import io.tridex.Store;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** With one event loop and fast unforced commits, the committer serves the sockets too. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BorrowedLoopTest {
  private final Set<Thread> earlier = Thread.getAllStackTraces().keySet();

  @AutoClose
  private final Served served =
      new Served(Store.inMemory(Options.defaults().durability(Durability.ASYNC)), Served.ANY_PORT);

  private final Wire writer = served.connect();
  private final Wire reader = served.connect();
  private final List<Thread> threads =
      Thread.getAllStackTraces().keySet().stream()
          .filter(thread -> !earlier.contains(thread))
          .filter(thread -> thread.getName().matches("tridex-(io-.*|committer)"))
          .toList();

  @BeforeEach
  void needsOneLoop() {
    assumeTrue(threads.size() == 2, "With more cores there are more loops, and none is lent");
  }

  private boolean isLent() {
    return threads.stream()
        .flatMap(thread -> Stream.of(thread.getStackTrace()))
        .anyMatch(frame -> frame.getMethodName().equals("turn"));
  }

  private void writeUntilLent() {
    do {
      IntStream.range(0, 50).forEach(i -> writer.ask("INCR busy"));
    } while (!isLent());
  }

  @Test
  void readsGoOnWhileTheBorrowerWaitsForTheWriteLock() {
    for (int round = 0; round < 5; round++) {
      String key = "k" + round;
      writeUntilLent();
      served.store.transaction(
          () -> {
            writer.send("SET " + key + " 1\r\n");
            for (int i = 0; i < 50; i++) {
              assertThat(reader.ask("GET " + key)).isEqualTo("$-1");
            }
          });
      assertThat(writer.read()).isEqualTo("+OK");
    }
  }

  @Test
  void everyClientIsAnsweredInOrderWhileTheLoopChangesHands() {
    List<CompletableFuture<Void>> clients =
        IntStream.range(0, 4)
            .mapToObj(
                number -> {
                  Wire client = served.connect();
                  return CompletableFuture.runAsync(
                      () -> count(client, "n" + number), task -> new Thread(task).start());
                })
            .toList();
    while (!clients.stream().allMatch(CompletableFuture::isDone)) {
      served.store.transaction(() -> LockSupport.parkNanos(5_000_000));
      LockSupport.parkNanos(10_000_000);
    }
    clients.forEach(CompletableFuture::join);
  }

  private static void count(Wire client, String key) {
    for (int i = 1; i <= 3000; i++) {
      client.send("INCR " + key + "\r\nGET " + key + "\r\n");
      assertThat(client.read() + client.read()).isEqualTo(":" + i + "'" + i + "'");
    }
  }

  @Test
  void theLoopGoesHomeWhenWritesCease() {
    writeUntilLent();
    while (threads.stream().noneMatch(thread -> thread.getState() == Thread.State.WAITING)) {
      assertThat(reader.ask("PING")).isEqualTo("+PONG");
    }
    assertThat(isLent()).isFalse();
  }

  @Test
  void closingEndsBothThreads() {
    writeUntilLent();
    served.server.close();
    assertThat(threads).noneMatch(Thread::isAlive);
  }
}
