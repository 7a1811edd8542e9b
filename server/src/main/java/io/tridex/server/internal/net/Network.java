package io.tridex.server.internal.net;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.buffer.PooledByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelOption;
import io.netty.channel.ServerChannel;
import io.netty.channel.socket.DuplexChannelConfig;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import io.tridex.internal.host.Warnings;
import io.tridex.server.internal.dispatch.Dispatcher;
import io.tridex.server.internal.session.ClientLimits;
import io.tridex.server.internal.session.MemoryBudget;
import io.tridex.server.internal.session.Session;
import io.tridex.server.internal.session.Sessions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The listening sockets and event loops of one server, from the first bind to the last thread. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing waits for the threads instead.
public final class Network implements AutoCloseable {
  /** How long clients get to take their last replies. */
  private static final long GRACE_NANOS = SECONDS.toNanos(5);

  private final Transport transport = Transport.best();
  private final Sessions sessions;
  private final Dispatcher dispatcher;
  private final ClientLimits limits;
  private final MemoryBudget budget;
  private final Lanes lanes;
  private final List<Loop> loops = new CopyOnWriteArrayList<>();
  private final List<Thread> loopThreads = new CopyOnWriteArrayList<>();
  private final AtomicInteger accepted = new AtomicInteger();
  private final Setbacks closing = new Setbacks("The heap was full while the server closed");
  private @Nullable Path socketFile;

  /** Takes no thread or descriptor yet, so that {@link #close} can undo a start that fails. */
  public Network(
      Sessions sessions,
      Dispatcher dispatcher,
      Lanes lanes,
      ClientLimits limits,
      MemoryBudget budget) {
    this.sessions = sessions;
    this.dispatcher = dispatcher;
    this.limits = limits;
    this.budget = budget;
    this.lanes = lanes;
  }

  /** Starts the threads. */
  public void start() throws IOException {
    EarlyClasses.initialize();
    // The other half of the cores is left to the committer, the store's upkeep and the collector.
    int threads = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
    try {
      for (int i = 1; i <= threads; i++) {
        loops.add(new Loop("tridex-io-" + i, transport.handlers(), loopThreads));
      }
    } catch (ChannelException | IllegalStateException e) {
      throw failure(e);
    }
    loops.forEach(Loop::drain);
    lanes.committer.start(loops);
  }

  /** Listens on TCP, and returns the address with the port that it got. */
  public InetSocketAddress listen(InetSocketAddress address, @Nullable SslContext tls)
      throws IOException {
    return (InetSocketAddress) bind(transport.tcp(), address, tls).localAddress();
  }

  /** Listens on a Unix socket. */
  public void listen(Path socket) throws IOException {
    SocketFile.create(
        socket, path -> bind(transport.unix(), transport.unixAddress().apply(path), null));
    socketFile = socket;
  }

  private Channel bind(
      Supplier<ServerChannel> type, SocketAddress address, @Nullable SslContext tls)
      throws IOException {
    Channel listener;
    try {
      listener = type.get();
    } catch (ChannelException e) {
      throw failure(e);
    }
    Loop loop = loops.get(0);
    try {
      Acceptor acceptor = new Acceptor(listener, loop.setbacks, channel -> handOver(channel, tls));
      listener.pipeline().addLast(acceptor);
      await(loop.register(listener));
      loop.acceptors.add(acceptor);
    } catch (IOException | RuntimeException | Error e) {
      listener.unsafe().closeForcibly();
      throw e;
    }
    await(listener.bind(address));
    return listener;
  }

  private static void await(ChannelFuture step) throws IOException {
    if (!step.awaitUninterruptibly(30, SECONDS)) {
      throw new IOException("the event loop does not answer");
    } else if (!step.isSuccess()) {
      throw failure(step.cause());
    }
  }

