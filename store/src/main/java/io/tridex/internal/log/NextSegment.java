package io.tridex.internal.log;

import io.tridex.error.StorageException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.OutputFile;
import org.jspecify.annotations.Nullable;

/**
 * The file of the next segment while it has its temporary name, under which nothing reads it. Made
 * ahead, it leaves the header's force one block to overwrite and nothing to allocate. Any thread
 * may call it.
 */
final class NextSegment implements AutoCloseable {
  private final Disk disk;

  private @Nullable OutputFile blank;

  /** The highest number that a file has been made for. */
  private long made;

  NextSegment(Disk disk) {
    this.disk = disk;
  }

  static String temporaryName(long number) {
    return Segment.FILES.name(number).concat(Disk.TEMPORARY);
  }

  /** Makes the file, unless it has been made before. */
  synchronized void prepare(long number) {
    if (number <= made) {
      return;
    }
    OutputFile file = disk.open(temporaryName(number));
    try {
      file.write(0, new byte[SegmentHeader.BYTES], 0, SegmentHeader.BYTES);
      cut(file);
      file.force();
    } catch (RuntimeException | Error e) {
      file.close();
      throw e;
    }
    blank = file;
    made = number;
  }

  /** A leftover of this name may hold frames that a power cut took back. */
  private static void cut(OutputFile file) {
    file.setLength(SegmentHeader.BYTES);
  }

  /**
   * Leaves the file durable with just its header, closed and fit to be renamed. May be repeated.
   */
  synchronized void finish(SegmentHeader header) {
    byte[] bytes = header.encode();
    OutputFile ready = blank;
    blank = null;
    made = header.number();
    try (OutputFile file = ready == null ? disk.open(temporaryName(made)) : ready) {
      file.write(0, bytes, 0, bytes.length);
      if (ready == null) {
        cut(file);
      }
      file.force();
    }
  }

  /** Deletes a file that was not needed after all. May be repeated. */
  @Override
  public synchronized void close() {
    if (blank != null) {
      try {
        blank.close();
        disk.delete(temporaryName(made));
      } catch (StorageException e) {
        // The next opening deletes it.
      }
      blank = null;
    }
  }
}
