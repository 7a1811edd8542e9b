package io.tridex.server.internal.session;

import io.tridex.RawTable;
import io.tridex.server.internal.resp.Reply;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A command that has found no record, and waits for one without a thread. Either the committer
 * takes it up or its connection withdraws it, whichever is first.
 */
public final class Wait {
  /** What waits. Its methods run on the committer, in a transaction. */
  public interface Taker {
    /** Returns the same for takers of one table that find a record at the same times. */
    String topic();

    boolean canTake();

    Reply take();
  }

  final RawTable table;
  final Taker taker;
  final long weight;

  /** Its place among all waits, set when it joins its line. */
  long arrival;

  /** The answer, until the transaction in which it was found has ended. For the committer. */
  @Nullable Reply found;

  private final long millis;
  private final Session session;
  private final WaitingLines lines;
  private final AtomicBoolean decided = new AtomicBoolean();
  private volatile @Nullable Reply answer;
  private volatile @Nullable Runnable onAnswer;

  Wait(RawTable table, Taker taker, long millis, long weight, Session session, WaitingLines lines) {
    this.table = table;
    this.taker = taker;
    this.millis = millis;
    this.weight = weight;
    this.session = session;
    this.lines = lines;
  }

  /** Returns how long it may wait, or 0 for ever. */
  public long millis() {
    return millis;
  }

  /** Names what the committer calls once there is an answer. Look for one afterwards. */
  public void onAnswer(Runnable action) {
    onAnswer = action;
  }

  /** Returns the reply, or null while there is none. */
  public @Nullable Reply answer() {
    return answer;
  }

  /** Ends the wait without a record, unless it is getting one. */
  public void withdraw() {
    if (decided.compareAndSet(false, true)) {
      answer = Reply.NULL_ARRAY;
    }
    lines.leave(this);
  }

  /** Returns whether it may be given a record, and then it can no longer be withdrawn. */
  boolean claim() {
    return !session.isLeaving() && decided.compareAndSet(false, true);
  }

  /** May be repeated. */
  void deliver(Reply reply) {
    answer = reply;
    Runnable action = onAnswer;
    if (action != null) {
      action.run();
    }
  }
}
