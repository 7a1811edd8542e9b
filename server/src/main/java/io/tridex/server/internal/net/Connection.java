package io.tridex.server.internal.net;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.handler.ssl.SslHandler;
import io.tridex.server.internal.command.Lane;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.dispatch.Dispatcher;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.resp.ReplyEncoder;
import io.tridex.server.internal.session.ClientLimits;
import io.tridex.server.internal.session.MemoryBudget;
import io.tridex.server.internal.session.Session;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Moves one client's requests and replies along, in order. Runs on its event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed close or task leaves nothing to be done.
final class Connection extends ChannelInboundHandlerAdapter {
  /** Reading stops while this much input waits to be parsed. */
  private static final int MOST_UNPARSED_BYTES = 128 << 10;

  /** How long input is still read and dropped after the last reply. */
  static final long LINGER_MILLIS = 500;

  final Channel channel;
  private final Loop loop;
  private final Session session;
  private final Dispatcher dispatcher;
  private final Lanes lanes;
  private final MemoryBudget budget;
  private final MemoryBudget.Account account;
  private final ClientLimits limits;
  private final Inbox inbox;
  private final Outbox outbox;
  private final Vigil vigil;

  /** Whether another thread has the session, the parsed requests and the replies. */
  private boolean lent;

  /** What those three held when the loop last had them. */
  private long lentWeight;

  private boolean resuming;
  private boolean ended;
  private long endedNanos;

  /** Once set, nothing more is served, even if the socket cannot be closed just then. */
  private volatile boolean failed;

  /** Stays set if serving is cut short, after which a reply may be missing. */
  private boolean serving;

  private @Nullable Turn away;

  /** What a worker has encoded for the loop to send. */
  private @Nullable ByteBuf streamed;

  Connection(
      Channel channel,
      Session session,
      Dispatcher dispatcher,
      Lanes lanes,
      MemoryBudget budget,
      ClientLimits limits) {
    this.channel = channel;
    this.loop = (Loop) channel.eventLoop();
    this.session = session;
    this.dispatcher = dispatcher;
    this.lanes = lanes;
    this.budget = budget;
    this.limits = limits;
    this.account = budget.new Account(this::evict);
    this.inbox = new Inbox(session, dispatcher, limits.bytesEach());
    this.outbox = new Outbox(channel, this::resumeSoon);
    this.vigil = new Vigil(session, loop, this::advance);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    try {
      inbox.add(bytes);
    } catch (RuntimeException | Error e) {
      fail(e);
    } finally {
      bytes.release();
    }
    advance();
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent && ended) {
      channel.close();
    } else if (event instanceof ChannelInputShutdownEvent
        || (event instanceof SslCloseCompletionEvent farewell && farewell.isSuccess() && !ended)) {
      finish();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    advance();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    fail(cause);
  }

  /** Serves what has been received, and then closes. */
  void finish() {
    session.leave();
    inbox.shut();
    advance();
  }

  /** Does whatever a lost timer or event should have started. */
  void catchUp() {
    resuming = false;
    // A full heap can lose the close that ends the lingering, as well as its timer.
    if (serving
        || (ended && System.nanoTime() - endedNanos > MILLISECONDS.toNanos(2 * LINGER_MILLIS))) {
      failed = true;
    }
    if (away != null) {
      away.finishIfDone();
    }
    advance();
  }

  /** Closes past any TLS handler, which would wait for its farewell to be read. */
  static void closeNow(Channel channel) {
    ChannelHandlerContext first = channel.pipeline().firstContext();
    if (first != null) {
      first.close();
    }
  }

