package io.tridex.server.internal.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.unix.FileDescriptor;
import io.netty.channel.unix.UnixChannel;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * Takes the sockets of one listener. When descriptors or heap are short it pauses until its loop's
 * next round, and clients wait in the kernel's queue. Runs on the listener's event loop.
 */
@SuppressWarnings("deprecation") // Netty has no other way to the descriptor of a failed accept.
final class Acceptor extends ChannelInboundHandlerAdapter {
  private static final int NONE = -1;

  final Channel listener;

  private final Setbacks setbacks;
  private final Consumer<Channel> adopt;

  /** A socket that was accepted when there was no heap for its channel. */
  private int orphan = NONE;

  Acceptor(Channel listener, Setbacks setbacks, Consumer<Channel> adopt) {
    this.listener = listener;
    this.setbacks = setbacks;
    this.adopt = adopt;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    Channel channel = (Channel) message;
    takeLastDescriptor();
    try {
      adopt.accept(channel);
    } catch (RuntimeException | Error e) {
      setbacks.note(e);
      channel.unsafe().closeForcibly();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    int descriptor = takeLastDescriptor();
    if (descriptor > 0) {
      orphan = descriptor;
    }
    setbacks.note(cause);
    listener.config().setAutoRead(false);
  }

  /** Closes the socket that got no channel, whose client would wait for ever, and accepts again. */
  void catchUp() {
    if (orphan != NONE) {
      FileDescriptor socket = new FileDescriptor(orphan);
      orphan = NONE;
      try {
        socket.close();
      } catch (IOException e) {
        setbacks.note(e);
      }
    }
    if (listener.isActive()) {
      listener.config().setAutoRead(true);
      // An earlier round may have got no further than the setting.
      listener.read();
    }
  }

  /** The native transport notes each accepted descriptor as its number of bytes read. */
  private int takeLastDescriptor() {
    if (!(listener instanceof UnixChannel)) {
      return NONE;
    }
    RecvByteBufAllocator.Handle handle = listener.unsafe().recvBufAllocHandle();
    int descriptor = handle.lastBytesRead();
    handle.lastBytesRead(NONE);
    return descriptor;
  }
}
