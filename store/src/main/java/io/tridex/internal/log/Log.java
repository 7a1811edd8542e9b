package io.tridex.internal.log;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The log of an open store: its segments and, unless the store is read-only, its writer. */
public final class Log implements AutoCloseable {
  private final Segments segments;

  /** Set once, before the store is shown to any other thread. */
  private @Nullable LogWriter writer;

  public Log(Segments segments) {
    this.segments = segments;
  }

  /** Hands it its writer, once recovery has found the tail. */
  public void startWriting(LogWriter opened) {
    writer = opened;
  }

  public Segments segments() {
    return segments;
  }

  public boolean isWritable() {
    return writer != null;
  }

  /** Returns the writer of a log that {@link #isWritable}. */
  public LogWriter writer() {
    return requireNonNull(writer);
  }

  /** Returns the address after the last frame. */
  public long end() {
    Segment last = segments.last();
    return Address.of(last.number(), last.end());
  }

  /** Returns the bytes in the segments from one number up to another. */
  public long bytes(long from, long to) {
    return segments.bytes(from, to);
  }

  /**
   * Returns whether an entry is still in the writer's buffer, as only the open transaction's are.
   */
  public boolean isBuffered(long address) {
    return writer != null && address >= writer.end();
  }

  /** Closes the files without forcing them. No reader may be left. */
  @Override
  public void close() {
    segments.close();
    if (writer != null) {
      writer.close();
    }
  }
}
