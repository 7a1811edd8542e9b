package io.tridex.server.internal.admin;

import static io.tridex.server.internal.command.Command.Kind.GREETING;
import static io.tridex.server.internal.command.Command.Kind.WRITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.tridex.Store;
import io.tridex.server.internal.command.Command;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.keys.KeyCommandSet;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.ClientLimits;
import io.tridex.server.internal.session.Session;
import io.tridex.server.internal.session.Sessions;
import io.tridex.server.internal.session.WaitingLines;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SlowLogBoundsTest {
  private static final long SLOW = 10_000_000;

  @AutoClose private final Store store = Store.inMemory();
  private final SlowLog log = new SlowLog();
  private final Session session =
      new Sessions(
              store,
              KeyCommandSet.openTable(store),
              new WaitingLines(),
              ClientLimits.forHeap(1 << 30),
              null)
          .admit("here");

  private static Request request(String line) {
    return new Request(
        Arrays.stream(line.split(" ")).map(word -> word.getBytes(UTF_8)).toArray(byte[][]::new),
        null);
  }

  private void run(Command.Kind kind, String line, long nanos) {
    log.noteIfSlow(session, new Command(0, "any", -1, kind, ""), request(line), nanos);
  }

  private static List<Reply> elements(Reply array) {
    return ((Reply.Aggregate) array).elements();
  }

  private List<String> logged(String line) {
    return elements(log.get(session, request(line))).stream()
        .map(
            call ->
                elements(elements(call).get(3)).stream()
                    .map(word -> new String(((Reply.Bulk) word).bytes(), UTF_8))
                    .collect(joining(" ")))
        .toList();
  }

  @Test
  void onlyTheNewestSlowCommandsAreKept() {
    for (int i = 0; i < 300; i++) {
      run(WRITE, "DEL " + i, SLOW);
      run(WRITE, "DEL fast", SLOW - 1);
    }
    assertThat(log.length(session, request("SLOWLOG LEN"))).isEqualTo(Reply.of(128));
    assertThat(logged("SLOWLOG GET -1")).hasSize(128).startsWith("DEL 299").endsWith("DEL 172");
    assertThat(logged("SLOWLOG GET")).hasSize(10);
    assertThat(logged("SLOWLOG GET 2")).containsExactly("DEL 299", "DEL 298");
  }

  @Test
  void longArgumentsAndListsAreCut() {
    run(WRITE, "SET " + "k".repeat(128) + " " + "v".repeat(1000), SLOW);
    run(WRITE, "DEL" + " k".repeat(31), SLOW);
    run(WRITE, "DEL" + " k".repeat(32), SLOW);
    assertThat(logged("SLOWLOG GET"))
        .containsExactly(
            "DEL" + " k".repeat(30) + " ... (2 more arguments)",
            "DEL" + " k".repeat(31),
            "SET " + "k".repeat(128) + " " + "v".repeat(128) + "... (872 more bytes)");
  }

  @Test
  void noPasswordIsKept() {
    run(GREETING, "AUTH secret", SLOW);
    run(GREETING, "HELLO AUTH secret", SLOW);
    assertThat(logged("SLOWLOG GET"))
        .containsExactly("HELLO (redacted) (redacted)", "AUTH (redacted)");
  }
}
