package io.tridex.server.internal.dispatch;

import static io.tridex.server.internal.command.Command.Kind.READ;
import static io.tridex.server.internal.command.Command.Kind.WRITE;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.tridex.server.internal.resp.Reply;
import java.util.List;
import org.junit.jupiter.api.Test;

class CommandTableTest {
  @Test
  void noCommandCanTakeTheNameOfAnother() {
    CommandTable table = new CommandTable();
    table.add("get", 2, READ, "key", (session, request) -> Reply.NULL);
    assertThatIllegalStateException()
        .isThrownBy(() -> table.add("get", 1, WRITE, "", (session, request) -> Reply.OK))
        .withMessage("Two commands are named get");
  }

  @Test
  void onlyTheCaseOfLettersIsIgnored() {
    CommandTable table = new CommandTable();
    table.add("td.get", 3, READ, "table key", (session, request) -> Reply.NULL);
    assertThat(table.find("Td.gET".getBytes(US_ASCII), null)).isNotNull();
    // The first has the same hash, since a dot and a shift-out differ as the cases of a letter do.
    for (String other : List.of("td\016get", "td.ge", "td.get\0", "")) {
      assertThat(table.find(other.getBytes(US_ASCII), null)).as(other).isNull();
    }
  }
}
