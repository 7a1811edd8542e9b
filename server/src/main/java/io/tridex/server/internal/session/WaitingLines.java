package io.tridex.server.internal.session;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;

import io.tridex.internal.link.TableLink;
import io.tridex.internal.link.Tripwire;
import io.tridex.server.internal.command.CommandException;
import io.tridex.server.internal.resp.Reply;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The commands that wait for records. Those of one topic stand in one line, so a record costs the
 * same with any number of them. The committer serves the first of each line in the order of their
 * arrival, in the transaction that brings the record or, for the application's, in the next.
 *
 * <p>Any thread may leave a line. The lock is never held while the store is read.
 */
public final class WaitingLines {
  /** The lines of one table. */
  private static final class Room {
    final Tripwire wire;
    final Map<String, Set<Wait>> lines = new HashMap<>();

    /** Whether a rollback may have brought records back. For the committer. */
    boolean unsure;

    Room(Tripwire wire) {
      this.wire = wire;
    }
  }

  // Guarded by this.
  private final Map<String, Room> rooms = new HashMap<>();
  private long arrivals;

  private final AtomicInteger count = new AtomicInteger();

  /** Those that the open transaction has answered. For the committer. */
  private final List<Wait> served = new ArrayList<>();

  private volatile boolean due;
  private volatile @Nullable Runnable onDue;

  /** Names what to call when a commit may have brought a record. It must not wait or throw. */
  public void onDue(Runnable action) {
    onDue = action;
  }

  /** Returns whether it is worth beginning a transaction, just to {@link #serve}. */
  public boolean isDue() {
    return due;
  }

  int count() {
    return count.get();
  }

  /** Call it in the transaction that found no record, so that no write can come between. */
  synchronized void join(Wait wait) {
    Room room =
        rooms.computeIfAbsent(
            wait.table.name(), name -> new Room(TableLink.of(wait.table).tripOnTable(this::ring)));
    wait.arrival = arrivals++;
    room.lines.computeIfAbsent(wait.taker.topic(), topic -> new LinkedHashSet<>()).add(wait);
    count.incrementAndGet();
  }

  private void ring() {
    due = true;
    Runnable action = onDue;
    if (action != null) {
      action.run();
    }
  }

  /** Takes a wait out of its line if it is in it, and returns the first that is left there. */
  synchronized @Nullable Wait leave(Wait wait) {
    Room room = rooms.get(wait.table.name());
    Set<Wait> line = room == null ? null : room.lines.get(wait.taker.topic());
    if (room == null || line == null) {
      return null;
    } else if (line.remove(wait)) {
      count.decrementAndGet();
    }
    if (!line.isEmpty()) {
      return line.iterator().next();
    }
    room.lines.remove(wait.taker.topic());
    if (room.lines.isEmpty()) {
      room.wire.close();
      rooms.remove(wait.table.name());
    }
    return null;
  }

  /** Gives records to those that can have one now. On the committer, outside any savepoint. */
  public void serve() {
    due = false;
    if (count.get() == 0) {
      return;
    }
    Queue<Wait> firsts = firstsOfChangedTables();
    for (Wait wait = firsts.poll(); wait != null; wait = firsts.poll()) {
      Wait next = offer(wait) ? leave(wait) : null;
      if (next != null) {
        firsts.add(next);
      }
    }
  }

  private synchronized Queue<Wait> firstsOfChangedTables() {
    Queue<Wait> firsts = new PriorityQueue<>(comparingLong(wait -> wait.arrival));
    for (Room room : rooms.values()) {
      if (room.unsure || room.wire.isTripped()) {
        room.lines.values().forEach(line -> firsts.add(line.iterator().next()));
        room.unsure = false;
        room.wire.reset();
      }
    }
    return firsts;
  }

  /** Returns false if it has to wait on, and with it its whole line. */
  private boolean offer(Wait wait) {
    boolean claimed = false;
    try {
      if (!wait.taker.canTake()) {
        return false;
      }
      claimed = claim(wait);
      if (claimed) {
        wait.found = wait.taker.take();
        // A waiter only takes what others bring, and they are held back for slow listeners.
        TableLink.of(wait.table).endPart(null);
      }
    } catch (RuntimeException | Error e) {
      Reply error = CommandException.replyTo(e);
      if (claimed || claim(wait)) {
        wait.found = error;
      }
      if (CommandException.mayHideWrite(error)) {
        throw e;
      }
    }
    return true;
  }

  /** It is listed first, since a wait that is claimed and then forgotten would never end. */
  private boolean claim(Wait wait) {
    served.add(wait);
    if (wait.claim()) {
      return true;
    }
    served.remove(served.size() - 1);
    return false;
  }

  /** Answers all that wait, because no transaction could begin to serve them. */
  public void refuse() {
    due = false;
    for (Wait wait : all()) {
      claim(wait);
    }
  }

  private synchronized List<Wait> all() {
    return rooms.values().stream()
        .flatMap(room -> room.lines.values().stream())
        .flatMap(Set::stream)
        .toList();
  }

  /**
   * Hands out the answers of a transaction that has ended. If it throws, call it again.
   *
   * @param failure why it did not commit, or null
   */
  public void settle(@Nullable Throwable failure) {

    for (int i = 0; i < served.size(); i++) {
      Wait wait = served.get(i);
      if (failure != null) {
        leave(wait);
        if (wait.found != null) {
          wait.found.release();
        }
      }
      wait.deliver(
          failure == null ? requireNonNull(wait.found) : CommandException.replyTo(failure));
    }
    served.clear();
  }

  /** Notes that a transaction was undone, which may have brought records back. */
  public synchronized void rolledBack() {
    rooms.values().forEach(room -> room.unsure = true);
    due = !rooms.isEmpty();
  }
}
