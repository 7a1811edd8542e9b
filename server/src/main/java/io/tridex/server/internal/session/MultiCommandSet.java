package io.tridex.server.internal.session;

import static io.tridex.server.internal.command.Command.Kind.COMMIT;
import static io.tridex.server.internal.command.Command.Kind.CONTROL;
import static io.tridex.server.internal.command.Command.Kind.READ;

/** The commands that steer a session's transaction. */
public final class MultiCommandSet {
  private final Handler runner;

  /** Takes what runs a queued request of any command, and turns its failure into the reply. */
  public MultiCommandSet(Handler runner) {
    this.runner = runner;
  }

  public void addTo(CommandList list) {
    list.add("multi", -1, CONTROL, "[ATOMIC]", (session, request) -> session.multi.begin(request));
    list.add("exec", 1, COMMIT, "", (session, request) -> session.multi.execute(session, runner));
    list.add("discard", 1, CONTROL, "", (session, request) -> session.multi.discard());
    list.add(
        "watch",
        -2,
        CONTROL,
        "key [key ...]",
        (session, request) -> session.watch(session.keys(), request, 1, request::bytes));
    list.add("unwatch", 1, READ, "", (session, request) -> session.multi.unwatch());
  }
}
