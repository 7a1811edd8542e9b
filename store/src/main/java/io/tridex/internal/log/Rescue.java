package io.tridex.internal.log;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Puts commits together from whole frames and from what is left of damaged ones. One bad byte must
 * not cost a transaction of many frames, so the whole entries of a damaged frame take its place.
 * Where it is lost whether a transaction committed, its entries are kept.
 */
final class Rescue {
  /** Garbage claims any length. The search gives up on long claims, or it would be quadratic. */
  private static final int LONGEST_GUESS = 1 << 16;

  private final Commits commits;

  /** Whether the frame that committed the waiting parts may be lost. */
  private boolean inDoubt;

  private long lastFrameEnd;

  Rescue(Commits.Visitor visitor, Consumer<String> problems) {
    commits =
        new Commits(
            visitor,
            (segment, offset, problem) ->
                problems.accept(
                    "%s: at offset %d %s; what it changed is lost"
                        .formatted(segment.file().getFile(), offset, problem)));
  }

  void whole(Frame frame) {
    boolean continues =
        frame.kind() == Frame.END || (frame.kind() == Frame.PART && frame.number() != 0);
    if (!continues) {
      finish();
    }
    inDoubt = false;
    commits.accept(frame);
    lastFrameEnd = frame.endAddress();
  }

  /** Notes that some of the log is not there. */
  void gap() {
    inDoubt = true;
  }

  /** Takes the bytes between two whole frames, and returns how many whole entries they have. */
  int damaged(Segment segment, int from, int to) {
    List<Frame> entries = wholeEntries(segment, from, to);
    Frame header = to - from < Frame.HEADER ? null : likelyHeader(segment, from, to, entries);
    if (header != null) {
      // Empty, it does to the waiting parts what the frame would have done.
      whole(header);
    }
    entries.forEach(commits::accept);
    inDoubt = header == null || header.kind() == Frame.COMMIT;
    if (header != null) {
      finish();
    }
    lastFrameEnd = Address.of(segment.number(), to);
    return entries.size();
  }

  /** Visits the parts that may have been committed. */
  void finish() {
    if (inDoubt) {
      commits.visitParts();
      inDoubt = false;
    }
  }

  /** Returns the header as an empty frame, or null unless the bytes look like just one frame. */
  private @Nullable Frame likelyHeader(Segment segment, int from, int to, List<Frame> entries) {
    Frame header = Frame.claimedAt(segment, from);
    int body = to - from - Frame.HEADER;
    if (header.end() == to) {
      header = mended(header);
    } else if (entries.stream().mapToInt(entry -> entry.end() - entry.start()).sum() != body) {
      return null;
    }
    boolean known = header.kind() >= Frame.COMMIT && header.kind() <= Frame.SEAL;
    return known ? header.cutAt(Address.of(segment.number(), header.start())) : null;
  }

  /**
   * If the damage is to the kind or the number, the checksum tells which of the likely ones fit.
   */
  private Frame mended(Frame claimed) {
    Segment segment = claimed.segment();
    long address = Address.of(segment.number(), claimed.offset());
    ByteWriter bytes = new ByteWriter(0);
    bytes.raw(segment.file().bytes(claimed.offset(), claimed.end() - claimed.offset()));
    int checksum = segment.file().getInt(claimed.offset());
    for (long number : new long[] {claimed.number(), 0, lastFrameEnd}) {
      for (int kind = Frame.COMMIT; kind <= Frame.SEAL; kind++) {
        Frame.finish(bytes, new CRC32C(), segment.seed(), address, kind, claimed.forced(), number);
        if (new ByteReader(bytes.array(), 0).int32() == checksum) {
          return new Frame(
              segment, claimed.offset(), claimed.end(), kind, claimed.forced(), number);
        }
      }
    }
    return claimed;
  }

  /**
   * Returns each entry as a part of its own. Follows entries by their lengths where it can, and
   * searches byte by byte where it cannot.
   */
  private static List<Frame> wholeEntries(Segment segment, int from, int to) {
    List<Frame> entries = new ArrayList<>();
    int expected = from + Frame.HEADER;
    for (int offset = expected; offset < to; ) {
      int size = segment.entrySize(offset);
      boolean plausible =
          size > 0
              && offset + size <= to
              && segment.file().getByte(offset) > 0
              && (offset == expected || size <= LONGEST_GUESS);
      if (offset == expected && plausible) {
        expected = offset + size;
      }
      if (plausible && segment.entryOrNull(offset) != null) {
        entries.add(
            new Frame(
                segment, offset - Frame.HEADER, offset + size, Frame.PART, 0, Long.MAX_VALUE));
        offset += size;
        expected = offset;
      } else {
        offset++;
      }
    }
    return entries;
  }
}
