package io.tridex.server.internal.session;

import io.tridex.server.internal.command.Command;

/** Where each package enters its commands, so that its handlers need not be public. */
public interface CommandList {
  /** Adds a command. {@link Command} tells what the arguments mean. */
  void add(String name, int arity, Command.Kind kind, String syntax, Handler handler);
}
