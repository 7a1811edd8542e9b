package io.tridex.internal.state;

import io.tridex.internal.log.ByteReader;
import io.tridex.internal.log.ByteWriter;
import io.tridex.internal.place.ScanCursors;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A table's sources of ids and positions. They only ever advance: a rollback leaves a gap. Any
 * thread may draw an id; the positions belong to the writer.
 */
public final class Counters {
  private final AtomicLong lastId = new AtomicLong();
  private long lowestPosition = 1;
  private long highestPosition;

  private final ScanCursors scans = new ScanCursors();

  Counters() {}

  /** Returns the numbers that its scans have given to places. */
  public ScanCursors scans() {
    return scans;
  }

  public long drawId() {
    return lastId.incrementAndGet();
  }

  public long lastId() {
    return lastId.get();
  }

  void sawId(long id) {
    lastId.accumulateAndGet(id, Math::max);
  }

  public long lowestPosition() {
    return lowestPosition;
  }

  public long highestPosition() {
    return highestPosition;
  }

  /** Returns a position above all so far, which no record will have. */
  public long drawPosition() {
    return ++highestPosition;
  }

  public void sawPosition(long position) {
    lowestPosition = Math.min(lowestPosition, position);
    highestPosition = Math.max(highestPosition, position);
  }

  void write(ByteWriter out) {
    out.varint(lastId.get());
    out.signed(lowestPosition);
    out.signed(highestPosition);
  }

  void read(ByteReader in) {
    sawId(in.varint());
    sawPosition(in.signed());
    sawPosition(in.signed());
  }
}
