package io.tridex.server;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Options;
import io.tridex.Store;
import io.tridex.internal.host.Pause;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Any command may be slow on a busy machine, so no test here counts on one being fast. */
class SlowLogTest {
  private final AtomicBoolean sluggish = new AtomicBoolean();

  @AutoClose
  private final Served served =
      new Served(Store.inMemory(Options.defaults().clock(this::now)), Served.ANY_PORT);

  private final Wire client = served.connect();

  private Instant now() {
    if (sluggish.get()) {
      pause(15);
    }
    return Instant.now();
  }

  private static void pause(long millis) {
    for (long end = System.nanoTime() + MILLISECONDS.toNanos(millis); System.nanoTime() < end; ) {
      Pause.nanos(MILLISECONDS.toNanos(1));
    }
  }

  @Test
  void aSlowCommandIsLoggedWithItsClientAndTime() {
    client.ask("CLIENT SETNAME me");
    sluggish.set(true);
    client.ask("TIME");
    sluggish.set(false);
    assertThat(client.ask("SLOWLOG GET -1"))
        .containsPattern(
            "\\[:\\d+, :\\d{10}, :\\d{5,8}, \\['TIME'], '127.0.0.1:%d', 'me']"
                .formatted(client.socket.getLocalPort()));
    assertThat(client.ask("INFO commandstats"))
        .containsPattern("cmdstat_time:calls=1,usec=\\d{5,8},usec_per_call=\\d{5,8}\\.\\d\\d,");
    assertThat(client.ask("LATENCY LATEST")).matches("\\[\\['command', :\\d{10}(, :\\d{2,5}){2}]]");
    assertThat(client.ask("SLOWLOG RESET")).isEqualTo("+OK");
    assertThat(client.ask("SLOWLOG GET -1")).doesNotContain("TIME");
  }

  @Test
  void timeSpentOnAnythingElseIsNotACommandsOwn() {
    client.ask("TD.CREATE t");
    // Until each has once been fast, which none ever is if what comes before it counts.
    Served.await(
        () -> {
          client.ask("SLOWLOG RESET");
          pause(15);
          assertThat(client.ask("TD.POP t @inserted BLOCK 15")).isEqualTo("*-1");
          sluggish.set(true);
          client.send("DBSIZE\r\nTIME\r\nPING\r\n");
          assertThat(List.of(client.read(), client.read(), client.read())).endsWith("+PONG");
          sluggish.set(false);
          return !client.ask("SLOWLOG GET -1").matches(".*(TD.POP|DBSIZE|PING).*");
        });
  }
}
