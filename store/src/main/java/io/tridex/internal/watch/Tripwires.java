package io.tridex.internal.watch;

import io.tridex.internal.link.Tripwire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The {@link Tripwire}s of a store, and those that the open transaction has touched. */
public final class Tripwires {
  /** A key of a table, or the whole table for null. */
  @SuppressWarnings("ArrayRecordComponent") // Compared by compareTo alone.
  private record Spot(int table, byte @Nullable [] key) implements Comparable<Spot> {
    @Override
    public int compareTo(Spot other) {
      return table == other.table
          ? Arrays.compare(key, other.key)
          : Integer.compare(table, other.table);
    }
  }

  private final class Wire implements Tripwire {
    final Spot spot;
    final Runnable alarm;

    // Both for the holder of the write lock.
    boolean committed;
    int touchedAt = -1;

    Wire(Spot spot, Runnable alarm) {
      this.spot = spot;
      this.alarm = alarm;
    }

    @Override
    public boolean isTripped() {
      return committed || touchedAt >= 0;
    }

    @Override
    public void reset() {
      committed = false;
      if (touchedAt >= 0) {
        touched.set(touchedAt, null);
        touchedAt = -1;
      }
    }

    @Override
    public void close() {
      remove(this);
    }
  }

  /** Guarded by this. Sorted, since clients choose the keys and could make hashes collide. */
  private final Map<Spot, Set<Wire>> bySpot = new TreeMap<>();

  /** Lets writes skip the lock while there is no wire. */
  private volatile boolean any;

  /** In the order of their first touch, with null for one that was reset. Under the write lock. */
  private final ArrayList<@Nullable Wire> touched = new ArrayList<>(0);

  /** Lays a wire on a key, or on the whole table for null. */
  public synchronized Tripwire lay(int table, byte @Nullable [] key, Runnable alarm) {
    Wire wire = new Wire(new Spot(table, key), alarm);
    bySpot.computeIfAbsent(wire.spot, spot -> new HashSet<>(2)).add(wire);
    any = true;
    return wire;
  }

  private synchronized void remove(Wire wire) {
    Set<Wire> wires = bySpot.get(wire.spot);
    if (wires != null && wires.remove(wire) && wires.isEmpty()) {
      bySpot.remove(wire.spot);
      any = !bySpot.isEmpty();
    }
  }

  /** Notes a write to a key and so to its table, or to the table alone for null. */
  public void touch(int table, byte @Nullable [] key) {
    if (any) {
      touch(new Spot(table, null));
      if (key != null) {
        touch(new Spot(table, key));
      }
    }
  }

  private synchronized void touch(Spot spot) {
    for (Wire wire : bySpot.getOrDefault(spot, Set.of())) {
      if (wire.touchedAt < 0) {
        touched.add(wire);
        wire.touchedAt = touched.size() - 1;
      }
    }
  }

  public int touches() {
    return touched.size();
  }

  /** Takes back all but the first touches. It needs no heap. */
  public void truncate(int touches) {
    while (touched.size() > touches) {
      Wire wire = touched.remove(touched.size() - 1);
      if (wire != null) {
        wire.touchedAt = -1;
      }
    }
  }

  /** Trips what was touched, for good. It needs no heap, and never throws. */
  public void committed() {
    for (int i = 0; i < touched.size(); i++) {
      Wire wire = touched.get(i);
      if (wire != null) {
        wire.committed = true;
        wire.alarm.run();
      }
    }
  }
}
