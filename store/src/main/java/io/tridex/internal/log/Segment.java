package io.tridex.internal.log;

import io.tridex.error.CorruptionException;
import io.tridex.internal.disk.Mapping;
import io.tridex.internal.disk.NumberedFiles;
import org.jspecify.annotations.Nullable;

/** One file of the log, mapped for reading. */
public final class Segment {
  public static final NumberedFiles FILES = new NumberedFiles("log-");

  private static final String BAD_RECORD = "a record fails its checksum";

  private final long number;
  private final long seed;
  private final Mapping file;

  /**
   * Where the frames end. Nothing at or past it is read: the file may be shorter than the mapping.
   */
  private volatile int end;

  Segment(long number, long seed, Mapping file, int end) {
    this.number = number;
    this.seed = seed;
    this.file = file;
    this.end = Math.min(end, file.size());
  }

  public long number() {
    return number;
  }

  public String name() {
    return FILES.name(number);
  }

  public int end() {
    return end;
  }

  void end(int offset) {
    end = offset;
  }

  long seed() {
    return seed;
  }

  public Mapping file() {
    return file;
  }

  /** Returns the entry at an offset, checked. */
  public byte[] entry(int offset) {
    byte[] entry = entryOrNull(offset);
    if (entry == null) {
      throw damage(offset, BAD_RECORD);
    }
    return entry;
  }

  /**
   * As {@link #entry}, but at the start of {@code scratch} if the entry is shorter than that and
   * than {@code most}, which saves allocating.
   */
  public byte[] entry(int offset, byte[] scratch, int most) {
    scratch[0] = (byte) touch(offset, 128);
    int size = entrySize(offset);

    byte[] entry = size < Math.min(scratch.length, most) ? scratch : new byte[size];
    copyEntry(offset, size, entry);
    return entry;
  }

  /** Copies the entry that has an {@link #entrySize} to the start of an array, checked. */
  public void copyEntry(int offset, int size, byte[] target) {
    if (!tryCopyEntry(offset, size, target)) {
      throw damage(offset, BAD_RECORD);
    }
  }

  /** As {@link #copyEntry}, and returns whether the entry is whole. */
  public boolean tryCopyEntry(int offset, int size, byte[] target) {
    if (size > 0) {
      file.getData(offset, target, 0, size);
    }
    return Checksum.isSealed(target, size);
  }

  /**
   * Starts the first bytes of an entry on their way from memory, all at once. Java has no prefetch,
   * so it reads them, and the caller must keep the meaningless result alive.
   */
  public int touch(int offset, int bytes) {
    int last = Math.min(offset + bytes, end - 1);
    int sum = file.getByte(last);
    for (int at = offset; at < last; at += 64) {
      sum += file.getByte(at);
    }
    return sum;
  }

  byte @Nullable [] entryOrNull(int offset) {
    int size = entrySize(offset);
    if (size < 0) {
      return null;
    }
    byte[] entry = file.bytes(offset, size);
    return Checksum.isSealed(entry) ? entry : null;
  }

  /** Returns the size that the entry at an offset claims, or -1 if that cannot be. */
  public int entrySize(int offset) {
    int limit = end;
    long body = 0;
    int at = offset + 1;
    for (int shift = 0; shift < 35 && at < limit; shift += 7) {
      byte next = file.getByte(at++);
      body |= (next & 0x7FL) << shift;
      if (next >= 0) {
        long entryEnd = at + body + Checksum.BYTES;
        return entryEnd <= limit ? (int) entryEnd - offset : -1;
      }
    }
    return -1;
  }

  /** Returns the frame at an offset, checked. */
  public Frame frame(int offset) {
    Frame frame = Frame.read(this, offset);
    if (frame == null) {
      throw damage(offset, "a frame that had been forced to disk fails its checksum");
    }
    return frame;
  }

  /** Checks the entry at an offset without holding it on the heap. */
  public void checkEntry(int offset) {
    int length = entrySize(offset) - Checksum.BYTES;
    if (length <= 0 || file.checksum(offset, length) != file.getInt((long) offset + length)) {
      throw damage(offset, BAD_RECORD);
    }
  }

  public CorruptionException damage(int offset, String problem) {
    return damage(file.getFile().toString(), offset, problem);
  }

  static CorruptionException damage(String path, int offset, String problem) {
    return new CorruptionException(
        path, offset, problem + "; restore a backup, or salvage the store");
  }
}
