package io.tridex.cli.internal.remote;

import io.tridex.cli.internal.text.Failure;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketOption;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where a server listens. Its text names it in messages. */
sealed interface Endpoint {
  /** The two directions of a connection. */
  record Streams(InputStream in, OutputStream out) {}

  /** Connects. Before anything that may wait, it hands over what another thread can close. */
  Streams connect(Consumer<Closeable> opened) throws IOException;

  /** Returns what to try if the other side answers in no known way, or else nothing. */
  String advice();

  record Unix(Path path) implements Endpoint {
    @Override
    public Streams connect(Consumer<Closeable> opened) throws IOException {
      SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
      opened.accept(channel);
      channel.connect(UnixDomainSocketAddress.of(path));
      return new Streams(Channels.newInputStream(channel), Channels.newOutputStream(channel));
    }

    @Override
    public String advice() {
      return "";
    }

    @Override
    public String toString() {
      return path.toString();
    }
  }

  record Tcp(String host, int port, @Nullable Tls tls) implements Endpoint {
    /**
     * A command may rightly take hours, so only probes can tell that a machine is gone. The options
     * go by name, since a runtime may lack the module that has them.
     */
    private static final Map<String, Integer> PROBES =
        Map.of("TCP_KEEPIDLE", 15, "TCP_KEEPINTERVAL", 5, "TCP_KEEPCOUNT", 3);

    @Override
    @SuppressWarnings("unchecked") // Each of the probes' options takes a number.
    public Streams connect(Consumer<Closeable> opened) throws IOException {
      Socket socket = new Socket(Proxy.NO_PROXY);
      opened.accept(socket);
      InetSocketAddress address = new InetSocketAddress(host, port);
      if (address.isUnresolved()) {
        throw new Failure("There is no host " + host);
      }
      socket.connect(address);
      socket.setTcpNoDelay(true);
      socket.setKeepAlive(true);
      for (SocketOption<?> option : socket.supportedOptions()) {
        if (PROBES.containsKey(option.name())) {
          socket.setOption((SocketOption<Integer>) option, PROBES.get(option.name()));
        }
      }
      socket = tls == null ? socket : tls.secure(socket, this);
      return new Streams(socket.getInputStream(), socket.getOutputStream());
    }

    @Override
    public String advice() {
      return tls == null
          ? ". If it speaks TLS, add --tls or --tls-ca FILE"
          : ". If it does not speak TLS, leave out --tls and --tls-ca";
    }

    @Override
    public String toString() {
      return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
  }
}