  private void advance() {
    try {
      if (isSound() && !serving && !lent && !ended && channel.isActive()) {
        serving = true;
        serve();
        serving = false;
      }
      if (!isSound() && channel.isOpen()) {
        closeNow(channel);
      }
      if (!channel.isActive()) {
        session.leave();
      }
      // A record on its way to this client may hold a snapshot, so its answer is awaited.
      boolean over =
          !lent
              && !channel.isActive()
              && (session.waiting() == null || !vigil.goesOn(false, Reply::release));
      if (over) {
        release();
      }
      if (!lent) {
        lentWeight = weightToLend();
      }
      // A shut inbox drops what it is given, which frees a client that is stuck in its write.
      // And only by reading does the server learn that a client that waits has gone.
      channel
          .config()
          .setAutoRead(
              inbox.isShut()
                  || (vigil.isKept() && inbox.unparsedBytes() <= limits.bytesEach())
                  || inbox.unparsedBytes() < MOST_UNPARSED_BYTES);
      account.hold(channel.isActive() ? lentWeight + inbox.unparsedWeight() + outbox.unsent() : 0);
      if (over) {
        loop.connections.remove(this);
      }
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  private boolean isSound() {
    Throwable unsent = outbox.settle();
    if (unsent != null) {
      fail(unsent);
    }
    return !failed;
  }

  /** Does one chunk's worth of work, and arranges for the rest. */
  private void serve() {
    ReplyEncoder replies = outbox.replies;
    boolean patient = !session.isLeaving() && inbox.unparsedBytes() <= limits.bytesEach();
    boolean waits = session.waiting() != null && vigil.goesOn(patient, replies::add);
    if (outbox.unsent() > 0 && outbox.unsent() >= budget.allowance()) {
      // A waiting reply may hold a snapshot, and with it files that compaction wants to free.
      outbox.expectProgress(limits.stall());
      return;
    }
    Request next = waits ? null : runQuickRequests();
    if (inbox.sawHttp()) {
      channel.close();
      return;
    }
    if (!replies.isEmpty() && !replies.isStreaming()) {
      outbox.send(outbox.encode(false));
    }
    if (!isSound()) {
      return;
    } else if (replies.isStreaming()) {
      streamOnWorker();
    } else if (!replies.isEmpty() || (next != null && session.laneOf(next) == Lane.QUICK)) {
      resumeSoon();
    } else if (next != null) {
      lend(session.laneOf(next));
    } else if (!waits && inbox.isShut() && outbox.unsent() == 0) {
      end();
    }
  }

  /** Returns the first request that is left, or null. */
  private @Nullable Request runQuickRequests() {
    Request next = inbox.peek();
    while (next != null
        && outbox.replies.weight() < ReplyEncoder.CHUNK_BYTES
        && session.laneOf(next) == Lane.QUICK) {
      outbox.replies.add(dispatcher.execute(session, inbox.take(), false));
      next = inbox.peek();
    }
    dispatcher.endBurst(session);
    Reply complaint = next == null ? inbox.takeComplaint() : null;
    if (complaint != null) {
      outbox.replies.add(complaint);
    }
    return next;
  }

  private void lend(Lane lane) {
    Turn turn = new Turn(session, inbox.lend(), loop, this::takeBack);
    if (inbox.sawHttp()) {
      channel.close();
      return;
    }
    lentWeight = weightToLend();
    if (lane == Lane.WRITE) {
      lanes.committer.submit(turn);
      away = turn;
    } else {
      lanes.runOnWorker(turn, loop);
    }
    // Only now, since a loan that failed never comes back.
    lent = true;
  }

  private void streamOnWorker() {
    lentWeight = weightToLend();
    lanes.workers.submit(() -> streamed = outbox.encode(true), loop, this::sendStreamed);
    lent = true;
  }

  private void sendStreamed() {
    lent = false;
    ByteBuf chunk = streamed;
    streamed = null;
    serving = true;
    try {
      // Half a reply may have gone out, so there is no way to tell the client of a failure.
      outbox.send(requireNonNull(chunk, "A worker failed to encode a reply"));
      serving = false;
    } catch (RuntimeException | Error e) {
      fail(e);
    }
    advance();
  }

  private void takeBack(Turn turn) {
    lent = false;
    away = null;
    serving = true;
    try {
      turn.answer(outbox.replies::add);
      serving = false;
    } catch (RuntimeException | Error e) {
      fail(e);
    }
    advance();
  }

  private long weightToLend() {
    return session.weight() + inbox.parsedWeight() + outbox.replies.weight();
  }

  /** Scheduled, not executed: the loop runs plain tasks before it looks at other sockets again. */
  private void resumeSoon() {
    if (!resuming) {
      resuming = true;
      loop.schedule(this::catchUp, 0, NANOSECONDS);
    }
  }

  /** Closing with input unread resets the connection, which can destroy the last replies. */
  private void end() {
    ended = true;
    endedNanos = System.nanoTime();
    if (channel instanceof DuplexChannel duplex
        && !duplex.isInputShutdown()
        && channel.pipeline().get(SslHandler.class) == null) {
      duplex.shutdownOutput();
      loop.schedule(() -> channel.close(), LINGER_MILLIS, MILLISECONDS);
    } else {
      channel.close();
    }
  }

  private void evict() {
    failed = true;
    if (loop.inEventLoop()) {
      advance();
    } else {
      loop.execute(this::advance);
    }
  }

  private void release() {
    inbox.clear();
    outbox.release();
    session.close();
  }

  /** Never throws. What it cannot do now is done in the loop's next round. */
  private void fail(Throwable cause) {
    if (failed) {
      return;
    }
    failed = true;
    try {
      // A broken socket or a failed TLS handshake is the client's affair.
      if (!(cause instanceof IOException || cause instanceof DecoderException)) {
        loop.setbacks.note(cause);
      }
      channel.close();
    } catch (RuntimeException | Error e) {
      loop.setbacks.note(e);
    }
  }
}
