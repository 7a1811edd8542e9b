package io.tridex.internal.log;

import io.tridex.internal.disk.Disk;
import io.tridex.internal.disk.Mapping;
import java.io.File;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Reads whatever is left of a log, telling what is not. */
public final class DamagedLog implements AutoCloseable {
  private final Disk disk;
  private final TreeMap<Long, Mapping> files = new TreeMap<>();
  private final long seed;

  /** By the number in the header, which outranks the file's name. */
  private final TreeMap<Long, Segment> segments = new TreeMap<>();

  private final List<String> strays = new ArrayList<>();

  /** Maps every segment that exists. There must be one. */
  public DamagedLog(Disk disk) {
    this.disk = disk;
    try {
      for (long number : Segment.FILES.numbers(disk)) {
        files.put(number, disk.map(Segment.FILES.name(number)));
      }
      seed = commonestSeed();
      files.forEach(this::place);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private long commonestSeed() {
    Map<Long, Integer> votes = new LinkedHashMap<>();
    for (Mapping file : files.values()) {
      SegmentHeader header = SegmentHeader.read(file);
      if (header != null) {
        votes.merge(header.seed(), 1, Integer::sum);
      }
    }
    return votes.isEmpty()
        ? seedOfFirstFrame(files.firstKey(), files.firstEntry().getValue())
        : Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** With every header damaged, takes the seed that makes the first frame's checksum fit. */
  private static long seedOfFirstFrame(long number, Mapping file) {
    int offset = SegmentHeader.BYTES;
    int room = file.size() - offset - Frame.HEADER;
    int length = room < 0 ? -1 : file.getInt(offset + 4L);
    if (length < 0 || length > room) {
      return 0;
    }
    int salt =
        file.getInt(offset)
            ^ file.checksum(offset + Checksum.BYTES, Frame.HEADER - Checksum.BYTES + length);
    return Integer.toUnsignedLong(salt ^ Long.hashCode(Address.of(number, 0) + offset));
  }

  private void place(long name, Mapping file) {
    SegmentHeader header = SegmentHeader.read(file);
    long number = header == null ? name : header.number();
    if (header != null && header.seed() != seed) {
      strays.add(file.getFile() + " is of another store, and was left out");
    } else if (segments.containsKey(number)) {
      strays.add(file.getFile() + " repeats " + Segment.FILES.name(number) + ", and was left out");
    } else {
      segments.put(number, new Segment(number, seed, file, Integer.MAX_VALUE));
    }
  }

  /** Returns whether a seed is this store's, as far as the frames depend on it. */
  public boolean hasSeed(long other) {
    return Long.hashCode(other) == Long.hashCode(seed);
  }

  /** Returns the number of the oldest segment. */
  public long first() {
    return segments.firstKey();
  }

  /**
   * Visits the commits from a segment on. Of a damaged frame it visits the entries that are whole,
   * so a commit may come in part.
   *
   * @param known an address that the log is known to have been forced up to, or 0
   */
  public void read(long first, long known, Commits.Visitor visitor, Consumer<String> problems) {
    strays.forEach(problems);
    Rescue rescue = new Rescue(visitor, problems);
    long last = Math.max(segments.lastKey(), Address.segment(known));
    long next = first >= 1 && first <= last ? first : first();
    for (Segment segment : segments.tailMap(next).values()) {
      skip(next, segment.number(), rescue, problems);
      read(segment, segment.number() == last, known, rescue, problems);
      next = segment.number() + 1;
    }
    skip(next, last + 1, rescue, problems);
    rescue.finish();
  }

  /** Reports a run of missing segments as one, since a stray file can make it billions long. */
  private void skip(long from, long to, Rescue rescue, Consumer<String> problems) {
    if (from < to) {
      String path = disk.path(Segment.FILES.name(from));
      problems.accept(
          from + 1 == to
              ? path + " is missing; what it changed is lost"
              : "%s to %s are missing; what they changed is lost"
                  .formatted(path, Segment.FILES.name(to - 1)));
      rescue.gap();
    }
  }

  private void read(
      Segment segment, boolean last, long known, Rescue rescue, Consumer<String> problems) {
    File path = segment.file().getFile();
    if (SegmentHeader.read(segment.file()) == null) {
      problems.accept(path + ": the header is damaged; it holds no records");
    }
    int toldEnd = endToldByNext(segment);
    segment.end(Math.min(segment.file().size(), toldEnd == 0 ? Integer.MAX_VALUE : toldEnd));
    int forced = Address.segment(known) == segment.number() ? Address.offset(known) : 0;
    for (int offset = SegmentHeader.BYTES; offset < segment.end(); ) {
      Frame frame = Frame.read(segment, offset);
      if (frame == null) {
        if (last && offset >= forced && !Tail.wasForced(segment, offset)) {
          return;
        }
        Frame later = Frame.search(segment, offset + 1);
        int end = later == null ? segment.end() : later.offset();
        problems.accept(
            "%s: bytes %d to %d are damaged, and %d whole entries were taken from them; what the rest changed is lost"
                .formatted(path, offset, end, rescue.damaged(segment, offset, end)));
        offset = end;
      } else if (frame.kind() == Frame.SEAL) {
        if (last) {
          skip(segment.number() + 1, segment.number() + 2, rescue, problems);
        }
        return;
      } else {
        rescue.whole(frame);
        offset = frame.end();
      }
    }
    int due = Math.max(toldEnd, forced);
    if (due > segment.end()) {
      problems.accept("%s: bytes %d to %d are cut off".formatted(path, segment.end(), due));
      rescue.gap();
    }
  }

  /** Returns where a segment's frames end, or 0 if no header tells. */
  private int endToldByNext(Segment segment) {
    Segment next = segments.get(segment.number() + 1);
    SegmentHeader header = next == null ? null : SegmentHeader.read(next.file());
    return header == null ? 0 : header.previousEnd();
  }

  @Override
  public void close() {
    files.values().forEach(Mapping::close);
  }
}
