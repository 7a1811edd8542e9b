package io.tridex.server.internal.session;

import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.resp.Reply;

/** What a command does. One handler serves all clients, on any number of threads. */
public interface Handler {
  /** Carries a request out, or throws and changes nothing. */
  Reply run(Session session, Request request);
}
