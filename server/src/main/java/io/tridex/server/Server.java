package io.tridex.server;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.util.NetUtil;
import io.tridex.Store;
import io.tridex.Table;
import io.tridex.error.SchemaException;
import io.tridex.internal.link.TableLink;
import io.tridex.server.internal.admin.AdminCommandSet;
import io.tridex.server.internal.command.CommandCounts;
import io.tridex.server.internal.dispatch.Dispatcher;
import io.tridex.server.internal.keys.KeyCommandSet;
import io.tridex.server.internal.net.Lanes;
import io.tridex.server.internal.net.NettyTraces;
import io.tridex.server.internal.net.Network;
import io.tridex.server.internal.session.ClientLimits;
import io.tridex.server.internal.session.MemoryBudget;
import io.tridex.server.internal.session.Sessions;
import io.tridex.server.internal.session.WaitingLines;
import io.tridex.server.internal.tables.TableCommandSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Serves a store to Redis clients, while the application goes on using it. Safe for any number of
 * threads. Its threads keep the JVM alive until it is closed.
 *
 * <pre>{@code
 * try (Store store = Store.open(Path.of("data"));
 *     Server server = Server.start(store, ServerOptions.defaults())) {
 *   ...
 * }
 * }</pre>
 */
public final class Server implements AutoCloseable {
  private final Network network;
  private final List<String> addresses = new ArrayList<>();
  private volatile int port;
  private boolean closed;

  /** Makes each piece of shared state once, and hands it to the parts that use it. */
  private Server(Store store, ServerOptions.Values values, ClientLimits limits) {
    Table<byte[], byte[]> plainKeys = KeyCommandSet.openTable(store);
    WaitingLines lines = new WaitingLines();
    Sessions sessions = new Sessions(store, plainKeys, lines, limits, values.password);
    MemoryBudget budget = new MemoryBudget(limits);
    CommandCounts counts = new CommandCounts();
    Dispatcher dispatcher =
        new Dispatcher(
            new KeyCommandSet(store, plainKeys, limits),
            new AdminCommandSet(store, plainKeys, sessions, budget, counts, limits, this::port),
            new TableCommandSet(store, plainKeys.name(), limits, values.backupDirectory),
            counts);
    this.network =
        new Network(
            sessions,
            dispatcher,
            new Lanes(store, TableLink.of(plainKeys), dispatcher, lines),
            limits,
            budget);
  }

  /**
   * Starts a server and returns once it accepts clients. Creates the table {@code default}, for
   * plain keys, if the store lacks it. After a failure no socket or thread is left.
   *
   * @throws UncheckedIOException if an address is taken or a file cannot be used
   * @throws IllegalArgumentException if the store is read-only, if there is nothing to listen on,
   *     or if an address other than a loopback one has no password
   * @throws SchemaException if {@code default} is not a table from bytes to bytes
   */
  public static Server start(Store store, ServerOptions options) {
    return start(store, options, ClientLimits.forHeap(Runtime.getRuntime().maxMemory()));
  }

  /** Tests come in here, with small limits. */
  static Server start(Store store, ServerOptions options, ClientLimits limits) {
    NettyTraces.prevent();
    try {
      return open(store, options.values, limits);
    } finally {
      NettyTraces.removeFromCaller();
    }
  }

  private static Server open(Store store, ServerOptions.Values values, ClientLimits limits) {
    if (store.options().isReadOnly()) {
      throw new IllegalArgumentException("A server needs a store that is open for writing");
    } else if (!values.tcp && values.socket == null) {
      throw new IllegalArgumentException("Without TCP, the server needs a Unix socket");
    }
    InetSocketAddress address = values.tcp ? resolve(values) : null;
    SslContext tls = tls(values.certificates, values.privateKey);
    prepareBackups(values.backupDirectory);
    Server server = new Server(store, values, limits);
    try {
      server.listen(address, tls, values.socket);
    } catch (RuntimeException | Error e) {
      server.close();
      throw e;
    }
    return server;
  }

  /** Returns the TCP port, or 0 if the server listens on a Unix socket alone. */
  public int port() {
    return port;
  }

  /**
   * Stops listening, answers the requests that have arrived, and ends all threads. Clients get five
   * seconds to take their replies. The store stays open. Closing again does nothing, unless the
   * first call threw an {@link Error}.
   *
   * <p>Writes that a transaction of the application holds up for five seconds more are dropped, and
   * their thread ends when that transaction does.
   */
  @Override
  public synchronized void close() {
    if (!closed) {
      try {
        network.close();
        closed = true;
      } finally {
        NettyTraces.removeFromCaller();
      }
    }
  }

  /** Returns where the server listens, for people to read. */
  @Override
  public String toString() {
    return String.join(" and ", addresses);
  }

  private void listen(
      @Nullable InetSocketAddress address, @Nullable SslContext tls, @Nullable Path socket) {
    String place = "any socket";
    try {
      network.start();
      if (address != null) {
        place = NetUtil.toSocketAddressString(address);
        port = network.listen(address, tls).getPort();
        addresses.add(
            NetUtil.toSocketAddressString(address.getHostString(), port)
                + (tls == null ? "" : " (TLS)"));
      }
      if (socket != null) {
        place = socket.toString();
        network.listen(socket);
        addresses.add(place);
      }
    } catch (IOException e) {
      throw failure("Cannot listen on " + place, e);
    }
  }

  private static InetSocketAddress resolve(ServerOptions.Values values) {
    InetSocketAddress address = new InetSocketAddress(values.address, values.port);
    if (address.isUnresolved()) {
      throw new IllegalArgumentException("Cannot listen on " + values.address + ": unknown host");
    } else if (!address.getAddress().isLoopbackAddress() && values.password == null) {
      throw new IllegalArgumentException(
          "Other machines can reach " + values.address + ", so listening there needs a password");
    }
    return address;
  }

  private static @Nullable SslContext tls(@Nullable Path certificates, @Nullable Path privateKey) {
    if (certificates == null || privateKey == null) {
      return null;
    }
    try {
      for (Path file : List.of(certificates, privateKey)) {
        if (!Files.isReadable(file)) {
          throw new IOException("cannot read " + file);
        }
      }
      return SslContextBuilder.forServer(certificates.toFile(), privateKey.toFile()).build();
    } catch (IOException | IllegalArgumentException e) {
      throw failure(
          "Cannot set up TLS from a PEM certificate and an unencrypted PKCS #8 key",
          new IOException(e.getMessage(), e));
    }
  }

  /** A bad directory is better found now than at the first backup. */
  private static void prepareBackups(@Nullable Path directory) {
    try {
      if (directory != null && !Files.isDirectory(directory)) {
        Files.createDirectories(directory);
      }
    } catch (IOException e) {
      throw failure("Cannot keep backups in " + directory, e);
    }
  }

  private static UncheckedIOException failure(String what, IOException cause) {
    String why = cause.getMessage();
    if (cause instanceof AccessDeniedException) {
      why = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      why = "a file is in the way";
    }
    String message = what + ": " + why;
    return new UncheckedIOException(message, new IOException(message, cause));
  }
}
