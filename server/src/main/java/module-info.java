/** Serves a Tridex store to Redis clients, and holds the command line. */
module io.tridex.server {
  requires transitive io.tridex;

  // Only to compile: the jar has its own copy of Netty.
  requires static io.netty.buffer;
  requires static io.netty.codec;
  requires static io.netty.common;
  requires static io.netty.handler;
  requires static io.netty.transport;
  requires static io.netty.transport.classes.epoll;
  requires static io.netty.transport.unix.common;

  // What that copy needs.
  requires java.logging;
  requires jdk.unsupported;

  // For the command line.
  requires info.picocli;
  requires me.tongfei.progressbar;
  requires org.apache.commons.csv;
  requires org.jline.terminal;

  exports io.tridex.cli;
  exports io.tridex.server;

  opens io.tridex.cli to
      info.picocli;
  opens io.tridex.cli.internal.cell to
      info.picocli;
  opens io.tridex.cli.internal.input to
      info.picocli;
  opens io.tridex.cli.internal.load to
      info.picocli;
  opens io.tridex.cli.internal.print to
      info.picocli;
  opens io.tridex.cli.internal.remote to
      info.picocli;
}
