package io.tridex.internal.log;

import io.tridex.error.CorruptionException;
import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.Mapping;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The segments that can be read, by number. Any thread may read; the writer adds and removes. The
 * caller keeps readers away from a segment that it removes.
 */
public final class Segments implements AutoCloseable {
  /**
   * Segment {@code first + i} is at index i. There are gaps behind a segment that a snapshot holds.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or handed out.
  private record Numbered(long first, @Nullable Segment[] segments) {}

  private final Disk disk;
  private final long seed;
  private volatile Numbered numbered = new Numbered(0, new Segment[0]);

  private Segments(Disk disk, long seed) {
    this.disk = disk;
    this.seed = seed;
  }

  /** Writes the first segment of a new log. */
  public static void create(Disk disk, long seed) {
    disk.replace(Segment.FILES.name(1), new SegmentHeader(1, seed, 1, 0).encode());
  }

  /** Throws if the newest segment is of a newer format. */
  public static void checkFormat(Disk disk) {
    long[] numbers = Segment.FILES.numbers(disk);
    try (Mapping file = disk.map(Segment.FILES.name(numbers[numbers.length - 1]))) {
      SegmentHeader.read(file);
    }
  }

  /**
   * Maps the unbroken run of segments that ends in the newest. The last one's end is not yet known.
   */
  public static Segments open(Disk disk) {
    long[] numbers = Segment.FILES.numbers(disk);
    Mapping[] files = new Mapping[numbers.length];
    int mapped = 0;
    try {
      Deque<Segment> run = new ArrayDeque<>();
      int end = Integer.MAX_VALUE;
      for (int i = numbers.length - 1;
          i >= 0 && (run.isEmpty() || numbers[i] + 1 == numbers[i + 1]);
          i--) {
        Mapping file = disk.map(Segment.FILES.name(numbers[i]));
        files[mapped++] = file;
        SegmentHeader header = checkedHeader(file, numbers[i], run.peekFirst());
        if (!run.isEmpty() && file.size() < end) {
          throw Segment.damage(file.getFile().toString(), file.size(), "the file is cut short");
        }
        run.addFirst(new Segment(numbers[i], header.seed(), file, end));
        end = header.previousEnd();
      }
      Segments segments = new Segments(disk, run.getFirst().seed());
      segments.publish(List.copyOf(run));
      return segments;
    } catch (RuntimeException | Error e) {
      while (mapped > 0) {
        files[--mapped].close();
      }
      throw e;
    }
  }

  private static SegmentHeader checkedHeader(Mapping file, long number, @Nullable Segment peer) {
    SegmentHeader header = SegmentHeader.read(file);
    String path = file.getFile().toString();
    if (header == null) {
      throw Segment.damage(path, 0, "its header fails its checksum");
    }
    if (header.number() != number || (peer != null && header.seed() != peer.seed())) {
      throw Segment.damage(path, 0, "it was renamed, or the log files are not all of one store");
    }
    return header;
  }

  /** Returns the bytes that a segment had when the log ended at an address in it or after it. */
  public static int length(Segment segment, long logEnd) {
    return segment.number() == Address.segment(logEnd) ? Address.offset(logEnd) : segment.end();
  }

  /** Checks a segment's header, and its frames before an address, with a pause after each. */
  public static void check(Segment segment, long logEnd, Runnable pause) {
    checkedHeader(segment.file(), segment.number(), segment);
    for (int offset = SegmentHeader.BYTES; offset < length(segment, logEnd); ) {
      offset = segment.frame(offset).end();
      pause.run();
    }
  }

  public long seed() {
    return seed;
  }

  /** Returns the format of the newest segment, which no other exceeds. */
  int format() {
    return checkedHeader(last().file(), last().number(), null).format();
  }

  /** Returns the segment of that number. */
  public Segment get(long number) {
    Segment segment = find(number);
    if (segment == null) {
      throw missing(number);
    }
    return segment;
  }

  /** As {@link Segment#touch}, for any address. One that is not in the log is left alone. */
  public int touch(long address, int bytes) {
    Segment segment = find(Address.segment(address));
    return segment == null ? 0 : segment.touch(Address.offset(address), bytes);
  }

  /** Returns the segment of that number, or null. */
  public @Nullable Segment find(long number) {
    Numbered now = numbered;
    long index = number - now.first;
    return index >= 0 && index < now.segments.length ? now.segments[(int) index] : null;
  }

  public CorruptionException missing(long number) {
    return Segment.damage(disk.path(Segment.FILES.name(number)), 0, "the file is missing");
  }

  /** Returns the segments, oldest first. */
  public List<Segment> all() {
    return Arrays.stream(numbered.segments).filter(Objects::nonNull).toList();
  }

  /** Returns the bytes in the segments from one number up to another. */
  long bytes(long from, long to) {
    long bytes = 0;
    for (Segment segment : numbered.segments) {
      if (segment != null && segment.number() >= from && segment.number() < to) {
        bytes += segment.end();
      }
    }
    return bytes;
  }

  public Segment last() {
    Numbered now = numbered;
    return get(now.first + now.segments.length - 1);
  }

  /** Maps a segment that is new, or anew at its file's present length. */
  Segment map(long number, int end) {
    Mapping file = disk.map(Segment.FILES.name(number));
    try {
      Segment segment = new Segment(number, seed, file, end);
      List<Segment> all = new ArrayList<>(all());
      all.removeIf(other -> other.number() == number);
      all.add(segment);
      publish(all);
      return segment;
    } catch (RuntimeException | Error e) {
      file.close();
      throw e;
    }
  }

  /** Unmaps a segment other than the last. Its file stays. */
  public void remove(Segment segment) {
    withdraw(segment);
    segment.file().close();
  }

  /** As {@link #remove}, but leaves it to the caller to close the mapping. */
  public void withdraw(Segment segment) {
    publish(all().stream().filter(other -> other.number() != segment.number()).toList());
    segment.file().withdraw();
  }

  private void publish(List<Segment> all) {
    long first = all.get(0).number();
    Segment[] byNumber = new Segment[(int) (all.get(all.size() - 1).number() - first + 1)];
    all.forEach(segment -> byNumber[(int) (segment.number() - first)] = segment);
    numbered = new Numbered(first, byNumber);
  }

  @Override
  public void close() {
    all().forEach(segment -> segment.file().close());
  }
}
