package io.tridex.internal.log;

import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.host.Shortage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the log's files are readied ahead of its writer, and how far. A background thread
 * does that in <em>rounds</em>, once it has shown up. Without one the writer takes the same steps.
 */
final class Lookahead {
  /** The most that is written between two rounds, if the background keeps up. */
  private static final int STRIDE = 9 << 18;

  /** A stride, and what a fast writer adds while a round forces. */
  private static final int MOST_ROOM = 3 << 20;

  /** A writer would reach a segment's end before a round that began any nearer to it was over. */
  private static final int LAST_STRETCH = 1 << 16;

  /** Somewhat more than the longest time between two rounds. */
  private static final double HORIZON_NANOS = TimeUnit.MILLISECONDS.toNanos(400);

  private final NextSegment next;
  private final FirstFailure failure;
  private volatile @Nullable Runnable wake;

  /** The address at which a round is due. A lost update only adds or delays one. */
  private volatile long due;

  // These belong to whoever makes the rounds. They only bear on speed.
  private long forcesAtRound;
  private long numberAtRound;
  private boolean seldomForced;
  private long roundAt = System.nanoTime();
  private long bytesAtRound;

  Lookahead(NextSegment next, FirstFailure failure, Segment first) {
    this.next = next;
    this.failure = failure;
    plan(first);
  }

  boolean isDue(long address) {
    return address >= due;
  }

  /** Wakes the background thread, or makes a round in its place, without the force. */
  void callRound(Segment segment, OutputFile file, long forces) {
    int stride = plan(segment);
    Runnable background = wake;
    if (background == null) {
      countForces(segment, forces);
      prepare(segment, file, stride + stride / 2);
      endRound(forces);
    } else {
      background.run();
    }
  }

  /**
   * Sets when the next round is due, and returns how many bytes that is away. Rounds come faster
   * towards a segment's end, which leaves little for the force that the writer has to make there.
   */
  private int plan(Segment segment) {
    int size = segment.file().size();
    int from = segment.end();
    int quarter = (size - from) / 4;
    boolean last = quarter < Math.min(LAST_STRETCH, size / 8);
    int at = last ? size : Math.min(from + STRIDE, size - quarter);
    due = Address.of(segment.number(), at);
    return at - from;
  }

  /** Begins a round in the background, and returns the room that the writer's pace calls for. */
  int beginRound(Runnable wakeAgain, Segment segment, long bytesWritten, long forces) {
    wake = wakeAgain;
    plan(segment);
    countForces(segment, forces);
    long now = System.nanoTime();
    double room = (bytesWritten - bytesAtRound) * HORIZON_NANOS / Math.max(1, now - roundAt);
    roundAt = now;
    bytesAtRound = bytesWritten;
    return (int) Math.min(MOST_ROOM, room);
  }

  /** Each new segment accounts for one force. Any other shows that somebody waits for commits. */
  private void countForces(Segment segment, long forces) {
    seldomForced = forces - forcesAtRound <= (segment.number() == numberAtRound ? 0 : 1);
    numberAtRound = segment.number();
  }

  void endRound(long forces) {
    forcesAtRound = forces;
  }

  /**
   * Readies room in a segment, and the next segment if that may be needed before another round. A
   * failure sticks like that of any write, unless it is a shortage: the writer can do without.
   */
  void prepare(Segment segment, OutputFile file, int room) {
    try {
      if (!failure.isSet()) {
        file.prepare(room, seldomForced);
        if (segment.file().size() - segment.end() <= room) {
          next.prepare(segment.number() + 1);
        }
      }
    } catch (RuntimeException | Error e) {
      if (!Shortage.explains(e)) {
        failure.set(e);
        throw e;
      }
    }
  }
}
