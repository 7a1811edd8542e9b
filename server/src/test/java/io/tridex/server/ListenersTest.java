package io.tridex.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Codec;
import io.tridex.KeyType;
import io.tridex.Subscription;
import io.tridex.Table;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Socket clients beside the application's listeners: each is treated as a thread of its own. */
class ListenersTest {
  @AutoClose private final Served served = new Served();
  private final Wire client = served.connect();
  private final Table<String, String> table = served.store.table("w", KeyType.STRING, Codec.JSON);

  private static String put(String key, int bytes) {
    return Wire.frame("TD.PUT", "w", key, "\"" + "x".repeat(bytes) + "\"");
  }

  @Test
  void aListenerHearsEachWriteOfAClientInOrder() {
    List<String> heard = new CopyOnWriteArrayList<>();
    table.watch(change -> heard.add(change.cause() + " " + change.key() + " " + change.after()));
    client.send(
        "TD.PUT w a 1\nTD.PUT w a 2\nMULTI ATOMIC\nTD.PUT w b 1\nTD.PUT w b {\nEXEC\nTD.PATCH w a {}\nTD.POP w @inserted\n");
    Served.await(() -> heard.size() >= 4);
    assertThat(heard).containsExactly("PUT a 1", "PUT a 2", "PUT a {}", "REMOVE a null");
  }

  @Test
  void aSlowListenerHoldsBackTheWritersOfItsTableAlone() throws IOException {
    Semaphore permits = new Semaphore(0);
    Subscription subscription = table.watch(change -> permits.acquireUninterruptibly());
    Wire writer = served.connect();
    writer.send(put("a", 5 << 20));
    Served.await(() -> table.containsKey("a"));
    assertThat(client.ask("SET other 1")).isEqualTo("+OK");
    // Had that waited too, the listener's second would be over.
    assertThat(subscription.failure()).isNull();
    assertThat(writer.socket.getInputStream().available()).isZero();
    permits.release();
    assertThat(writer.read()).isEqualTo("+OK");
    assertThat(subscription.failure()).isNull();

    writer.send(put("b", 5 << 20));
    assertThat(writer.read()).isEqualTo("+OK");
    assertThat(subscription.failure()).hasMessageContaining("took no change");
    permits.release();
  }

  @Test
  void writesThatShareACommitDoNotAddUpForAListener() {
    table.put("large", "\"" + "x".repeat(33 << 20) + "\"");
    List<String> heard = new CopyOnWriteArrayList<>();
    Subscription subscription = table.watch(change -> heard.add(change.key()));
    // The first rounds warm the code up, so that both writes fit one transaction's time.
    for (int i = 0; i <= 20; i++) {
      client.send("TD.PUT w small 1\nTD.DEL w " + (i == 20 ? "large" : "absent") + "\n");
      client.read();
      client.read();
    }
    Served.await(() -> heard.contains("large") || subscription.failure() != null);
    assertThat(subscription.failure()).isNull();
  }
}