  private static IOException failure(Throwable cause) {
    Throwable root = cause.getCause() == null ? cause : cause.getCause();
    // The native transport puts the system call and its error number before the reason.
    return new IOException(
        String.valueOf(root.getMessage()).replaceFirst("^\\w+\\(.*: ", ""), cause);
  }

  private void handOver(Channel channel, @Nullable SslContext tls) {
    Loop loop = loops.get(Math.floorMod(accepted.getAndIncrement(), loops.size()));
    loop.execute(
        () -> {
          try {
            accept(loop, channel, tls);
          } catch (RuntimeException | Error e) {
            loop.setbacks.note(e);
            channel.unsafe().closeForcibly();
          }
        });
  }

  private void accept(Loop loop, Channel channel, @Nullable SslContext tls) {
    channel.config().setAllocator(PooledByteBufAllocator.DEFAULT);
    // A script may send its commands, close its end, and only then read.
    ((DuplexChannelConfig) channel.config()).setAllowHalfClosure(true);
    String address = "unix";
    if (channel.remoteAddress() instanceof InetSocketAddress remote) {
      address = NetUtil.toSocketAddressString(remote);
      // Frees the place of a client whose machine has gone.
      channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
    }
    // On its own loop this is done at once, and nothing is read before the handlers are in place.
    ChannelFuture registered = loop.register(channel);
    if (!registered.isSuccess()) {
      throw new IllegalStateException("Cannot watch a client's socket", registered.cause());
    }
    Session session = sessions.admit(address);
    if (session == null) {
      String refusal = tls == null ? "-ERR max number of clients reached\r\n" : "";
      channel
          .writeAndFlush(Unpooled.copiedBuffer(refusal, US_ASCII))
          .addListener(ChannelFutureListener.CLOSE);
      return;
    }
    try {
      if (tls != null) {
        SslHandler handler = tls.newHandler(channel.alloc());
        handler.setCloseNotifyReadTimeoutMillis(Connection.LINGER_MILLIS);
        channel.pipeline().addLast(handler);
      }
      Connection connection = new Connection(channel, session, dispatcher, lanes, budget, limits);
      channel.pipeline().addLast(connection).read();
      loop.connections.add(connection);
    } catch (RuntimeException | Error e) {
      session.close();
      throw e;
    }
  }

  /** Stops listening, answers what has been received, and ends all threads. May be repeated. */
  @Override
  public void close() {
    long start = System.nanoTime();
    while (true) {
      try {
        stop();
        closing.tell();
        return;
      } catch (OutOfMemoryError e) {
        // Callers seldom close twice, and the loops would keep the JVM alive.
        if (System.nanoTime() - start > 2 * GRACE_NANOS) {
          throw e;
        }
        closing.pauseAfter(e);
      }
    }
  }

  private void stop() {
    List<Loop> running = loops.stream().filter(loop -> !loop.isShuttingDown()).toList();
    for (Loop loop : running) {
      loop.acceptors.forEach(acceptor -> acceptor.listener.close());
    }
    // Twice: a socket that was accepted last is set up by a task on another loop.
    running.forEach(Loop::drain);
    running.forEach(Loop::drain);
    for (Loop loop : running) {
      loop.connections.forEach(connection -> loop.execute(connection::finish));
    }
    long deadline = System.nanoTime() + GRACE_NANOS;
    for (Loop loop : running) {
      for (Connection connection : loop.connections) {
        long left = deadline - System.nanoTime();
        if (!connection.channel.closeFuture().awaitUninterruptibly(left, NANOSECONDS)) {
          Connection.closeNow(connection.channel);
        }
      }
    }
    running.forEach(Loop::drain);
    lanes.close();
    running.forEach(loop -> loop.shutdownGracefully(0, 5, SECONDS));
    Threads.awaitEnd(loopThreads);
    removeSocketFile();
  }

  private void removeSocketFile() {
    if (socketFile != null) {
      try {
        SocketFile.removeIfStale(socketFile);
      } catch (IOException e) {
        Warnings.log("The server left its socket file " + socketFile, e);
      }
    }
  }
}
