package io.tridex.server.internal.net;

import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;

/** The kind of sockets to use. */
record Transport(
    IoHandlerFactory handlers,
    Supplier<ServerChannel> tcp,
    Supplier<ServerChannel> unix,
    Function<Path, SocketAddress> unixAddress) {

  /**
   * Returns epoll where its library loads, and else the JDK's sockets, on which Netty drops a Unix
   * connection as soon as the client has closed its half.
   */
  static Transport best() {
    if (Epoll.isAvailable()) {
      return new Transport(
          EpollIoHandler.newFactory(0, Polling::new),
          EpollServerSocketChannel::new,
          EpollServerDomainSocketChannel::new,
          path -> new DomainSocketAddress(path.toString()));
    }
    return new Transport(
        NioIoHandler.newFactory(),
        NioServerSocketChannel::new,
        NioServerDomainSocketChannel::new,
        UnixDomainSocketAddress::of);
  }
}
