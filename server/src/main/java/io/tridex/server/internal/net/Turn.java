package io.tridex.server.internal.net;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.util.concurrent.EventExecutor;
import io.tridex.internal.link.Lag;
import io.tridex.internal.link.TableLink;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.command.Lane;
import io.tridex.server.internal.command.Request;
import io.tridex.server.internal.dispatch.Dispatcher;
import io.tridex.server.internal.resp.Reply;
import io.tridex.server.internal.session.Session;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A session and its waiting requests, lent to another thread. Quick requests that follow ride
 * along, so a pipeline of mixed reads and writes takes one trip and one force.
 */
final class Turn {
  private static final int MOST_REPLY_BYTES = 256 << 10;

  final EventExecutor home;

  private final Session session;
  private final Queue<Request> requests;
  private final Consumer<Turn> onReturn;
  private final List<Reply> replies;

  /** The replies that are void if the transaction fails. */
  private final BitSet provisional = new BitSet();

  /** Why no transaction began. */
  private @Nullable Throwable refusal;

  /** Why the transaction did not commit. */
  private @Nullable Throwable rollback;

  /** Whether a request may have been taken and not answered. */
  private boolean outOfStep;

  /** Whether its transaction is not known to have committed. No handler needs to run for this. */
  private boolean unconfirmed;

  /** The wait for listeners that its writes owe. */
  private @Nullable Lag lag;

  private volatile boolean done;
  private boolean finished;

  Turn(Session session, Queue<Request> requests, EventExecutor home, Consumer<Turn> onReturn) {
    this.session = session;
    this.requests = requests;
    this.home = home;
    this.onReturn = onReturn;
    this.replies = new ArrayList<>(requests.size());
  }

  /**
   * Runs the first request, and more while they fit the lane and the time. Returns how many.
   *
   * @param transaction stands for the open transaction in the write lane; null in the slow one
   */
  int run(Dispatcher dispatcher, @Nullable TableLink transaction, long deadlineNanos) {
    Lane lane = transaction == null ? Lane.SLOW : Lane.WRITE;
    long bytes = 0;
    outOfStep = true;
    unconfirmed = lane == Lane.WRITE;
    Request request = next(lane);
    while (request != null) {
      boolean writes = session.laneOf(request) == Lane.WRITE;
      boolean readsStore = session.readsStore(request);
      Reply reply = dispatcher.execute(session, request, lane == Lane.WRITE);
      if (session.waiting() != null && !CommandException.mayHideWrite(reply)) {
        break;
      }
      provisional.set(replies.size(), readsStore);
      replies.add(reply);
      if (writes && CommandException.mayHideWrite(reply)) {
        // A wait that began and then failed would be answered twice.
        outOfStep = session.waiting() != null;
        dispatcher.endBurst(session);
        throw new OutOfMemoryError("A command ran out of heap, perhaps after it had written");
      }
      if (writes && transaction != null) {
        lag = transaction.endPart(lag);
      }
      bytes += reply.weight();
      boolean more =
          !requests.isEmpty()
              && bytes < MOST_REPLY_BYTES
              && session.meter().now() - deadlineNanos < 0;
      request = more ? next(lane) : null;
    }
    dispatcher.endBurst(session);
    outOfStep = false;
    return replies.size();
  }

  private @Nullable Request next(Lane lane) {
    Lane needed = session.laneOf(requests.element());
    return !session.hasQuit() && (needed == lane || needed == Lane.QUICK) ? requests.poll() : null;
  }

  /** Notes that no transaction could begin. Allocates nothing. */
  void refuse(Throwable reason) {
    refusal = reason;
  }

  /** Notes that the writes did not commit. Allocates nothing. */
  void revoke(Throwable reason) {
    rollback = reason;
  }

  /** Notes that the writes have committed. */
  void confirm() {
    unconfirmed = false;
  }

  /** Notes that the other thread has let go, so that the loop can finish it unasked. */
  void markDone() {
    done = true;
  }

  void finishIfDone() {
    if (done) {
      finish();
    }
  }

  /** Gives the session back, once, when its listeners allow. Call it on {@link #home}. */
  @SuppressWarnings("FutureReturnValueIgnored") // The loop's round makes up for a lost timer.
  void finish() {
    if (finished) {
      return;
    } else if (lag != null && !lag.isOver()) {
      home.schedule(this::finish, 1, MILLISECONDS);
      return;
    }
    finished = true;
    onReturn.accept(this);
  }

  /**
   * Hands over the replies, with errors in place of what was said of writes that did not commit.
   *
   * @throws IllegalStateException if the client cannot be answered in order
   */
  void answer(Consumer<Reply> client) {
    if (outOfStep || (unconfirmed && rollback == null)) {
      replies.forEach(Reply::release);
      throw new IllegalStateException("A request was left without a reply", rollback);
    } else if (refusal != null) {
      do {
        replies.add(session.refuse(requests.remove(), refusal));
      } while (!requests.isEmpty() && session.laneOf(requests.element()) == Lane.WRITE);
    } else if (rollback != null) {
      Reply error = CommandException.replyTo(rollback);
      provisional.stream().forEach(index -> replies.set(index, error).release());
    }
    replies.forEach(client);
  }
}
