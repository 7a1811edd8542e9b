package io.tridex.testing.disk;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A file of the {@link SimulatedDisk}: the changes that are on the platter, those that are not yet,
 * and what the page cache shows. Keeping changes, not images, makes a sparse file cheap to copy.
 */
public final class SimulatedFile {
  /** A write, or with no bytes a change of the length to {@code offset}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Change(int offset, byte[] bytes) {}

  private final List<Change> forced = new ArrayList<>();
  private final List<Change> unforced = new ArrayList<>();

  /** The page cache, or null until it is filled from the changes. Zeros past the length. */
  private byte[] cache;

  private int length;
  int mappings;

  public int length() {
    fillCache();
    return length;
  }

  /** Returns the cache itself, so that later writes show through. */
  public ByteBuffer view() {
    fillCache();
    return ByteBuffer.wrap(cache, 0, length).slice();
  }

  public void write(int offset, byte[] bytes) {
    change(new Change(offset, bytes));
  }

  public void setLength(int newLength) {
    change(new Change(newLength, null));
  }

  void force() {
    forced.addAll(unforced);
    unforced.clear();
  }

  /** Gives up on some writes, as Linux does: reads still show them, and no force stores them. */
  void failForce(Random random) {
    fillCache();
    unforced.removeIf(change -> change.bytes != null && random.nextBoolean());
  }

  /** Forgets what only the cache knew. */
  void dropCache() {
    cache = null;
  }

  /** Keeps any of the unforced changes, and any sectors of each write. */
  void cutPower(Random random, int sector) {
    double keep = new double[] {0, 0.5, 0.5, 0.9, 1}[random.nextInt(5)];
    for (Change change : unforced) {
      if (change.bytes != null && random.nextInt(3) == 0) {
        keepSomeSectors(change, random, sector);
      } else if (random.nextDouble() < keep) {
        forced.add(change);
      }
    }
    unforced.clear();
    dropCache();
  }

  private void keepSomeSectors(Change write, Random random, int sector) {
    int end = write.offset + write.bytes.length;
    for (int from = write.offset; from < end; from += sector - from % sector) {
      int to = Math.min(end, from + sector - from % sector);
      if (random.nextInt(4) != 0) {
        forced.add(
            new Change(
                from, Arrays.copyOfRange(write.bytes, from - write.offset, to - write.offset)));
      }
    }
  }

  public void flip(int offset, int bits) {
    write(offset, new byte[] {(byte) (view().get(offset) ^ bits)});
  }

  SimulatedFile copy() {
    SimulatedFile copy = copyForced();
    copy.unforced.addAll(unforced);
    return copy;
  }

  SimulatedFile copyForced() {
    SimulatedFile copy = new SimulatedFile();
    copy.forced.addAll(forced);
    return copy;
  }

  private void change(Change change) {
    fillCache();
    unforced.add(change);
    show(change);
  }

  private void fillCache() {
    if (cache == null) {
      cache = new byte[0];
      length = 0;
      forced.forEach(this::show);
      unforced.forEach(this::show);
    }
  }

  private void show(Change change) {
    int end = change.offset + (change.bytes == null ? 0 : change.bytes.length);
    if (end > cache.length) {
      cache = Arrays.copyOf(cache, end);
    }
    if (change.bytes == null) {
      Arrays.fill(cache, Math.min(end, length), length, (byte) 0);
      length = end;
    } else {
      System.arraycopy(change.bytes, 0, cache, change.offset, change.bytes.length);
      length = Math.max(length, end);
    }
  }
}
