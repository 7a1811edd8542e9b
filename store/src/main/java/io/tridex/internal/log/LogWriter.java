package io.tridex.internal.log;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.OpenDirectory;
import io.tridex.internal.disk.OutputFile;
import io.tridex.internal.host.Preload;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.zip.CRC32C;

/**
 * Appends transactions to the log. An entry gets its final address as soon as it is added, so that
 * indexes can point at it before the commit. A transaction that outgrows the buffer is written in
 * parts. Nothing is ever overwritten: a rollback of written parts is told by the next frame.
 *
 * <p>A call that fails for a shortage has added nothing, and may be repeated. Any other failure
 * sticks.
 *
 * <p>One thread at a time, the holder of the store's write lock, may call anything but {@link
 * #force}, {@link #forceAndPrepare} and the accessors.
 */
public final class LogWriter implements AutoCloseable {
  /** A segment always keeps room for the frame that ends a transaction and for its seal. */
  private static final int RESERVE = 2 * Frame.HEADER;

  private static final int INITIAL_BUFFER = 1 << 12;

  static {
    Preload.classes(MethodHandles.lookup(), List.of(PreviousSegment.class));
  }

  private final Disk disk;
  private final Segments segments;
  private final FirstFailure failure;
  private final LongSupplier segmentBytes;
  private final int partBytes;
  private final GroupForce group;
  private final NextSegment nextSegment;
  private final Lookahead lookahead;
  private final CRC32C crc = new CRC32C();

  private volatile Segment segment;
  private volatile OutputFile file;

  /**
   * The frame being built, which will be written at {@link #written}. Begins with room for a
   * header.
   */
  private ByteWriter buffer = emptyBuffer();

  private volatile long written;
  private volatile long bytesWritten;

  /** The number for the next part frame; 0 while the open transaction has written none. */
  private long keep;

  /** The end of the last commit, and the highest address that a frame has told to be forced. */
  private long committed;

  private long toldForced;

  /**
   * Whether the next segment may exist already. Its header tells where this one ends, so nothing
   * can be written until the switch is complete.
   */
  private boolean switching;

  /** The format of the present segment, and the one that the next must have. */
  private int format;

  private int nextFormat;

  private boolean closed;

  /**
   * Makes the log ready for appending after its tail.
   *
   * @param segmentBytes gives the size for each new segment
   * @param partBytes how much of a transaction is buffered before it is written
   */
  public LogWriter(
      Disk disk,
      Segments segments,
      Tail tail,
      FirstFailure failure,
      LongSupplier segmentBytes,
      int partBytes) {
    this.disk = disk;
    this.segments = segments;
    this.failure = failure;
    this.segmentBytes = segmentBytes;
    this.partBytes = partBytes;
    format = segments.format();
    nextFormat = format;
    nextSegment = new NextSegment(disk);
    Segment last = segments.last();
    file = disk.open(last.name());
    try {
      // After a failed force the page cache can hold bytes that it will never write. Dirty them
      // again.
      last.file().copyTo(file, tail.forced(), tail.end());
      last.file().close();
      // Whole frames beyond a torn one must be gone for good before new frames can lead up to them.
      file.setLength(tail.end());
      file.force();
      file.setLength(Math.max(segmentBytes.getAsLong(), tail.end() + RESERVE));
      segment = segments.map(last.number(), tail.end());
      written = Address.of(last.number(), tail.end());
      group = new GroupForce(file, this::end, failure);
      lookahead = new Lookahead(nextSegment, failure, segment);
    } catch (RuntimeException | Error e) {
      file.close();
      throw e;
    }
    toldForced = Address.of(last.number(), tail.forced());
    committed = tail.end() - tail.forced() > Frame.HEADER ? written : toldForced;
  }

  /** Returns the address after the last frame that the operating system has. */
  public long end() {
    return written;
  }

  /** Returns the number of bytes appended since opening. */
  public long bytesWritten() {
    return bytesWritten;
  }

  public long forces() {
    return group.forces();
  }

  /** Adds an entry to the open transaction and returns its address. */
  public long add(byte[] entry) {
    if (buffer.size() >= partBytes) {
      flush();
    }
    makeRoom(entry.length);
    long address = position();
    buffer.raw(entry);
    return address;
  }

  /**
   * Has all later entries go to segments of at least a format. That is the whole upgrade: no file
   * is changed, and a crash leaves the new segment or does not, as at any other move to one.
   */
  public void requireFormat(int wanted) {
    nextFormat = Math.max(nextFormat, wanted);
  }

  /** Returns an entry that is at or past {@link #end}. */
  public byte[] buffered(long address) {
    int offset = (int) (address - written);
    long size = Entry.sizeAt(buffer.array(), offset);
    return Arrays.copyOfRange(buffer.array(), offset, offset + (int) size);
  }

  /** Returns the point that {@link #rollBackTo} can return to. */
  public long position() {
    return written + buffer.size();
  }

  /** Takes back the entries that were added after a position. */
  public void rollBackTo(long position) {
    if (position > written) {
      buffer.resize((int) (position - written));
    } else {
      buffer.resize(Frame.HEADER);
      keep = Math.min(keep, position);
    }
  }

