package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.util.concurrent.FastThreadLocal;
import io.netty.util.concurrent.Future;
import io.tridex.server.internal.resp.ReplyEncoder;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Replies on their way to a socket, and how much of them the client has yet to take. */
final class Outbox {
  private static final FastThreadLocal<byte[]> CHUNK =
      new FastThreadLocal<>() {
        @Override
        protected byte[] initialValue() {
          return new byte[ReplyEncoder.CHUNK_BYTES];
        }
      };

  /** What Netty keeps for each write, which outweighs a short reply. */
  private static final int WRITE_OVERHEAD = 256;

  private record Write(ChannelFuture future, long weight) {}

  final ReplyEncoder replies = new ReplyEncoder();

  private final Channel channel;
  private final Runnable onProgress;

  /** The writes that the socket has not taken yet, oldest first. */
  private final Queue<Write> pending = new ArrayDeque<>(2);

  private long unsent;
  private @Nullable Throwable failure;
  private @Nullable Future<?> stallTimer;

  /** Takes what to call when a write that had to wait has ended. */
  Outbox(Channel channel, Runnable onProgress) {
    this.channel = channel;
    this.onProgress = onProgress;
  }

  long unsent() {
    return unsent;
  }

  /** Encodes the next chunk. Any thread that has been lent the replies may call it. */
  ByteBuf encode(boolean mayStream) {
    byte[] chunk = CHUNK.get();
    int length = replies.encode(chunk, mayStream);
    return channel.alloc().ioBuffer(length).writeBytes(chunk, 0, length);
  }

  void send(ByteBuf bytes) {
    long weight = (long) bytes.readableBytes() + WRITE_OVERHEAD;
    ChannelFuture written = channel.writeAndFlush(bytes);
    if (written.cause() != null) {
      // Not left for later, when another reply could have taken this one's place.
      failure = written.cause();
    } else if (!written.isSuccess()) {
      unsent += weight;
      pending.add(new Write(written, weight));
      written.addListener(done -> onProgress.run());
    }
  }

  /** Counts off the writes that have ended. Returns why one failed, or null. */
  @Nullable Throwable settle() {
    while (!pending.isEmpty() && pending.element().future.isDone()) {
      Write write = pending.remove();
      failure = failure == null ? write.future.cause() : failure;
      unsent -= write.weight;
      cancelTimer();
    }
    return failure;
  }

  /** Closes the connection unless the client takes some output within a time. */
  void expectProgress(Duration within) {
    if (stallTimer == null) {
      Runnable drop = () -> Connection.closeNow(channel);
      stallTimer = channel.eventLoop().schedule(drop, within.toNanos(), NANOSECONDS);
    }
  }

  void release() {
    cancelTimer();
    replies.release();
  }

  private void cancelTimer() {
    if (stallTimer != null) {
      stallTimer.cancel(false);
      stallTimer = null;
    }
  }
}
