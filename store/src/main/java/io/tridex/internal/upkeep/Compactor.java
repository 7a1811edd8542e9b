package io.tridex.internal.upkeep;

import static java.util.Objects.requireNonNull;

import io.tridex.internal.host.Guard;
import io.tridex.internal.index.Prefetch;
import io.tridex.internal.lock.Gate;
import io.tridex.internal.lock.WriteLock;
import io.tridex.internal.log.Address;
import io.tridex.internal.log.Frame;
import io.tridex.internal.log.Segment;
import io.tridex.internal.log.Segments;
import io.tridex.internal.query.LiveQueries;
import io.tridex.internal.record.KeyHasher;
import io.tridex.internal.settings.Settings;
import io.tridex.internal.state.Counters;
import io.tridex.internal.state.Op;
import io.tridex.internal.state.State;
import io.tridex.internal.state.TableState;
import io.tridex.internal.write.Transaction;
import io.tridex.internal.write.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Reclaims the log from its oldest segment on: live records are appended again, by ordinary
 * commits, and the segment is deleted after the next checkpoint. Going strictly by age means that
 * no removal has to be carried along, since nothing older is left for it to cancel. The price is
 * that cold records are rewritten once per pass; a pass is due only when garbage reaches a share of
 * the live data, which bounds it.
 */
public final class Compactor {
  /**
   * How many records a passing writer takes on: few enough to cost it about as much as its own
   * write.
   */
  private static final int SLICE = 32;

  /** How long a slice is left for a writer to take. */
  private static final long SLICE_NANOS = 40_000;

  /** The records up to an offset, and the end of the frame that lies there. */
  private record Batch(List<Op.Carried> moves, int end, int frameEnd) {}

  /** Records that have been read and are still to be relocated. */
  private final Queue<List<Op.Carried>> slices = new ConcurrentLinkedQueue<>();

  private final Function<Transaction, Boolean> stageFirstSlice = this::stageFirstSlice;
  private final Supplier<Boolean> commitFirstSlice = this::commitFirstSlice;
  private final Settings settings;
  private final Segments segments;
  private final Gate gate;
  private final LiveQueries queries;
  private final Writer writer;

  /** Guarded by the write lock. */
  private final Prefetch prefetch = new Prefetch(SLICE);

  /** Tells the thread that is relocating slices to leave the lock to a writer. */
  private volatile boolean writerCame;

  /**
   * Guards the fields below: the place up to which the oldest segment is done, and its frame's end.
   */
  private final Guard lock;

  private volatile long segmentNumber;
  private volatile int offset;
  private int frameEnd;

  public Compactor(
      Settings settings,
      Segments segments,
      Gate gate,
      LiveQueries queries,
      Writer writer,
      WriteLock writeLock,
      long firstSegment) {
    this.settings = settings;
    this.segments = segments;
    this.gate = gate;
    this.queries = queries;
    this.writer = writer;

    this.lock = writeLock.behind(new ReentrantLock());
    begin(firstSegment);
  }

  private void begin(long number) {
    segmentNumber = number;
    offset = Address.offset(Address.startOf(number));
    frameEnd = offset;
  }

  /** Returns roughly how much of a segment has been compacted. Any thread may ask. */
  long passed(long segment) {
    return segment == segmentNumber ? offset : 0;
  }

  /**
   * Compacts one batch of a segment below a number; returns the bytes passed, or 0 if there is
   * none.
   *
   * @param share whether to leave the slices to busy writers first. A writer that waits for the
   *     lock while another thread commits one loses more than by committing it.
   */
  long step(long belowSegment, boolean share) {
    return lock.get(() -> stepAlone(belowSegment, share));
  }