  /** Takes back the whole transaction. */
  public void abort() {
    buffer.resize(Frame.HEADER);
    keep = 0;
  }

  /** Writes the buffered entries as a part, so that their addresses hold whatever happens next. */
  public void flush() {
    if (buffer.size() > Frame.HEADER) {
      write(Frame.PART, keep);
      keep = written;
    }
  }

  /** Ends the transaction and hands it to the operating system. If it throws, it has not. */
  public void commit(long number) {
    makeRoom(0);
    if (keep == 0) {
      write(Frame.COMMIT, number);
    } else {
      write(Frame.PART, keep);
      write(Frame.END, number);
      keep = 0;
    }
    committed = written;
  }

  /** Returns once the log is on disk up to an address. Any thread may call it. */
  public void force(long address) {
    group.await(address);
  }

  /**
   * Forces the log and readies its files for what is to come. It is for one background thread.
   *
   * @param wake has that thread call again soon
   */
  public void forceAndPrepare(Runnable wake) {
    int room = lookahead.beginRound(wake, segment, bytesWritten, forces());
    // Little before the force, which writes the zeros out and unmaps them.
    lookahead.prepare(segment, file, room / 8);
    force(written);
    lookahead.prepare(segment, file, room);
    lookahead.endRound(forces());
  }

  /**
   * Records that the last commits have been forced, if no frame tells so yet. From then on, damage
   * to them cannot pass for a torn write. No transaction may be open.
   */
  public void mark() {
    if (committed > toldForced && group.forced() > toldForced) {
      makeRoom(0);
      write(Frame.MARK, 0);
    }
  }

  /** Starts a new segment unless the present one is empty. No transaction may be open. */
  public void roll() {
    if (written > Address.startOf(segment.number())) {
      failure.guard(() -> startSegment(0));
      force(written); // It also cuts the old segment, which may be mostly empty.
    }
  }

  private void makeRoom(int bytes) {
    if (switching
        || format < nextFormat
        || (long) Address.offset(written) + buffer.size() + bytes + RESERVE
            > segment.file().size()) {
      flush();
      failure.guard(() -> startSegment(bytes));
    }
    if (lookahead.isDue(written)) {
      lookahead.callRound(segment, file, forces());
    }
  }

  /**
   * A new name may reach the disk at any time. So two forces come before the rename: of this
   * segment, which must be whole once it has a successor, and of the header that tells its end.
   */
  private void startSegment(int entryBytes) {
    force(written);
    long number = segment.number() + 1;
    nextSegment.finish(
        new SegmentHeader(nextFormat, segments.seed(), number, Address.offset(written)));
    long least = (long) SegmentHeader.BYTES + Frame.HEADER + entryBytes + RESERVE;
    OpenDirectory directory = disk.openDirectory();
    try {
      byte[] seal = Frame.seal(segments.seed(), written);
      PreviousSegment left = new PreviousSegment(directory, file, Address.offset(written), seal);
      switching = true;
      disk.rename(NextSegment.temporaryName(number), Segment.FILES.name(number));
      switchTo(number, Math.max(segmentBytes.getAsLong(), least), left);
    } catch (RuntimeException | Error e) {
      directory.close();
      throw e;
    }
    switching = false;
    format = nextFormat;
    toldForced = written;
  }

  private void switchTo(long number, long size, PreviousSegment left) {
    OutputFile next = disk.open(Segment.FILES.name(number));
    try {
      next.setLength(size);
      group.switchTo(
          next,
          left,
          () -> {
            segment = segments.map(number, SegmentHeader.BYTES);
            file = next;
            written = Address.startOf(number);
          });
    } catch (RuntimeException | Error e) {
      next.close();
      throw e;
    }
  }

  private void write(int kind, long number) {
    failure.check();
    int size = buffer.size();
    // Made first: once the frame is written, nothing may fail.
    ByteWriter next = size > 4 * partBytes ? emptyBuffer() : buffer;
    try {
      send(kind, number);
    } catch (RuntimeException | Error e) {
      failure.note(e);
      throw e;
    }
    buffer = next;
    buffer.resize(Frame.HEADER);
    segment.end(Address.offset(written) + size);
    bytesWritten = bytesWritten() + size;
    written = end() + size;
  }

  private void send(int kind, long number) {
    // A segment's header is on disk from the start.
    long forced = Math.max(group.forced(), Address.startOf(segment.number()));
    Frame.finish(buffer, crc, segments.seed(), written, kind, Address.offset(forced), number);
    file.write(Address.offset(written), buffer.array(), 0, buffer.size());
    toldForced = forced;
  }

  private static ByteWriter emptyBuffer() {
    ByteWriter empty = new ByteWriter(INITIAL_BUFFER);
    empty.resize(Frame.HEADER);
    return empty;
  }

  /**
   * Closes the file without forcing it. Unmap the segments first, so that it can be cut to size.
   */
  @Override
  public void close() {
    group.close(
        () -> {
          if (!closed && !failure.isSet()) {
            PreviousSegment.trim(file, Address.offset(written));
          }
          closed = true;
          try {
            file.close();
          } finally {
            nextSegment.close();
          }
        });
  }
}
