package io.tridex.server.internal.dispatch;

import static io.tridex.server.internal.command.Command.Kind.READ;
import static io.tridex.server.internal.command.Command.Kind.WRITE;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.tridex.server.internal.resp.Reply;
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
}