  private long stepAlone(long belowSegment, boolean share) {
    // A trim may have been committed by a call that then failed.
    long first = queries.onCommitted(State::firstSegment);
    if (first > segmentNumber) {
      begin(first);
    }
    if (segmentNumber >= Math.min(belowSegment, segments.last().number())) {
      return 0;
    }
    Segment segment = segments.get(segmentNumber);
    KeyHasher hasher = queries.onCommitted(State::hasher);
    Batch batch = gate.whileMapped(() -> readBatch(segment, hasher));
    for (int i = 0; i < batch.moves.size(); i += SLICE) {
      slices.add(batch.moves.subList(i, Math.min(batch.moves.size(), i + SLICE)));
    }

    while (!slices.isEmpty()) {
      if (share) {
        awaitWriters();
      }
      writerCame = false;
      do {
        relocateSlice();
      } while (!slices.isEmpty() && !(share && writerCame));
    }
    // Only now is the batch done. After a failure it is read again, which does no harm: a record is
    // relocated only from its present address.
    long passed = (long) batch.end - offset;
    offset = batch.end;
    frameEnd = batch.frameEnd;
    if (offset == segment.end()) {
      writer.writeUnforced(this::trim);
      begin(segmentNumber + 1);
      return passed + 1;
    }
    return passed;
  }

  /** Reads outside the write lock. The batch is small enough to be applied in place. */
  private Batch readBatch(Segment segment, KeyHasher hasher) {
    List<Op.Carried> moves = new ArrayList<>();
    int at = offset;
    int atFrameEnd = frameEnd;
    int limit = (int) Math.min(segment.end(), (long) at + settings.tuning().partBytes() / 2);
    while (at < limit && moves.size() < settings.stagedOps()) {
      if (at == atFrameEnd) {
        Frame frame = segment.frame(at);
        at = frame.start();
        atFrameEnd = frame.end();
      } else {
        byte[] entry = segment.entry(at);
        Op.Carried move = Op.readCarried(Address.of(segment.number(), at), entry);
        if (move instanceof Op.Relocate relocate) {
          relocate
              .row()
              .keyHash(hasher); // The row keeps it, so it is not worked out under the lock.
        }
        if (move != null) {
          moves.add(move);
        }
        at += entry.length;
      }
    }
    return new Batch(moves, at, atFrameEnd);
  }

  /** Relocates a slice if one is waiting. Each writer calls it before its own write. */
  void takeSlice() {
    if (!slices.isEmpty()) {
      writerCame = true;
      relocateSlice();
    }
  }

  /** Waits while writers are taking slices, but no longer than it should take them. */
  private void awaitWriters() {
    int left = slices.size();
    long deadline = System.nanoTime() + SLICE_NANOS * left;
    for (int before = Integer.MAX_VALUE;
        left > 0 && left < before && deadline - System.nanoTime() > 0;
        left = slices.size()) {
      before = left;
      LockSupport.parkNanos(10 * SLICE_NANOS);
    }
  }

  /**
   * Slices leave the queue only once their commit is logged, or a trim would lose their records.
   */
  private void relocateSlice() {
    writer.exclusively(commitFirstSlice);
  }

  private boolean commitFirstSlice() {
    return !slices.isEmpty()
        && writer.commit(stageFirstSlice, Transaction.NOT_READ)
        && slices.poll() != null;
  }

  private boolean stageFirstSlice(Transaction transaction) {
    List<Op.Carried> slice = requireNonNull(slices.peek());
    for (int i = 0; i < slice.size(); i++) {
      TableState table = transaction.base().find(slice.get(i).table());
      if (table != null && slice.get(i) instanceof Op.Relocate move) {
        table.foresee(move.row().position(), prefetch);
      }
    }
    prefetch.run();
    for (int i = 0; i < slice.size(); i++) {
      Op.Carried move = slice.get(i);
      TableState table = transaction.base().find(move.table());
      if (table != null && move.isCurrent(table)) {
        transaction.stage(move);
      }
    }
    return true;
  }

  private boolean trim(Transaction transaction) {
    return transaction.atomically(
        true,
        () -> {
          for (TableState table : transaction.base().tables()) {
            transaction.stage(new Op.Define(table.def()));
            Counters counters = table.counters();
            transaction.stage(new Op.LastId(table.def().id(), counters.lastId()));
            transaction.stage(
                new Op.Positions(
                    table.def().id(), counters.lowestPosition(), counters.highestPosition()));
          }
          transaction.base().notes().forEach(transaction::stage);
          transaction.stage(new Op.Trim(segmentNumber + 1, transaction.base().lastDefinitionId()));
          return true;
        });
  }
}
